// `server api(App app) { ... }`, which `use web;` switches on.
import type { Package, Program, StormFunction } from "@stormc/checker";
import { type ast, grammar, internalName, libraryPath, type Preamble, type Span } from "@stormc/parser";
import { definedFunction } from "../definitions.ts";
import { call, callLibrary, declare, deferred, local, text } from "../nodes.ts";
import { badServerParameters } from "./errors.ts";

export interface NamedServer {
  readonly name: string;
  readonly span: Span;
  readonly package: Package;
}

const APP = internalName("app");

const entries = new WeakSet<ast.Definition>();
const declared = new WeakMap<grammar.Cursor, Set<string>>();
const portOrders = new WeakMap<Program, readonly string[]>();

function entryName(server: string): string {
  return internalName(`serve_${server}`);
}

/** In the library alone, `serverNames` stands for those of the application that is being built. */
export function parseServerNames(cursor: grammar.Cursor): ast.Expr | undefined {
  if (!cursor.library || !cursor.at("serverNames")) return undefined;
  const span = cursor.spanOf(cursor.advance());
  return deferred(span, ({ context }) => {
    const names = portOrders.get(context.file.package.program) ?? [];
    return {
      kind: "array",
      span,
      element: libraryPath(span, "core:Str"),
      items: names.map((name) => text(span, name)),
    };
  });
}

/**
 * It stands for three functions:
 *
 *     void api(App app) { ... }
 *     App api() { App app; api(app); app; }
 *     private void @serve_api() { runServer(api(), "api"); }
 */
export function parseServer(cursor: grammar.Cursor, start: number, preamble: Preamble): ast.Definition[] | undefined {
  if (!cursor.at("server") || cursor.peek(1).kind !== "word" || !["(", "{"].includes(cursor.peek(2).text))
    return undefined;
  cursor.advance();
  const name = cursor.name("a name");
  const params = cursor.at("(") ? grammar.parenthesized(cursor, () => grammar.parseParams(cursor, false)) : [];
  if (params?.length !== 1 || params[0].type.parts.at(-1)?.text !== "App") {
    return cursor.fail(badServerParameters(name.span, { name: name.text }));
  }
  const body = grammar.parseBlockBody(cursor, false);
  const heading = { span: cursor.spanFrom(start), name, ...preamble };
  const { span } = name;
  const nothing = grammar.simplePath(span, "void");
  const setUp = { ...definedFunction(heading, { result: nothing, params }), body };
  const earlier = declared.get(cursor) ?? new Set<string>();
  // That it is defined twice needs saying only once.
  if (earlier.has(name.text)) return [setUp];
  declared.set(cursor, earlier.add(name.text));
  const app = local(span, APP);
  const making = [declare(span, APP, callLibrary(span, "web:App")), call(span, name.text, app), app];
  const running = callLibrary(span, "web:runServer", call(span, name.text), text(span, name.text));
  const entry = definedFunction(
    { ...heading, name: { span, text: entryName(name.text) }, visibility: "private", doc: undefined },
    { result: nothing, statements: [running] },
  );
  entries.add(entry);
  return [setUp, definedFunction(heading, { result: libraryPath(span, "web:App"), statements: making }), entry];
}

/** In the order in which they are written. */
export function serversIn(pkg: Package): NamedServer[] {
  const written = pkg.callableNames().flatMap((name) => pkg.written(name));
  return written
    .filter(({ definition }) => entries.has(definition))
    .map(({ definition: { name } }) => ({
      name: name.text.slice(entryName("").length),
      span: name.span,
      package: pkg,
    }));
}

/** The function that runs a server. `all` are those of its application, in the order of their ports. */
export function serverEntry(server: NamedServer, all: readonly NamedServer[]): StormFunction {
  const { program, path } = server.package;
  portOrders.set(
    program,
    all.map(({ name }) => name),
  );
  return program.findEntry(path, entryName(server.name)) as StormFunction;
}
