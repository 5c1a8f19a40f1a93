// Advice for numbers of different types. A hint never changes what the arithmetic means: it converts towards a type
// that holds both sides, and where the program itself asks for a narrower type, it says what that loses.

import type { Span } from "@stormc/parser";
import type { NumberKind, Type } from "../model/type.ts";
import { shortText, sourceText } from "./hints.ts";
import { numberKind } from "./numbers.ts";
import { type Operand, typeOf } from "./operand.ts";

/** An operand as a hint writes it. */
interface Term {
  /** In parentheses if it needs them, so that an operator or a member can follow. */
  readonly text: string;
  readonly kind: NumberKind;
  /** The literal's value, if it is one. A literal adapts to any type that it fits. */
  readonly literal: number | undefined;
}

/** The types that have room for every value of a type, the narrowest first. A Double rounds beyond 53 bits. */
const HOLDERS: Readonly<Record<NumberKind, readonly NumberKind[]>> = {
  Byte: ["Byte", "Int", "Nat", "Long", "Word", "Float", "Double"],
  Nat: ["Nat", "Long", "Word", "Double"],
  Int: ["Int", "Long", "Double"],
  Long: ["Long", "Double"],
  Word: ["Word", "Double"],
  Float: ["Float", "Double"],
  Double: ["Double"],
};

const IMPLICIT = ["Byte Nat", "Byte Word", "Nat Word", "Int Long", "Float Double"];
const COMPOUND_ASSIGNMENT = /^([-+*/%&|^]|<<|>>)=$/;

const isReal = (kind: NumberKind): boolean => kind === "Float" || kind === "Double";
const isSigned = (kind: NumberKind): boolean => kind === "Int" || kind === "Long";
const isWide = (kind: NumberKind): boolean => kind === "Long" || kind === "Word";
const member = (kind: NumberKind): string => `.${kind.toLowerCase()}`;

function holds(target: NumberKind, source: NumberKind): boolean {
  return HOLDERS[source].includes(target);
}

/** Whether `operand` is a number that loses nothing by becoming a `wanted`. */
export function widens(operand: Operand, wanted: Type): boolean {
  const [source, target] = [termOf(operand, "")?.kind, numberKind(wanted)];
  return source !== undefined && target !== undefined && holds(target, source);
}

/** Adds parentheses, unless `text` is one name, number or bracket with members, calls and indexes after it. */
function asPrimary(text: string): string {
  let outer = text.replace(/"(\\.|[^"\\])*"/g, "_");
  for (let before = ""; before !== outer; ) [before, outer] = [outer, outer.replace(/[([][^()[\]]*[)\]]/g, "")];
  return /^(-(?=\d))?[\w.:]*$/.test(outer) ? text : `(${text})`;
}

/** `standIn` is for an operand that is too long to quote. */
function termOf(operand: Operand, standIn: string): Term | undefined {
  const type = typeOf(operand);
  const kind = type && numberKind(type);
  const text = shortText(operand.span) ?? standIn;
  const literal = operand.kind === "flexible" ? Number(text.replace(/[()]/g, "")) : Number.NaN;
  return kind && { text: asPrimary(text), kind, literal: Number.isNaN(literal) ? undefined : literal };
}

function adapts({ kind, literal }: Term, target: NumberKind): boolean {
  if (kind === target || IMPLICIT.includes(`${kind} ${target}`)) return true;
  if (literal === undefined || kind !== "Int") return false;
  return target === "Long" || target === "Double" || (literal >= 0 && (target === "Nat" || target === "Word"));
}

function converted(term: Term, target: NumberKind): string {
  if (term.kind === target) return term.text;
  // A Float or a Double has no member that gives a Byte.
  return term.text + (isReal(term.kind) && target === "Byte" ? member("Nat") : "") + member(target);
}

/** The terms, with the conversions that must be written for them to meet in `target`. One at least has that type. */
function meeting(terms: readonly Term[], target: NumberKind): string[] {
  const decided = terms.some((term) => !adapts(term, target) || (term.kind === target && term.literal === undefined));
  return terms.map((term, at) => (adapts(term, target) && (decided || at > 0) ? term.text : converted(term, target)));
}

/** No integer type holds both a Word and a negative number. Most Words fit a Long, and `meetingLimit` says which. */
function meetingKind(terms: readonly Term[]): NumberKind {
  if (terms.some(({ kind }) => isReal(kind))) return "Double";
  const integers = HOLDERS[terms[0].kind].filter((kind) => !isReal(kind));
  return integers.find((kind) => terms.every((term) => holds(kind, term.kind) || adapts(term, kind))) ?? "Long";
}

function meetingLimit(terms: readonly Term[], target: NumberKind): string {
  const word = target === "Long" && terms.find(({ kind }) => kind === "Word");
  return word ? `, which is right while ${word.text} is at most Long:max` : "";
}

/** What an explicit conversion loses, as the end of a sentence. */
function loss(source: NumberKind, target: NumberKind): string {
  if (holds(target, source)) return "";
  if (isReal(target)) return ", which keeps about 7 digits";
  if (isReal(source)) return `, which drops the fraction; a ${source} would keep it`;
  if (isSigned(source) && !isSigned(target) && target !== "Byte" && (isWide(target) || !isWide(source)))
    return ", which is right only if it is not negative";
  return `, which is right only if it fits ${target === "Int" ? "an" : "a"} ${target}`;
}

/** Converting a quotient of integers comes too late for its fraction. */
function divisionNote(operand: Operand, target: NumberKind): string {
  const pending = isReal(target) ? [operand] : [];
  for (const each of pending) {
    if (each.kind !== "call" || !/^[-+*/]$/.test(each.fn.name) || each.args.length !== 2) continue;
    const [left, right] = [termOf(each.args[0], "a"), termOf(each.args[1], "b")];
    if (!left || !right || isReal(left.kind)) continue;
    const divisor = /^\d+$/.test(right.text) ? right.text : converted(right, target);
    if (each.fn.name === "/")
      return `; ${left.text} / ${right.text} drops the remainder, while ${converted(left, target)} / ${divisor} keeps it`;
    pending.push(...each.args);
  }
  return "";
}

/** An operation written so that it compiles. */
interface Rewrite {
  readonly reason: string;
  readonly code: string;
  readonly kind: NumberKind;
  /** When it is right, as the end of a sentence. */
  readonly limit: string;
}

function rewriteArithmetic(operator: string, left: Term, right: Term): Rewrite {
  const kind = meetingKind([left, right]);
  const [a, b] = meeting([left, right], kind);
  if (operator !== "%" || kind !== "Double")
    return {
      reason: "both sides need one type",
      code: `${a} ${operator} ${b}`,
      kind,
      limit: meetingLimit([left, right], kind),
    };
  // Rounding towards zero gives the remainder the sign of the dividend, as it has for integers.
  return { reason: "only integers have a remainder", code: `${a} - (${a} / ${b}).long.double * ${b}`, kind, limit: "" };
}

/** The unsigned type of the same width has the same bits, so the result can be converted back. */
function rewriteBits(operator: string, left: Term, right: Term): Rewrite {
  const shifts = operator === "<<" || operator === ">>";
  const terms = shifts ? [left] : [left, right];
  const wide = terms.some(({ kind }) => isWide(kind));
  const unsigned = shifts && left.kind === "Byte" ? "Byte" : wide ? "Word" : "Nat";
  const count =
    right.literal !== undefined && right.literal >= 0 && right.literal < 256 ? right.text : converted(right, "Byte");
  const [a, b = count] = meeting(terms, unsigned);
  const code = `${a} ${operator} ${b}`;
  const reason =
    shifts && !isSigned(left.kind) ? "a shift count is a Byte" : "bit operators exist only on Byte, Nat and Word";
  if (!isSigned(left.kind)) return { reason, code, kind: unsigned, limit: "" };
  const kind = wide ? "Long" : "Int";
  const limit = operator === ">>" ? `, which is right only if ${left.text} is not negative` : "";
  return { reason, code: `(${code})${member(kind)}`, kind, limit };
}

/** `a op= b` is worked out in full, and only its result is narrowed. */
function assignmentHint(target: Term, { reason, code, kind, limit }: Rewrite): string {
  const value =
    kind === target.kind ? code : converted({ text: asPrimary(code), kind, literal: undefined }, target.kind);
  const fraction = isReal(kind) && !isReal(target.kind) ? ", which drops the fraction of the result" : undefined;
  return `${reason}: write ${target.text} = ${value}${fraction ?? (limit || loss(kind, target.kind))}`;
}

/** For an operator between two numbers. `span` is the operator as it is written, which may be a compound assignment. */
export function mixedOperatorHint(span: Span, operands: readonly Operand[]): string | undefined {
  const written = sourceText(span);
  const assigns = COMPOUND_ASSIGNMENT.test(written);
  const operator = assigns ? written.slice(0, -1) : written;
  let [left, right] = [termOf(operands[0], "a"), termOf(operands[1], "b")];
  if (!left || !right || !/^([-+*/%&|^]|<<|>>|[<>]=?|[=!]=)$/.test(operator)) return undefined;
  // What may have an effect must not be written twice.
  const once = (term: Term, text: string): Term => (/\w\(|\+\+|--/.test(term.text) ? { ...term, text } : term);
  if (assigns || operator === "%") left = once(left, "x");
  if (operator === "%") right = once(right, "y");

  const isBitwise = /^([&|^]|<<|>>)$/.test(operator);
  if (isBitwise && (isReal(left.kind) || isReal(right.kind))) return "bit operators exist only on Byte, Nat and Word";
  const rewrite = (isBitwise ? rewriteBits : rewriteArithmetic)(operator, left, right);
  const note = operands.map((operand) => divisionNote(operand, rewrite.kind)).find(Boolean) ?? "";
  if (!assigns) return `${rewrite.reason}: write ${rewrite.code}${rewrite.limit}${note}`;
  const staysCompound = !isBitwise && operator !== "%" && (rewrite.kind === left.kind || isReal(left.kind));
  if (!staysCompound) return assignmentHint(left, rewrite) + note;
  const value = converted(right, left.kind);
  return `${rewrite.reason}: write ${termOf(operands[0], "a")?.text} ${written} ${value}${loss(right.kind, left.kind)}${note}`;
}

export function unaryNumberHint(operator: string, operand: Operand): string | undefined {
  const term = termOf(operand, "x");
  if (term && operator === "-") {
    const signed = term.kind === "Byte" ? "Int" : "Long";
    return `an unsigned number has no negation: write -(${converted(term, signed)})${meetingLimit([term], signed)}`;
  }
  if (term && operator === "~" && isSigned(term.kind)) {
    const bits = converted(term, term.kind === "Int" ? "Nat" : "Word");
    return `bit operators exist only on Byte, Nat and Word: write (~${bits})${member(term.kind)}`;
  }
  return term && operator.includes("*") && isReal(term.kind) ? "write += 1 or -= 1" : undefined;
}

/** For a number where one of another type is wanted. */
export function numberConversionHint(operand: Operand, wanted: Type): string | undefined {
  const [term, target] = [termOf(operand, "x"), numberKind(wanted)];
  if (!term || !target) return undefined;
  // `a += b` has been worked out as `a + b`, and that does not fit `a`.
  if (operand.kind === "call" && operand.site && COMPOUND_ASSIGNMENT.test(sourceText(operand.site))) {
    const [left, right] = operand.args.map((arg) =>
      arg.kind === "call" && arg.fn.options.has("cast") ? arg.args[0] : arg,
    );
    return mixedOperatorHint(operand.site, [left, right]);
  }
  if (term.literal === undefined || isReal(target))
    return `convert it: write ${converted(term, target)}${loss(term.kind, target)}${divisionNote(operand, target)}`;
  if (Number.isInteger(term.literal) && isReal(term.kind))
    return `a whole number has no decimal point: write ${BigInt(term.literal)}`;
  const holder = isReal(term.kind) ? "Double" : term.kind;
  return `${term.text} does not fit ${target}; the type ${holder} holds it`;
}

/**
 * For a call such as `max(count, 0.5)`. `accepts` tells whether there is an overload for these arguments, with all the
 * numbers among them of one type.
 */
export function commonTypeHint(args: readonly Operand[], accepts: (kind: NumberKind) => boolean): string | undefined {
  const terms = args.flatMap((arg, at) => termOf(arg, `argument${at + 1}`) ?? []);
  const kind = terms.length > 0 ? HOLDERS[meetingKind(terms)].find(accepts) : undefined;
  if (!kind) return undefined;
  const changed = meeting(terms, kind).filter((text, at) => text !== terms[at].text);
  // A fraction is read as a Double only if it is written as one.
  const written = changed.map((text) => text.replace(/^(-?\d+\.\d+)\.double$/, "$1d"));
  const note = args.map((arg) => divisionNote(arg, kind)).find(Boolean) ?? "";
  return written.length > 0
    ? `convert to ${kind}: write ${written.join(" and ")}${meetingLimit(terms, kind)}${note}`
    : undefined;
}
