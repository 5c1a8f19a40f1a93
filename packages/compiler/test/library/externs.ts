// The JavaScript in the library: the bodies of externs, and the expressions between backticks.
import { runInNewContext } from "node:vm";
import { parseExtern } from "../../../codegen/src/ir/extern.ts";
import { definitionsIn, placeOf } from "./definitions.ts";

/** ECMAScript's, and those of the Web's that every target has. */
const STANDARD_GLOBALS = new Set([
  ...runInNewContext("Object.getOwnPropertyNames(globalThis)"),
  ...["TextEncoder", "TextDecoder", "URL", "URLSearchParams", "performance", "crypto", "atob", "btoa"],
]);

/** The compiler declares these in the programs that need them. */
export const GENERATED_NAMES = ["programShapes", "pieceSettings"];

const JAVASCRIPT_TYPES = {
  ...Object.fromEntries(["Byte", "Int", "Nat", "Float", "Double", "Char"].map((name) => [name, "number"])),
  Bool: "boolean",
  Long: "bigint",
  Word: "bigint",
  Str: "string",
};

function typeFor(path) {
  const { text, typeArgs } = path.parts.at(-1);
  return text === "Maybe" ? typeFor(typeArgs[0]) : (JAVASCRIPT_TYPES[text] ?? "any");
}

function backticksIn(node) {
  if (typeof node !== "object" || node === null) return [];
  if (node.kind === "javascript") return [{ span: node.span, code: node.code, params: [], result: "any" }];
  return Object.entries(node).flatMap(([key, child]) => (key === "span" ? [] : backticksIn(child)));
}

/** Each piece of JavaScript in the files, with TypeScript's types for its parameters and its result. */
export function expressionsIn(files) {
  return files.flatMap(definitionsIn).flatMap(({ definition, owner }) => {
    if (definition.body?.kind !== "extern") return backticksIn(definition);
    const has = (option) => definition.options.some(({ text }) => text === option);
    const own = JAVASCRIPT_TYPES[owner?.name.text] ?? "any";
    const constructs = definition.form === "init" || definition.form === "cast";
    const params = definition.params.map(({ name, type }) => [name.text, typeFor(type)]);
    if (owner && !constructs && !has("static")) params.unshift(["this", own]);
    const value = constructs ? own : definition.result ? typeFor(definition.result) : "any";
    const result = has("blocking") ? `Iterable<unknown, ${value}>` : has("resumes") ? "any" : value;
    return [{ span: definition.body.span, code: definition.body.code, params, result }];
  });
}

/** The names that are no parameter, no export of `runtime` and no standard global. */
export function checkNames(expressions, runtime) {
  const exported = new Set([...runtime.exports.map(([name]) => name), ...GENERATED_NAMES]);
  return expressions.flatMap(({ span, code, params }) => {
    const { freeNames } = parseExtern(
      code,
      params.map(([name]) => name),
      "pure",
    );
    const unknown = freeNames.filter((name) => !exported.has(name) && !STANDARD_GLOBALS.has(name));
    return unknown.map((name) => `${placeOf(span)}: nothing is named '${name}'`);
  });
}
