// The ordinary syntax that a literal stands for. `json{ a: x, b: [] }` becomes
//
//     { var out = JsonBuilder(`["a","b"]`); out.add(x); out.add({ ... }); out.finish(); }
//
// An object with a computed or repeated key is filled with `put` instead.
import { lineage, maybeContent, type Site, type Type, typeName } from "@stormc/checker";
import { type ast, internalName, type Span } from "@stormc/parser";
import { block, callLibrary, callMember, declare, deferred, local } from "../nodes.ts";
import { notJsonPart } from "./errors.ts";
import { canBeWritten, elementOf, isJsonValue, isScalar } from "./types.ts";

export interface Member {
  readonly key: ast.Node<"string">;
  readonly value: ast.Expr;
}

const OUT = internalName("json");
const PART = internalName("element");

/** Expressions that are sure to fit, whatever names mean. */
const SCALAR_LITERALS: readonly ast.Expr["kind"][] = ["integer", "boolean", "string"];
const literals = new WeakSet<ast.Expr>();

function callOut(span: Span, text: string, ...args: ast.Expr[]): ast.Expr {
  return callMember(local(span, OUT), text, ...args);
}

/** A block that begins by declaring the variable `text`. */
function blockWith(span: Span, text: string, start: ast.Expr, rest: readonly ast.Expr[]): ast.Expr {
  const literal: ast.Expr = { kind: "parens", span, value: block(span, declare(span, text, start), ...rest) };
  literals.add(literal);
  return literal;
}

function built(span: Span, builderArgs: ast.Expr[], parts: readonly ast.Expr[]): ast.Expr {
  const adds = parts.map((part) => callOut(part.span, "add", part));
  return blockWith(span, OUT, callLibrary(span, "json:JsonBuilder", ...builderArgs), [
    ...adds,
    callOut(span, "finish"),
  ]);
}

function hintFor(type: Type): string {
  if (maybeContent(type)) return "unwrap it, as in: if (x) { JsonValue(x); } else { JsonValue(); }";
  if (!type.primitive && canBeWritten(type)) return "call its 'toJson'";
  if (elementOf(type)) return "put its elements in a JsonValue one by one";
  return "a literal holds Bools, numbers, strings, enums and JsonValues, and arrays and maps of JsonValues";
}

function converted(value: ast.Expr, site: Site): ast.Expr {
  const type = site.typeOf(value);
  if (type.primitive === "enum") return callLibrary(value.span, "json:toJsonValue", value);
  if (type.category === "error" || type.category === "never" || isScalar(type)) return value;
  if ([...lineage(type)].some(isJsonValue)) return value;
  const element = elementOf(type);
  if (element && isJsonValue(element)) return callLibrary(value.span, "json:JsonValue", value);
  site.report(notJsonPart(value.span, { type: typeName(type), hint: hintFor(type) }));
  return { kind: "error", span: value.span };
}

/** An expression as an element or a member's value. */
export function partOf(value: ast.Expr): ast.Expr {
  const { span } = value;
  if (value.kind === "null") return callLibrary(span, "json:JsonValue");
  // Left to itself it would be a Float, and lose digits.
  if (value.kind === "fraction") return { ...value, suffix: value.suffix ?? "d" };
  if (literals.has(value) || SCALAR_LITERALS.includes(value.kind)) return value;
  // With its value in a variable, the expression is checked only once.
  return blockWith(span, PART, value, [deferred(span, (site) => converted(local(span, PART), site))]);
}

export function arrayLiteral(span: Span, elements: readonly ast.Expr[]): ast.Expr {
  return built(span, [], elements);
}

export function objectLiteral(span: Span, members: readonly Member[]): ast.Expr {
  const fixed = members.filter(({ key }) => key.parts.every((part) => typeof part === "string"));
  const keys = new Set(fixed.map(({ key }) => key.parts.join("")));
  if (keys.size === members.length) {
    const values = members.map(({ value }) => value);
    return built(span, [{ kind: "javascript", span, code: JSON.stringify([...keys]) }], values);
  }
  const puts = members.map(({ key, value }) => callOut(value.span, "put", key, value));
  return blockWith(span, OUT, callLibrary(span, "json:emptyJsonObject"), [...puts, local(span, OUT)]);
}
