// How a hint writes a number in another type, and what it loses on the way.

import type { NumberKind } from "../model/type.ts";
import { shortText } from "./hints.ts";
import { numberKind } from "./numbers.ts";
import { type Operand, typeOf } from "./operand.ts";

/** An operand as a hint writes it. */
export interface Term {
  /** In parentheses if it needs them, so that an operator or a member can follow. */
  readonly text: string;
  readonly kind: NumberKind;
  /** The literal's value, if it is one. A literal adapts to any type that it fits. */
  readonly literal: number | undefined;
}

/** The types that have room for every value of a type, the narrowest first. A Double rounds beyond 53 bits. */
export const HOLDERS: Readonly<Record<NumberKind, readonly NumberKind[]>> = {
  Byte: ["Byte", "Int", "Nat", "Long", "Word", "Float", "Double"],
  Nat: ["Nat", "Long", "Word", "Double"],
  Int: ["Int", "Long", "Double"],
  Long: ["Long", "Double"],
  Word: ["Word", "Double"],
  Float: ["Float", "Double"],
  Double: ["Double"],
};

const IMPLICIT = ["Byte Nat", "Byte Word", "Nat Word", "Int Long", "Float Double"];

export const isReal = (kind: NumberKind): boolean => kind === "Float" || kind === "Double";
export const isSigned = (kind: NumberKind): boolean => kind === "Int" || kind === "Long";
export const isWide = (kind: NumberKind): boolean => kind === "Long" || kind === "Word";
export const member = (kind: NumberKind): string => `.${kind.toLowerCase()}`;

function holds(target: NumberKind, source: NumberKind): boolean {
  return HOLDERS[source].includes(target);
}

/** Adds parentheses, unless `text` is one name, number or bracket with members, calls and indexes after it. */
export function asPrimary(text: string): string {
  let outer = text.replace(/"(\\.|[^"\\])*"/g, "_");
  for (let before = ""; before !== outer; ) [before, outer] = [outer, outer.replace(/[([][^()[\]]*[)\]]/g, "")];
  return /^(-(?=\d))?[\w.:]*$/.test(outer) ? text : `(${text})`;
}

/** `standIn` is for an operand that is too long to quote. */
export function termOf(operand: Operand, standIn: string): Term | undefined {
  const type = typeOf(operand);
  const kind = type && numberKind(type);
  const text = shortText(operand.span) ?? standIn;
  const literal = operand.kind === "flexible" ? Number(text.replace(/[()]/g, "")) : Number.NaN;
  return kind && { text: asPrimary(text), kind, literal: Number.isNaN(literal) ? undefined : literal };
}

export function adapts({ kind, literal }: Term, target: NumberKind): boolean {
  if (kind === target || IMPLICIT.includes(`${kind} ${target}`)) return true;
  if (literal === undefined || kind !== "Int") return false;
  return target === "Long" || target === "Double" || (literal >= 0 && (target === "Nat" || target === "Word"));
}

export function converted(term: Term, target: NumberKind): string {
  if (term.kind === target) return term.text;
  // A fraction would be rounded to a Float before it got as far as its member.
  if (term.literal !== undefined && term.kind === "Float" && target === "Double") return `${term.text}d`;
  // A Float or a Double has no member that gives a Byte.
  return term.text + (isReal(term.kind) && target === "Byte" ? member("Nat") : "") + member(target);
}

/** The terms, with the conversions that must be written for them to meet in `target`. One at least has that type. */
export function meeting(terms: readonly Term[], target: NumberKind): string[] {
  const decided = terms.some((term) => !adapts(term, target) || (term.kind === target && term.literal === undefined));
  return terms.map((term, at) => (adapts(term, target) && (decided || at > 0) ? term.text : converted(term, target)));
}

/** No integer type holds both a Word and a negative number. Most Words fit a Long, and `meetingLimit` says which. */
export function meetingKind(terms: readonly Term[]): NumberKind {
  if (terms.some(({ kind }) => isReal(kind))) return "Double";
  const integers = HOLDERS[terms[0].kind].filter((kind) => !isReal(kind));
  return integers.find((kind) => terms.every((term) => holds(kind, term.kind) || adapts(term, kind))) ?? "Long";
}

export function meetingLimit(terms: readonly Term[], target: NumberKind): string {
  const word = target === "Long" && terms.find(({ kind }) => kind === "Word");
  return word ? `, which is right while ${word.text} is at most Long:max` : "";
}

/** Orders conversions by what they lose: nothing, digits, large or negative values, being whole, and the fraction. */
export function lossRank(source: NumberKind, target: NumberKind): number {
  if (holds(target, source)) return 0;
  if (isReal(source)) return isReal(target) ? 1 : 4;
  return isReal(target) ? 3 : 2;
}

/** What an explicit conversion loses, as the end of a sentence. */
export function loss(source: NumberKind, target: NumberKind): string {
  if (holds(target, source)) return "";
  if (isReal(target)) return ", which keeps about 7 digits";
  if (isReal(source)) return `, which drops the fraction; a ${source} would keep it`;
  if (isSigned(source) && !isSigned(target) && target !== "Byte" && (isWide(target) || !isWide(source)))
    return ", which is right only if it is not negative";
  return `, which is right only if it fits ${target === "Int" ? "an" : "a"} ${target}`;
}
