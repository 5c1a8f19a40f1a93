import type { ast } from "@stormc/parser";
import type { Supplied } from "../extension.ts";
import { typeName } from "../model/describe.ts";
import {
  type Callable,
  CONSTRUCTOR,
  type Context,
  type Implementation,
  type RunsOn,
  type StormFunction,
} from "../model/entities.ts";
import { errorType, type Type, voidType } from "../model/type.ts";
import { similarNameHint } from "../suggestions.ts";
import { badOption, missingThreadParameter, voidVariable } from "./errors.ts";
import { checkSupplied } from "./generated-code.ts";
import { type Report, resolveThread, resolveType } from "./names.ts";
import { requirementsHold } from "./requirements.ts";
import { threadOf } from "./types.ts";

const FREE_OPTIONS = ["pure", "inline"];
const MEMBER_OPTIONS = [...FREE_OPTIONS, "abstract", "final", "override", "static"];
const NO_OPTIONS: ReadonlySet<string> = new Set();

export function resolveVariableType(path: ast.Path, name: string, context: Context, report: Report): Type {
  const type = resolveType(path, context, report);
  if (type !== voidType) return type;
  report(voidVariable(path.span, { name }));
  return errorType;
}

export function declareCallable(
  definition: ast.FunctionDefinition | ast.GlobalDefinition,
  context: Context,
  report: Report,
): Callable | undefined {
  if (definition.kind === "function" && definition.typeParams.length === 0) {
    const holds = requirementsHold(definition.requirements, context);
    return holds ? declareFunction(definition, context, [], report) : undefined;
  }
  const { name, visibility } = definition;
  const defined = { name: name.text, span: name.span, context, visibility };
  if (definition.kind === "global") {
    const type = resolveVariableType(definition.type, name.text, context, report);
    const thread = resolveThread(definition.thread, context, report);
    return { kind: "global", ...defined, type, thread, initial: definition.initial };
  }
  return { kind: "functionTemplate", ...defined, definition, instances: new Map() };
}

function optionsOf(definition: ast.FunctionDefinition, context: Context, report: Report): ReadonlySet<string> {
  const isPlain = definition.form !== "assign" && definition.form !== "cast" && definition.body.kind !== "none";
  if (isPlain && definition.options.length === 0) return NO_OPTIONS;
  const options = new Set(definition.options.map((option) => option.text));
  if (definition.form === "assign" || definition.form === "cast") options.add(definition.form);
  if (definition.body.kind === "none") options.add("abstract");
  if (context.file.package.library) return options;
  const [known, where] = context.type ? [MEMBER_OPTIONS, "a member function"] : [FREE_OPTIONS, "a free function"];
  for (const { text: option, span } of definition.options) {
    if (known.includes(option)) continue;
    options.delete(option);
    report(badOption(span, { option, where, hint: similarNameHint(option, known) }));
  }
  return options;
}

function implementationOf({ body }: ast.FunctionDefinition): Implementation {
  if (body.kind === "supplied")
    return { kind: "generated", build: (fn) => checkSupplied(fn, body.supply(fn) as Supplied) };
  return body.kind === "intrinsic" ? { kind: "intrinsic", name: body.name.text } : body;
}

/** The library makes its actors on the thread that they belong to. */
function threadOfMember(context: Context, role: StormFunction["role"], options?: ReadonlySet<string>): RunsOn {
  if (!context.type || options?.has("anyThread") || (context.type.library && role === "constructor")) return undefined;
  const thread = threadOf(context.type);
  return thread === "dynamic" && role === "static" ? undefined : thread;
}

export function declareFunction(
  definition: ast.FunctionDefinition,
  context: Context,
  typeArgs: readonly Type[],
  report: Report,
): StormFunction {
  const owner = context.type;
  const { span } = definition.name;
  const options = optionsOf(definition, context, report);
  const constructs = definition.form === "init" || definition.form === "cast";
  const role = !owner ? "free" : constructs ? "constructor" : options.has("static") ? "static" : "member";
  const paramNames = definition.params.map((param) => param.name ?? { text: "", span: param.type.span });
  const params = definition.params.map((param, at) =>
    resolveVariableType(param.type, paramNames[at].text, context, report),
  );
  if (owner && role === "member") {
    params.unshift(owner);
    paramNames.unshift({ text: "this", span });
  }
  if (owner && constructs && !owner.library && threadOf(owner) === "dynamic") {
    const allowed = [context.file.package.program.coreType("Thread"), owner, errorType];
    if (!allowed.includes(params[0])) report(missingThreadParameter(span, { name: typeName(owner) }));
  }
  const written = definition.result ? resolveType(definition.result, context, report) : voidType;
  return {
    kind: "function",
    name: constructs ? CONSTRUCTOR : definition.name.text,
    span,
    context,
    visibility: definition.visibility,
    role,
    params,
    paramNames,
    result: owner && constructs ? owner : written,
    returnsReference: definition.returnsReference,
    options,
    thread:
      definition.thread && !owner
        ? resolveThread(definition.thread, context, report)
        : threadOfMember(context, role, options),
    typeArgs,
    implementation: implementationOf(definition),
    overrides: [],
  };
}

/** A function that the compiler supplies. */
export function implicitFunction(
  name: ast.Name,
  context: Context,
  role: StormFunction["role"],
  params: readonly (readonly [name: string, type: Type])[],
  result: Type,
  implementation: Implementation,
): StormFunction {
  return {
    kind: "function",
    name: name.text,
    span: name.span,
    context,
    visibility: "public",
    role,
    params: params.map(([, type]) => type),
    paramNames: params.map(([text]) => ({ text, span: name.span })),
    result,
    returnsReference: false,
    options: NO_OPTIONS,
    thread: threadOfMember(context, role),
    typeArgs: [],
    implementation,
    overrides: [],
  };
}
