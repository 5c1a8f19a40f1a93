// Storm counts code points, and JavaScript counts UTF-16 units. The two agree as long as no Str on this OS thread has a
// leading surrogate. So each string is admitted as it becomes a Str: the compiler does that for literals and for what
// externs give, and `unpackAll` for what other threads send (benchmark: wrap).

// V8 answers this without a scan for a string that it stores in one byte for each character.
const leadingSurrogate = /[\uD800-\uDBFF]/;

export const admitted = { surrogates: false, lastLong: "" };

export function hasLeadingSurrogate(text: string): boolean {
  // Below this many units, a plain loop is quicker than the regular expression.
  if (text.length >= 8) return leadingSurrogate.test(text);
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) & 0xfc00) === 0xd800) return true;
  return false;
}

/** Gives its argument back, having looked at it if it is a string. */
export function admitText<Value>(value: Value): Value {
  if (admitted.surrogates || typeof value !== "string") return value;
  // A program may fetch one long text again and again, such as from a JsonValue.
  const isLong = value.length > 256;
  if (!(isLong && value === admitted.lastLong) && hasLeadingSurrogate(value)) admitted.surrogates = true;
  if (isLong) admitted.lastLong = value;
  return value;
}

export function admitTexts(values: readonly unknown[]): readonly unknown[] {
  for (const value of values) admitText(value);
  return values;
}
