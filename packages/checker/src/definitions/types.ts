import type { ast } from "@stormc/parser";
import { typeName } from "../model/describe.ts";
import type { Context, Named, RunsOn } from "../model/entities.ts";
import { type Category, errorType, lineage, type Primitive, Type } from "../model/type.ts";
import { similarNameHint } from "../suggestions.ts";
import { findDecorator } from "./decorators.ts";
import { checkDuplicates } from "./duplicates.ts";
import { badBase, badOption, inheritanceCycle, inheritanceTooDeep, threadOnValue } from "./errors.ts";
import { Members, membersOf } from "./members.ts";
import { useHint } from "./missing-use.ts";
import { pathText, resolveThread, resolveType } from "./names.ts";

const INHERITANCE_LIMIT = 256;

function hasOption(definition: ast.TypeDefinition | ast.EnumDefinition | undefined, option: string): boolean {
  if (!definition || definition.kind === "enum") return false;
  return definition.options.some((path) => pathText(path) === option);
}

/** It goes by what is written, and so resolves nothing. A decorator may add any member. */
export function mayHaveCasts({ definition }: Type): boolean {
  if (!definition || definition.kind === "enum") return true;
  const isCast = (member: ast.Member): boolean =>
    member.kind === "function" && (member.form === "cast" || member.options.some(({ text }) => text === "cast"));
  return (
    definition.members.some(isCast) || definition.options.some((path) => !/^(final|primitive)$/.test(pathText(path)))
  );
}

export function declareNamed(
  definition: ast.TypeDefinition | ast.EnumDefinition | ast.ThreadDefinition,
  context: Context,
): Named {
  const { name, visibility } = definition;
  const defined = { name: name.text, span: name.span, context, visibility };
  if (definition.kind === "thread") return { kind: "thread", ...defined };
  if (definition.kind !== "enum" && definition.typeParams.length > 0) {
    return { kind: "typeTemplate", ...defined, definition, instances: new Map() };
  }
  return declareType(definition, context, []);
}

export function declareType(
  definition: ast.TypeDefinition | ast.EnumDefinition,
  context: Context,
  typeArgs: readonly Type[],
): Type {
  const { text: name, span } = definition.name;
  let primitive: Primitive | undefined = definition.kind === "enum" ? "enum" : undefined;
  if (context.file.package.library && hasOption(definition, "primitive")) primitive = name as Primitive;
  return new Type({ name, span, context, definition, typeArgs, primitive }, (type) => new Members(type, context));
}

export interface Ancestry {
  readonly base: Type | undefined;
  readonly category: Category;
  readonly thread: RunsOn;
  /** Whether the base was in error, so that inherited members may be missing. */
  readonly broken: boolean;
}

function whyNotBase(definition: ast.TypeDefinition, base: Type): string | undefined {
  if (base.primitive || !base.definition || hasOption(base.definition, "final")) return "that type is final";
  if (definition.kind === "value" && base.category !== "value") return "a value can only extend a value";
  if (definition.kind === "class" && base.category === "value") return "a class cannot extend a value";
  if (definition.thread && base.category === "class") return "an actor can only extend an actor";
  return undefined;
}

/** The types whose bases are being resolved, each waiting for the next. */
const resolving: Type[] = [];

function resolveBase(type: Type, definition: ast.TypeDefinition, path: ast.Path, context: Context): Type | undefined {
  const report = context.file.package.program.reportLoadError;
  const fail = (diagnostic: Parameters<typeof report>[0]): undefined => void report(diagnostic);
  if (resolving.length >= INHERITANCE_LIMIT) return fail(inheritanceTooDeep(path.span, { limit: INHERITANCE_LIMIT }));
  resolving.push(type);
  try {
    const base = resolveType(path, context, report);
    if (base === errorType) return undefined;
    if (resolving.includes(base)) return fail(inheritanceCycle(path.span, { name: typeName(type) }));
    if (lineage(base).length > INHERITANCE_LIMIT)
      return fail(inheritanceTooDeep(path.span, { limit: INHERITANCE_LIMIT }));
    const why = whyNotBase(definition, base);
    return why ? fail(badBase(path.span, { name: typeName(type), base: typeName(base), why })) : base;
  } finally {
    resolving.pop();
  }
}

export function resolveAncestry(type: Type, context: Context): Ancestry {
  const definition = type.definition;
  const { program } = context.file.package;
  const root = (category: Category, thread?: RunsOn): Ancestry => ({
    base: undefined,
    category,
    thread,
    broken: false,
  });
  if (!definition || definition.kind === "enum") return root("value");
  if (type.library && type.name === "Object") return root("class");
  if (type.library && type.name === "TObject") return root("actor", "dynamic");

  const base = definition.base && resolveBase(type, definition, definition.base, context);
  const broken = definition.base !== undefined && (!base || (membersOf(base)?.ancestry.broken ?? false));
  if (definition.kind === "value") {
    if (definition.thread) program.reportLoadError(threadOnValue(definition.name.span));
    return { base, category: "value", thread: undefined, broken };
  }
  const written = definition.thread ?? (definition.base ? undefined : definition.sectionThread);
  const own = written === "dynamic" ? written : written && resolveThread(written, context, program.reportLoadError);
  const inherited = base && threadOf(base);
  if (definition.base && base && own && inherited && inherited !== "dynamic" && own !== inherited) {
    const why = `that actor is bound to the thread ${inherited.name}`;
    program.reportLoadError(badBase(definition.base.span, { name: typeName(type), base: typeName(base), why }));
  }
  const thread = own ?? inherited;
  return {
    base: base ?? program.coreType(thread ? "TObject" : "Object"),
    category: thread ? "actor" : "class",
    thread,
    broken,
  };
}

export function threadOf(type: Type): RunsOn {
  return membersOf(type)?.ancestry.thread;
}

function optionHint(path: ast.Path, context: Context): string | undefined {
  const { program } = context.file.package;
  const option = pathText(path);
  const homes = program.decorators.filter(({ name }) => name === option).map((each) => each.package.join(":"));
  if (homes.length > 0) return useHint(program, (pkg) => homes.includes(pkg.path.join(":")));
  if (resolveType(path, context, () => {}) !== errorType) return `a base is written extends ${option}`;
  return similarNameHint(option, ["final", ...program.decorators.map(({ name }) => name)]);
}

/** What Storm checks of a type on loading its package. Its members wait until they are needed. */
export function validateType(type: Type): void {
  const members = membersOf(type);
  if (!members || !type.package) return;
  const report = type.package.program.reportLoadError;
  void members.ancestry;
  for (const path of type.definition?.kind === "enum" ? [] : (type.definition?.options ?? [])) {
    const option = pathText(path);
    if (option !== "final" && !findDecorator(path, type.context as Context))
      report(badOption(path.span, { option, where: "a type", hint: optionHint(path, type.context as Context) }));
  }
  for (const name of new Set(members.allNamed().map((named) => named.name)))
    checkDuplicates(members.named(name), report);
  for (const nested of members.allNamed()) if (nested.kind === "type") validateType(nested);
}
