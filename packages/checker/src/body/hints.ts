import type { Span } from "@stormc/parser";
import { typeName } from "../model/describe.ts";
import { CONSTRUCTOR, isLibrary } from "../model/entities.ts";
import { inherits, isCoreTemplate, isObject, lineage, maybeContent, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { numberConversionHint } from "./number-hints.ts";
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

function popHint(operand: Operand): string | undefined {
  const pops = operand.kind === "call" && operand.fn.name === "pop" && isLibrary(operand.fn);
  return pops ? "pop only removes; before it, read an array's last or a queue's top" : undefined;
}

/** Their constructors count in units that the caller is unlikely to mean. */
function unitHint({ library, name }: Type): string | undefined {
  if (library && name === "Duration") return "give it a unit, as in 100 ms or 2 s; for a variable, ms(n.long)";
  return library && name === "Angle"
    ? "give it a unit, as in 90 deg or 1.5 rad; for a variable, rad(x.float)"
    : undefined;
}

export function conditionHint(type: Type): string | undefined {
  if (isNumber(type)) return "compare it, as in x != 0";
  if (lineage(type).some((at) => at.functions("any").length > 0)) return "to test that it is not empty, write x.any";
  return isObject(type) ? `it is never null; only ${typeName(type)}? can be` : undefined;
}

/** How to get a `target` out of something that does not convert by itself. */
export function conversionHint(operand: Operand, target: Type): string | undefined {
  const source = typeOf(operand);
  const name = typeName(target);
  if (!source)
    return operand.kind === "flexible" && operand.description === "null" ? `only ${name}? can be null` : undefined;
  if (source === voidType) return whyNoValue(operand) ?? popHint(operand);
  if (source.primitive === "enum" && isNumber(target)) return "the number behind an element is its .v, a Nat";
  if (isNumber(source)) {
    const hint = numberConversionHint(operand, maybeContent(target) ?? target) ?? unitHint(target);
    if (hint) return hint;
  }
  if (source.primitive === "Str" && isNumber(target)) return `read the number in it with .to${name}`;
  if (source.primitive === "Char" && isNumber(target)) return "the number behind a character is its .codepoint, a Nat";
  if (target.primitive === "Str") return "turn it into text with .toS, or join it to a string with #";
  if (isObject(target) && inherits(target, source)) return `test its class with a weak cast: if (x as ${name}) { ... }`;
  if (isCoreTemplate(source, "Array") && isCoreTemplate(target, "Array")) {
    return "arrays of different element types are unrelated, so copy the elements into a new array";
  }
  const takesIt = target
    .functions(CONSTRUCTOR)
    .some(
      (fn) => fn.params.length === 1 && (isNumber(source) ? isNumber(fn.params[0]) : inherits(source, fn.params[0])),
    );
  return takesIt ? `only a constructor declared with 'cast' is implicit; call it: ${name}(...)` : undefined;
}
