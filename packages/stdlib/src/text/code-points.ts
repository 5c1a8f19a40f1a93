// Positions in text by code points. An unpaired surrogate is one code point.
import { admitted, hasLeadingSurrogate } from "@stormc/runtime";
import { pairsBefore, pairsIn, skipByPairs, widthAt } from "./pairs.ts";

/** The string for a code point, or U+FFFD for a number beyond Unicode's range. It is admitted. */
export function charText(codePoint: number): string {
  // A Char of 2^31 or more is held as a negative number.
  if (codePoint < 0 || codePoint > 0x10ffff) return "\uFFFD";
  if (codePoint < 0xd800) return String.fromCharCode(codePoint);
  if (codePoint < 0xdc00 || codePoint > 0xffff) admitted.surrogates = true;
  return String.fromCodePoint(codePoint);
}

/** For text that has been admitted, as are the two below. */
export function countCodePoints(text: string): number {
  return admitted.surrogates ? countAmongPairs(text, 0, text.length) : text.length;
}

export function codePointsBetween(text: string, from: number, to: number): number {
  return admitted.surrogates ? countAmongPairs(text, from, to) : to - from;
}

/** The offset that lies `steps` code points after `offset`, or the end of the text. */
export function skipCodePoints(text: string, offset: number, steps: number): number {
  if (offset >= text.length) return offset;
  const end = steps < text.length - offset ? offset + steps : text.length;
  return admitted.surrogates ? skipAmongPairs(text, offset, end - offset) : end;
}

/** Below this many units, a plain loop is quicker than anything that would spare it. */
const shortLength = 20;

function countAmongPairs(text: string, from: number, to: number): number {
  return to - from < shortLength ? countByScanning(text, from, to) : countLongRun(text, from, to);
}

function countLongRun(text: string, from: number, to: number): number {
  const pairs = pairsIn(text, to - from);
  if (pairs) return to - from - (pairsBefore(pairs, to - 1) - pairsBefore(pairs, from));
  return hasLeadingSurrogate(text.slice(from, to)) ? countByScanning(text, from, to) : to - from;
}

/** Looks at every other unit, since that meets one half of each pair. */
function countByScanning(text: string, from: number, to: number): number {
  let count = to - from;
  for (let at = from + 1; at < to; at += 2) {
    const half = text.charCodeAt(at) & 0xfc00;
    if (half === 0xdc00 ? widthAt(text, at - 1) === 2 : half === 0xd800 && at + 1 < to && widthAt(text, at) === 2)
      count--;
  }
  return count;
}

function skipAmongPairs(text: string, offset: number, steps: number): number {
  if (steps >= shortLength) {
    const pairs = pairsIn(text, steps);
    if (pairs) return Math.min(skipByPairs(pairs, offset, steps), text.length);
    if (!hasLeadingSurrogate(text.slice(offset, offset + steps))) return offset + steps;
  }
  let at = offset;
  for (let left = steps; left > 0 && at < text.length; left--) at += widthAt(text, at);
  return at;
}

/** Bernstein's hash of the UTF-16 units, which gives the same numbers as Storm. */
export function hashText(text: string): number {
  let hash = 5381;
  for (let i = 0; i < text.length; i++) hash = ((hash << 5) + hash + text.charCodeAt(i)) | 0;
  return hash >>> 0;
}
