// Where the surrogate pairs are in the few texts that a program is working on, so that it need not scan them each time.
import { hasLeadingSurrogate } from "@stormc/runtime";

const mostIndexed = 4;
const indexedTexts: string[] = [];
const indexedPairs: number[][] = [];
let nextIndexed = 0;

/** How many units have been scanned for want of an index since the last one was made. */
let scannedUnits = 0;

export function widthAt(text: string, offset: number): number {
  return (text.charCodeAt(offset) & 0xfc00) === 0xd800 && (text.charCodeAt(offset + 1) & 0xfc00) === 0xdc00 ? 2 : 1;
}

/**
 * The offsets of the pairs in a text, or nothing if the caller had better scan its `distance` units. An index is made
 * only once scans have cost several times as much, so a program that goes from text to text loses little by it.
 */
export function pairsIn(text: string, distance: number): readonly number[] | undefined {
  for (let at = 0; at < indexedTexts.length; at++) {
    if (indexedTexts[at].length !== text.length || indexedTexts[at] !== text) continue;
    // Stored even though equal, so that the next comparison is one of identity.
    indexedTexts[at] = text;
    return indexedPairs[at];
  }
  scannedUnits += distance;
  if (scannedUnits < text.length * 8) return undefined;
  scannedUnits = 0;
  const pairs: number[] = [];
  if (hasLeadingSurrogate(text)) for (let at = 0; at < text.length; at++) if (widthAt(text, at) === 2) pairs.push(at);
  indexedTexts[nextIndexed] = text;
  indexedPairs[nextIndexed] = pairs;
  nextIndexed = (nextIndexed + 1) % mostIndexed;
  return pairs;
}

/** How many of the pairs start before `offset`. */
export function pairsBefore(pairs: readonly number[], offset: number): number {
  let low = 0;
  for (let high = pairs.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (pairs[middle] < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The offset that lies `steps` code points after `offset`, in a text without an end. */
export function skipByPairs(pairs: readonly number[], offset: number, steps: number): number {
  const first = pairsBefore(pairs, offset);
  let low = first;
  for (let high = pairs.length; low < high; ) {
    const middle = (low + high) >> 1;
    const stepsToPair = pairs[middle] - offset - (middle - first);
    if (stepsToPair < steps) low = middle + 1;
    else high = middle;
  }
  return offset + steps + (low - first);
}
