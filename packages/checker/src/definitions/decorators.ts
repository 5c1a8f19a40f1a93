import type { ast } from "@stormc/parser";
import { checkBody } from "../body/functions.ts";
import type { Code, Decorator, LateFunction } from "../extension.ts";
import { runtimeTypeName } from "../model/describe.ts";
import type { Context, Field, StormFunction } from "../model/entities.ts";
import type { Type } from "../model/type.ts";
import type { Body } from "../model/typed.ts";
import { parseGenerated } from "./generated-code.ts";
import { type Members, membersOf } from "./members.ts";
import { lastPart, qualifiers, type Report, resolveType } from "./names.ts";
import type { Package } from "./package.ts";
import { declareFunction } from "./signatures.ts";
import { descend } from "./uses.ts";

interface Placed {
  readonly definition: ast.FunctionDefinition;
  readonly context: Context;
}

export function findDecorator(path: ast.Path, context: Context): Decorator | undefined {
  const { decorators, root, reportLoadError } = context.file.package.program;
  return decorators.find(
    (decorator) =>
      decorator.name === lastPart(path).text &&
      [...qualifiers(path, context, reportLoadError)].includes(descend(root, decorator.package) as Package),
  );
}

export function decoratorsOf(type: Type): Decorator[] {
  const { definition, context } = type;
  if (!definition || definition.kind === "enum" || !context) return [];
  return [...new Set(definition.options.flatMap((path) => findDecorator(path, context) ?? []))];
}

/** The functions that the type's author wrote with one parameter of this type. A constructor's name is `init`. */
export function writtenFunctions(type: Type, name: string, param: Type | undefined): ast.FunctionDefinition[] {
  const { definition } = type;
  if (!definition || definition.kind === "enum") return [];
  const { context } = membersOf(type) as Members;
  const params = (fn: ast.FunctionDefinition): Type[] =>
    fn.params.map((each) => resolveType(each.type, context, () => {}));
  return definition.members
    .filter((member) => member.kind === "function")
    .filter((fn) => fn.name.text === name && fn.params.length === (param ? 1 : 0) && params(fn)[0] === param);
}

function parseMembers(type: Type, decorator: Decorator, code: Code): Placed[] {
  const home = descend((type.package as Package).program.root, decorator.package) as Package;
  const { holder, context } = parseGenerated(home, `<${decorator.name} ${runtimeTypeName(type)}>`, code);
  const inside: Context = { ...context, type };
  return holder.members.flatMap((definition) =>
    definition.kind === "function" ? [{ definition, context: inside }] : [],
  );
}

/** The value is the program's own code, so its names are looked up from where it stands. */
function initialValueFunction(text: string, field: Field): Placed {
  const members = (field.owner.definition as ast.TypeDefinition).members;
  const written = members.find((member) => member.name.span === field.span) as ast.FieldDefinition;
  const value = field.initial as ast.Expr;
  const { span } = value;
  const definition: ast.FunctionDefinition = {
    ...written,
    kind: "function",
    name: { text, span },
    visibility: "private",
    form: "plain",
    result: written.type,
    returnsReference: false,
    params: [],
    options: [{ text: "static", span }],
    thread: undefined,
    body: { kind: "block", block: { kind: "block", span, items: [value] }, hasErrors: false },
  };
  return { definition, context: field.context };
}

function declareLate(type: Type, decorator: Decorator, outer: Code, late: LateFunction, report: Report): StormFunction {
  const declare = (body: Code): StormFunction => {
    const text = `class Late { ${late.header} {\n${body.text}\n} }`;
    const bindings = new Map([...outer.bindings, ...body.bindings]);
    const [{ definition, context }] = parseMembers(type, decorator, { text, bindings });
    return declareFunction(definition, context, [], report);
  };
  const build = (): Body => checkBody(declare(late.body()));
  const fn = declare({ text: "", bindings: new Map() });
  return { ...fn, options: new Set([...fn.options, "late"]), implementation: { kind: "generated", build } };
}

/**
 * Expands a type's decorators, and gives the functions that remain to be placed in it. They are library code, and so
 * can reach its private members.
 */
export function decoratedMembers(type: Type, report: Report): Placed[] {
  const placed: Placed[] = [];
  const declared: StormFunction[] = [];
  for (const decorator of decoratorsOf(type)) {
    const expansion = decorator.expand(type, report);
    for (const member of parseMembers(type, decorator, expansion)) {
      if (member.definition.form === "init")
        declared.push(declareFunction(member.definition, member.context, [], report));
      else placed.push(member);
    }
    for (const [name, field] of expansion.initialValues ?? []) placed.push(initialValueFunction(name, field));
    for (const late of expansion.lateFunctions ?? [])
      declared.push(declareLate(type, decorator, expansion, late, report));
  }
  const members = membersOf(type) as Members;
  for (const fn of declared) {
    // The author's namesakes are resolved first, so that an added constructor does not cost the type its default one.
    members.callables(fn.name);
    members.add(fn);
  }
  return placed;
}
