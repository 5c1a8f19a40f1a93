// Advice for numbers of different types. A hint never changes what the arithmetic means: it converts towards a type
// that holds both sides, and where the program itself asks for a narrower type, it says what that loses.

import type { Span } from "@stormc/parser";
import type { NumberKind, Type } from "../model/type.ts";
import { shortText, sourceText } from "./hints.ts";
import {
  adapts,
  asPrimary,
  converted,
  HOLDERS,
  isReal,
  isSigned,
  isWide,
  loss,
  lossRank,
  meeting,
  meetingKind,
  meetingLimit,
  member,
  type Term,
  termOf,
} from "./number-terms.ts";
import { numberKind } from "./numbers.ts";
import type { Operand } from "./operand.ts";

const COMPOUND_ASSIGNMENT = /^([-+*/%&|^]|<<|>>)=$/;

const BITS = "bit operators exist only on Byte, Nat and Word";

/** These stand for operands that are too long to quote. */
const SIDES = ["left", "right"];

/** The division of integers that `operand` is, or with `deep` one that its arithmetic starts from. */
function integerDivision(operand: Operand, deep: boolean): Term[] | undefined {
  const pending = [operand];
  for (const each of pending) {
    if (each.kind === "block") pending.push(...each.items.slice(-1));
    if (each.kind !== "call" || !/^[-+*/]$/.test(each.fn.name)) continue;
    const terms = each.args.flatMap((arg, at) => termOf(arg, SIDES[at]) ?? []);
    if (terms.length !== 2 || isReal(terms[0].kind)) continue;
    if (each.fn.name === "/") return terms;
    if (deep) pending.push(...each.args);
  }
  return undefined;
}

function realDivision([left, right]: readonly Term[], target: NumberKind): string {
  return `${converted(left, target)} / ${/^\d{1,4}$/.test(right.text) ? right.text : converted(right, target)}`;
}

/** Converting a quotient of integers comes too late for its fraction. */
function divisionNote(operands: readonly Operand[], target: NumberKind): string {
  const terms = isReal(target) ? operands.map((operand) => integerDivision(operand, true)).find(Boolean) : undefined;
  return terms
    ? `; ${terms[0].text} / ${terms[1].text} drops the remainder, while ${realDivision(terms, target)} keeps it`
    : "";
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
  return {
    reason: "only integers have a remainder",
    code: `(${a} - (${a} / ${b}).long.double * ${b})`,
    kind,
    limit: "",
  };
}

/** The unsigned type of the same width has the same bits, so the result can be converted back. */
function rewriteBits(operator: string, left: Term, right: Term): Rewrite {
  const shifts = operator === "<<" || operator === ">>";
  const terms = shifts ? [left] : [left, right];
  const wide = terms.some(({ kind }) => isWide(kind)) || (operator === "<<" && (right.literal ?? 0) >= 31);
  const unsigned = shifts && left.kind === "Byte" ? "Byte" : wide ? "Word" : "Nat";
  const count =
    right.literal !== undefined && right.literal >= 0 && right.literal < 256 ? right.text : converted(right, "Byte");
  const [a, b = count] = meeting(terms, unsigned);
  const code = `${a} ${operator} ${b}`;
  const reason = shifts && !isSigned(left.kind) ? "a shift count is a Byte" : BITS;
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
  let [left, right] = operands.map((operand, at) => termOf(operand, SIDES[at]));
  if (!left || !right || !/^([-+*/%&|^]|<<|>>|[<>]=?|[=!]=)$/.test(operator)) return undefined;
  // What may have an effect must not be written twice.
  const once = (term: Term, text: string): Term => (/\w\(|\+\+|--/.test(term.text) ? { ...term, text } : term);
  if (assigns || operator === "%") left = once(left, "x");
  if (operator === "%") right = once(right, "y");

  const isBitwise = /^([&|^]|<<|>>)$/.test(operator);
  if (isBitwise && (isReal(left.kind) || isReal(right.kind))) return BITS;
  const rewrite = (isBitwise ? rewriteBits : rewriteArithmetic)(operator, left, right);
  const truncates = written === "/" && !isReal(rewrite.kind);
  const note = truncates
    ? `; for a quotient with its fraction, write ${realDivision([left, right], "Double")}`
    : divisionNote(operands, rewrite.kind);
  if (!assigns) return `${rewrite.reason}: write ${rewrite.code}${rewrite.limit}${note}`;
  const staysCompound = !isBitwise && operator !== "%" && (rewrite.kind === left.kind || isReal(left.kind));
  if (!staysCompound) return assignmentHint(left, rewrite) + note;
  const value = converted(right, left.kind);
  return `${rewrite.reason}: write ${shortText(operands[0].span) ?? SIDES[0]} ${written} ${value}${loss(right.kind, left.kind)}${note}`;
}

export function unaryNumberHint(operator: string, operand: Operand): string | undefined {
  const term = termOf(operand, "x");
  if (term && operator === "-") {
    const signed = term.kind === "Byte" ? "Int" : "Long";
    return `an unsigned number has no negation: write -(${converted(term, signed)})${meetingLimit([term], signed)}`;
  }
  if (term && operator === "~" && isSigned(term.kind)) {
    const bits = converted(term, term.kind === "Int" ? "Nat" : "Word");
    return `${BITS}: write (~${bits})${member(term.kind)}`;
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
  const division = isReal(target) && integerDivision(operand, false);
  if (division)
    return `dividing integers drops the remainder, so convert first: write ${realDivision(division, target)}`;
  if (term.literal === undefined || isReal(target))
    return `convert it: write ${converted(term, target)}${loss(term.kind, target)}${divisionNote([operand], target)}`;
  if (Number.isInteger(term.literal) && isReal(term.kind))
    return `a whole number has no decimal point: write ${BigInt(term.literal)}`;
  const holder = isReal(term.kind) ? "Double" : term.kind;
  return `${term.text} does not fit ${target}; the type ${holder} holds it`;
}

/** For a call such as `max(count, 0.5)`, which has an overload once all its numbers are of one type. */
function commonTypeHint(args: readonly Operand[], accepts: (kind: NumberKind) => boolean): string | undefined {
  const terms = args.flatMap((arg, at) => termOf(arg, `argument${at + 1}`) ?? []);
  const kind = terms.length > 0 ? HOLDERS[meetingKind(terms)].find(accepts) : undefined;
  if (!kind) return undefined;
  // A member function is found through the type of the first argument, so that one cannot be left to adapt.
  const changed = terms.filter((term, at) => (at === 0 ? term.kind !== kind : !adapts(term, kind)));
  const written = changed.map((term) => converted(term, kind)).join(" and ");
  return written
    ? `convert to ${kind}: write ${written}${meetingLimit(terms, kind)}${divisionNote(args, kind)}`
    : undefined;
}

/** An argument that does not fit its parameter. */
export interface Misfit {
  readonly operand: Operand;
  readonly wanted: Type;
}

/** How much the worst of the conversions loses, or nothing unless all are between numbers. */
function worstLoss(misfits: readonly Misfit[]): number | undefined {
  const losses = misfits.map(({ operand, wanted }) => {
    const [source, target] = [termOf(operand, "")?.kind, numberKind(wanted)];
    return source && target && lossRank(source, target);
  });
  return losses.length > 0 && losses.every((each) => each !== undefined) ? Math.max(...losses) : undefined;
}

/**
 * For a call whose numbers have the wrong types. It leads to the overload that loses least, which need not be the
 * closest. `accepts` tells whether there is one for these arguments with all their numbers of one type.
 */
export function numberArgumentsHint(
  args: readonly Operand[],
  overloads: readonly (readonly Misfit[])[],
  accepts: (kind: NumberKind) => boolean,
): string | undefined {
  const ranked = overloads.flatMap((misfits) => {
    const rank = worstLoss(misfits);
    return rank === undefined ? [] : [{ misfits, rank }];
  });
  const [best] = ranked.sort((a, b) => a.rank - b.rank);
  const common = best?.rank === 0 && best.misfits.length === 1 ? undefined : commonTypeHint(args, accepts);
  if (common || !best) return common;
  return [...new Set(best.misfits.map(({ operand, wanted }) => numberConversionHint(operand, wanted)))].join("; ");
}
