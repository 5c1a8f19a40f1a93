import type { Span } from "@stormc/parser";
import { typeName } from "../model/describe.ts";
import { CONSTRUCTOR } from "../model/entities.ts";
import { inherits, isCoreTemplate, isObject, maybeContent, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { isNumber } from "./numbers.ts";
import { type Operand, typeOf } from "./operand.ts";

export function sourceText(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

/** The source text, if it is short enough to quote. */
export function shortText(span: Span): string | undefined {
  const text = span.end - span.start <= 40 ? sourceText(span) : "\n";
  return /[\r\n]/.test(text) ? undefined : text;
}

const voidReasons = new WeakMap<Expr, string>();

/** Remembers why an expression has no value, in case one turns out to be wanted. */
export function explainVoid(expr: Expr, reason: string): void {
  voidReasons.set(expr, reason);
}

export function whyNoValue(operand: Operand): string | undefined {
  const last = operand.kind === "block" ? operand.items.at(-1) : undefined;
  return last ? whyNoValue(last) : operand.kind === "flexible" ? undefined : voidReasons.get(operand);
}

/** How to get a `target` out of something that does not convert by itself. */
export function conversionHint(operand: Operand, target: Type): string | undefined {
  const source = typeOf(operand);
  const name = typeName(target);
  if (!source)
    return operand.kind === "flexible" && operand.description === "null" ? `only ${name}? can be null` : undefined;
  if (source === voidType) return whyNoValue(operand);
  if (source.primitive === "enum" && isNumber(target)) return "the number behind an element is its .v, a Nat";
  if (isNumber(source) && isNumber(target)) {
    const explicit = `convert it with .${name.toLowerCase()}`;
    if (operand.kind === "flexible" && target.primitive === "Float")
      return "a whole number this large needs a decimal point to be a Float";
    return operand.kind === "flexible" ? `this literal does not fit ${name}; to force it, ${explicit}` : explicit;
  }
  if (target.primitive === "Str") return "turn it into text with .toS, or join it to a string with #";
  if (isObject(target) && inherits(target, source)) return `test its class with a weak cast: if (x as ${name}) { ... }`;
  if (isCoreTemplate(source, "Array") && isCoreTemplate(target, "Array")) {
    return "arrays of different element types are unrelated, so copy the elements into a new array";
  }
  const content = maybeContent(target);
  if (content && isNumber(content) && isNumber(source)) {
    return `only one conversion is implicit, so make it a ${typeName(content)} first`;
  }
  const takesIt = target
    .functions(CONSTRUCTOR)
    .some(
      (fn) => fn.params.length === 1 && (isNumber(source) ? isNumber(fn.params[0]) : inherits(source, fn.params[0])),
    );
  return takesIt ? `only a constructor declared with 'cast' is implicit; call it: ${name}(...)` : undefined;
}
