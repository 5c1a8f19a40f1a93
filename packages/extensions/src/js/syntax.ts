// `js "module" { declarations }`, which becomes ordinary functions, classes and values.
import { type ast, grammar, libraryPath, type Preamble, type Syntax } from "@stormc/parser";
import { definedClass, definedFunction, headingAt } from "../definitions.ts";
import { adoptingBody, foreignBody, type Target } from "./bodies.ts";
import { badJsName, bodyInJsBlock, unknownJsOption } from "./errors.ts";
import { markRecord } from "./mapping.ts";
import { moduleName } from "./module-names.ts";

type Cursor = grammar.Cursor;

/** A block, or a class in one. */
interface Place {
  readonly root: string;
  readonly visibility: ast.Visibility;
  readonly thread: ast.Path | undefined;
  /** Where the class is in the module. */
  readonly classPath?: readonly string[];
}

function plainString(cursor: Cursor, what: string): string {
  if (cursor.token.kind !== "string" && cursor.token.kind !== "stringStart") cursor.unexpected("a string");
  const { span, parts } = grammar.parseString(cursor) as ast.Node<"string">;
  return parts.length === 1 && typeof parts[0] === "string" ? parts[0] : cursor.fail(badJsName(span, { what }));
}

/** `= "a.b"` gives the name in JavaScript. */
function pathFor(cursor: Cursor, name: ast.Name): string[] {
  return cursor.accept("=") ? plainString(cursor, "a name in JavaScript").split(".") : [name.text];
}

function parseOptions(cursor: Cursor, allowed: readonly string[]): ast.Name[] {
  const options: ast.Name[] = [];
  if (!cursor.accept(":")) return options;
  do {
    const option = cursor.name("an option");
    const hint = allowed.length > 0 ? `its options are ${allowed.join(" and ")}` : "it has no options";
    if (allowed.includes(option.text)) options.push(option);
    else cursor.report(unknownJsOption(option.span, { option: option.text, allowed: hint }));
  } while (cursor.accept(","));
  return options;
}

function parseConstructor(cursor: Cursor, place: Place, preamble: Preamble): ast.FunctionDefinition {
  const name = cursor.name("init");
  const params = grammar.parenthesized(cursor, () => grammar.parseParams(cursor, false)) ?? [];
  parseOptions(cursor, []);
  endDeclaration(cursor, name);
  const body = foreignBody({ access: "construct", root: place.root, path: place.classPath ?? [], awaits: false });
  return definedFunction({ span: cursor.spanFrom(name.span.start), name, ...preamble }, { form: "init", params, body });
}

function endDeclaration(cursor: Cursor, name: ast.Name): void {
  if (cursor.at("{")) cursor.fail(bodyInJsBlock(name.span, { name: name.text }));
  cursor.semicolon();
}

/** A function, or a property, which can be read and, on an object, assigned. */
function parseMember(cursor: Cursor, place: Place, preamble: Preamble): ast.FunctionDefinition[] {
  const { start } = cursor.token;
  const result = grammar.parseType(cursor, "named");
  const name = cursor.name("a name");
  const isFunction = cursor.at("(");
  const params = (isFunction && grammar.parenthesized(cursor, () => grammar.parseParams(cursor, false))) || [];
  const written = parseOptions(cursor, place.classPath ? ["async", "static"] : ["async"]);
  const own = pathFor(cursor, name);
  endDeclaration(cursor, name);

  const options = written.filter(({ text }) => text === "static");
  const onObject = place.classPath !== undefined && options.length === 0;
  const target: Omit<Target, "access"> = {
    root: onObject ? undefined : place.root,
    path: onObject ? own : [...(place.classPath ?? []), ...own],
    awaits: written.some(({ text }) => text === "async"),
  };
  const heading = { span: cursor.spanFrom(start), name, ...preamble };
  const body = foreignBody({ ...target, access: isFunction ? "call" : "get" });
  const reading = definedFunction(heading, { result, params, options, thread: place.thread, body });
  if (isFunction || !onObject || target.awaits) return [reading];
  const value = { type: result, name: { span: name.span, text: "value" } };
  return [
    reading,
    definedFunction(heading, { form: "assign", params: [value], body: foreignBody({ ...target, access: "set" }) }),
  ];
}

function parseEach<Item>(cursor: Cursor, place: Place, parseOne: (preamble: Preamble) => Item[]): Item[] {
  if (!cursor.at("{")) cursor.unexpected("'{'");
  const { closer } = cursor.advance();
  const items: Item[] = [];
  while (cursor.index < closer) {
    const { index, depth } = cursor;
    try {
      items.push(...parseOne({ visibility: place.visibility, doc: cursor.doc(), typeParams: [], requirements: [] }));
    } catch (thrown) {
      grammar.recoverDefinition(cursor, thrown, index, depth);
    }
  }
  cursor.moveTo(closer + 1);
  return items;
}

function parseClass(cursor: Cursor, outer: Place, preamble: Preamble): ast.TypeDefinition {
  const { start } = cursor.advance();
  const name = cursor.name("a name");
  const base = cursor.accept("extends")
    ? grammar.parseType(cursor, "alone")
    : libraryPath(name.span, "core:interop:JsObject");
  const place: Place = { root: outer.root, visibility: "public", thread: undefined, classPath: pathFor(cursor, name) };
  const members = parseEach(cursor, place, (inner) =>
    cursor.at("init") && cursor.peek(1).text === "("
      ? [parseConstructor(cursor, place, inner)]
      : parseMember(cursor, place, inner),
  );
  const held = { type: libraryPath(name.span, "core:interop:Held"), name: { span: name.span, text: "held" } };
  const adopting = definedFunction(headingAt(name.span, "init", "package"), {
    form: "init",
    params: [held],
    body: adoptingBody,
  });
  return definedClass({ span: cursor.spanFrom(start), name, ...preamble }, base, [...members, adopting]);
}

/** It gets a constructor that takes every member in order, and one that leaves out the Maybes. */
function parseRecord(cursor: Cursor, place: Place, preamble: Preamble): ast.TypeDefinition {
  const { start } = cursor.advance();
  const name = cursor.name("a name");
  const fields = parseEach(cursor, { ...place, visibility: "public" }, (inner): ast.FieldDefinition[] => {
    const type = grammar.parseType(cursor, "named");
    const own = cursor.name("the name of a member variable");
    cursor.semicolon();
    return [{ kind: "field", span: cursor.spanFrom(type.span.start), name: own, ...inner, type, initial: undefined }];
  });
  const constructorWith = (given: readonly ast.FieldDefinition[]): ast.FunctionDefinition => {
    const { span } = name;
    const members = given.map((field): ast.Initializer => {
      const value: ast.Expr = { kind: "name", span, path: grammar.simplePath(span, field.name.text), args: undefined };
      return { name: field.name, initial: { kind: "value", value } };
    });
    const block: ast.Node<"block"> = { kind: "block", span, items: [{ kind: "init", span, args: undefined, members }] };
    return definedFunction(headingAt(span, "init"), {
      form: "init",
      params: given,
      body: { kind: "block", block, hasErrors: false },
    });
  };
  const required = fields.filter(({ type }) => type.parts.at(-1)?.text !== "Maybe");
  const constructors = [fields, ...(required.length < fields.length ? [required] : [])].map(constructorWith);
  const heading = { span: cursor.spanFrom(start), name, ...preamble };
  const definition: ast.TypeDefinition = {
    ...definedClass(heading, undefined, [...fields, ...constructors]),
    kind: "value",
  };
  markRecord(definition);
  return definition;
}

export const jsSyntax: Syntax = {
  package: "js",

  definitions(cursor, _start, { visibility }, thread) {
    const next = cursor.peek(1);
    if (!cursor.at("js") || (next.text !== "{" && next.kind !== "string" && next.kind !== "stringStart"))
      return undefined;
    cursor.advance();
    const root = cursor.at("{") ? "globalThis" : moduleName(plainString(cursor, "a module's name"), cursor.file.path);
    const place: Place = { root, visibility, thread };
    return parseEach(cursor, place, (preamble): ast.Definition[] => {
      const startsType = cursor.peek(1).kind === "word" && cursor.peek(2).text !== "(";
      if (startsType && cursor.at("class")) return [parseClass(cursor, place, preamble)];
      if (startsType && cursor.at("value")) return [parseRecord(cursor, place, preamble)];
      return parseMember(cursor, place, preamble);
    });
  },
};
