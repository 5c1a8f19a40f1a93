import type { ast, Span } from "@stormc/parser";
import { typeName } from "../model/describe.ts";
import { isLibrary } from "../model/entities.ts";
import { block, constant, errorNode, sequence } from "../model/nodes.ts";
import { errorType, isObject, neverType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { applyMatch, callCore, callMember, construct } from "./calls.ts";
import { CAST_COST } from "./conversions.ts";
import { noTextForm, notHexadecimal } from "./errors.ts";
import { checkExpr } from "./expressions.ts";
import { findCall, type Request } from "./lookup.ts";
import { evaluateOnce, placeholder } from "./operand.ts";
import type { Scope } from "./scope.ts";

interface Item {
  readonly value: Expr;
  readonly formats: readonly ast.Format[];
}

function appendRequest(buffer: Expr, value: Expr): Request {
  return { name: "<<", span: value.span, args: [buffer, value], style: "member" };
}

/** Whether the item reads the same on its own as in a buffer, and leaves nothing behind for the next. */
function standsAlone({ value, formats }: Item): boolean {
  const { type } = value;
  const isScalar = type.primitive !== undefined && type.primitive !== "Maybe" && type.primitive !== "enum";
  return formats.length === 0 && (isScalar || isObject(type) || type === neverType);
}

function textOf(scope: Scope, value: Expr): Expr {
  if (value.type.primitive === "Str" || value.type === neverType) return value;
  // The object's own toS() decides, as it does in a buffer.
  const owner = isObject(value.type)
    ? scope.program.coreType(value.type.category === "actor" ? "TObject" : "Object")
    : value.type;
  const request: Request = { name: "toS", span: value.span, args: [value], style: "member", within: [owner] };
  const match = findCall(scope, request);
  return match ? applyMatch(scope, request, match) : callMember(scope, value.span, "toS", value);
}

function append(scope: Scope, buffer: Expr, value: Expr): Expr {
  if (value.type === errorType || value.type === neverType) return value;
  const request = appendRequest(buffer, value);
  const match = findCall(scope, request);
  if (match && (match.cost < CAST_COST || !isLibrary(match.entity))) return applyMatch(scope, request, match);
  if (
    findCall(scope, { name: "toS", span: value.span, args: [placeholder(value.span, value.type)], style: "member" })
  ) {
    return callMember(scope, value.span, "<<", buffer, callMember(scope, value.span, "toS", value));
  }
  scope.report(noTextForm(value.span, { type: typeName(value.type) }));
  return errorNode(value.span);
}

function formatItem(scope: Scope, span: Span, format: ast.Format): Expr {
  const { program } = scope;
  if (format.kind === "fill")
    return callCore(scope, span, "fill", constant(span, program.coreType("Char"), format.codepoint));
  if ("value" in format)
    return callCore(scope, span, format.kind, constant(span, program.coreType("Nat"), format.value));
  return callCore(scope, span, format.kind);
}

/** An item's formats apply to it alone, so the buffer's own are put back afterwards. */
function appendFormatted(scope: Scope, buffer: Expr, { value, formats }: Item): Expr {
  if (formats.length === 0) return append(scope, buffer, value);
  const { span } = value;
  const hex = formats.some((format) => format.kind === "hex");
  if (
    hex &&
    value.type !== errorType &&
    !findCall(scope, { name: "hex", span, args: [value], style: "operator", within: [scope.program.core] })
  ) {
    scope.report(notHexadecimal(span, { type: typeName(value.type) }));
    return errorNode(span);
  }
  const steps: Expr[] = [];
  const saved = evaluateOnce(steps, "format", callMember(scope, span, "format", buffer));
  for (const format of formats)
    if (format.kind !== "hex") steps.push(append(scope, buffer, formatItem(scope, span, format)));
  steps.push(append(scope, buffer, hex ? callCore(scope, span, "hex", value) : value));
  return sequence(span, [...steps, callMember(scope, span, "format", buffer, saved)]);
}

export function joinItems(scope: Scope, span: Span, items: readonly Item[]): Expr {
  const { program } = scope;
  const type = program.coreType("Str");
  if (items.every(standsAlone)) {
    const parts = items.map(({ value }) => textOf(scope, value));
    return parts.length === 1 && parts[0].kind === "constant"
      ? { ...parts[0], span }
      : { kind: "concat", span, type, parts };
  }
  const steps: Expr[] = [];
  const buffer = evaluateOnce(steps, "text", construct(scope, program.coreType("StrBuf"), [], span));
  for (const item of items) steps.push(appendFormatted(scope, buffer, item));
  return block(span, [...steps, callMember(scope, span, "toS", buffer)]);
}

export function checkString(scope: Scope, node: ast.Node<"string">): Expr {
  const text = (value: string): Expr => constant(node.span, scope.program.coreType("Str"), value);
  if (node.parts.every((part) => typeof part === "string")) return text(node.parts.join(""));
  const inner = scope.child();
  const items = node.parts.map((part) =>
    typeof part === "string"
      ? { value: text(part), formats: [] }
      : { value: checkExpr(inner, part.value), formats: part.formats },
  );
  return block(node.span, [joinItems(inner, node.span, items)]);
}

export function checkConcat(scope: Scope, node: ast.Node<"concat">): Expr {
  return joinItems(
    scope,
    node.span,
    node.operands.map((operand) => ({ value: checkExpr(scope, operand), formats: [] })),
  );
}
