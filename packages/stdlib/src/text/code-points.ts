// Storm counts code points, and JavaScript counts UTF-16 units. An unpaired surrogate is one code point.

// V8 answers this without a scan for a string that it stores in one byte for each character.
const leadingSurrogate = /[\uD800-\uDBFF]/;

// Below this many units, a plain loop is quicker than the regular expression.
const shortLength = 12;

// Programs ask for the count of one string again and again, as Storm stores it.
let countedText = "";
let countedResult = 0;

/** The string for a code point, or U+FFFD for a number beyond Unicode's range. */
export function charText(codePoint: number): string {
  // A Char of 2^31 or more is held as a negative number.
  if (codePoint < 0 || codePoint > 0x10ffff) return "\uFFFD";
  return codePoint < 0x10000 ? String.fromCharCode(codePoint) : String.fromCodePoint(codePoint);
}

export function countCodePoints(text: string): number {
  if (text.length < shortLength) return countByScanning(text);
  if (text !== countedText) countedResult = leadingSurrogate.test(text) ? countByScanning(text) : text.length;
  // Stored even when equal, so that the next comparison is one of identity.
  countedText = text;
  return countedResult;
}

function countByScanning(text: string): number {
  let count = 0;
  for (let offset = 0; offset < text.length; offset += widthAt(text, offset)) count++;
  return count;
}

/** The offset that lies `steps` code points after `offset`, or the end of the text. */
export function skipCodePoints(text: string, offset: number, steps: number): number {
  if (offset >= text.length) return offset;
  if (steps >= shortLength && !leadingSurrogate.test(text.slice(offset, offset + steps))) {
    return Math.min(offset + steps, text.length);
  }
  let at = offset;
  for (let left = steps; left > 0 && at < text.length; left--) at += widthAt(text, at);
  return at;
}

function widthAt(text: string, offset: number): number {
  return (text.charCodeAt(offset) & 0xfc00) === 0xd800 && (text.charCodeAt(offset + 1) & 0xfc00) === 0xdc00 ? 2 : 1;
}

/** Bernstein's hash of the UTF-16 units, which gives the same numbers as Storm. */
export function hashText(text: string): number {
  let hash = 5381;
  for (let i = 0; i < text.length; i++) hash = ((hash << 5) + hash + text.charCodeAt(i)) | 0;
  return hash >>> 0;
}
