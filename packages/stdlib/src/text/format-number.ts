// C's %f, %e and %g. JavaScript's toFixed and toExponential are exact too, but they round ties away from zero, stop at
// 100 digits, and toFixed gives up at 1e21. Those cases are worked out with bigints.

const powersOfTen = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/** The lowest `digits` hexadecimal digits, in upper case. */
export function formatHex(value: bigint, digits: number): string {
  const text = value.toString(16).toUpperCase().padStart(digits, "0");
  return text.slice(text.length - digits);
}

/** `%.{decimals}f` */
export function formatFixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return formatNonFinite(value);
  const size = Math.abs(value);
  const quick = quickScaled(size, decimals);
  if (quick >= 0) return signOf(value) + withPoint(`${quick}`, decimals);
  if (size < 1e21 && decimals <= 100 && !mayBeTie(size, decimals)) return signOf(value) + size.toFixed(decimals);
  return signOf(value) + withPoint(exactScaled(size, decimals), decimals);
}

/** `%.{decimals}e` */
export function formatScientific(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return formatNonFinite(value);
  const { digits, exponent } = roundToDigits(Math.abs(value), decimals + 1);
  return signOf(value) + withPoint(digits, decimals) + formatExponent(exponent);
}

/** `%.{precision}g` */
export function formatSignificant(value: number, precision: number): string {
  if (!Number.isFinite(value)) return formatNonFinite(value);
  const size = Math.abs(value);
  const count = Math.max(precision, 1);
  const quick = count <= 12 ? quickSignificant(size, count) : null;
  if (quick !== null) return signOf(value) + quick;

  const { digits, exponent } = roundToDigits(size, count);
  const plain = exponent >= -4 && exponent < count;
  const decimals = plain ? count - 1 - exponent : count - 1;
  const text = withPoint(digits, decimals);
  return signOf(value) + (decimals > 0 ? text.replace(/\.?0*$/, "") : text) + (plain ? "" : formatExponent(exponent));
}

/** `%g` for the everyday numbers that need no exponent and are not close to a tie; null for the others. */
function quickSignificant(size: number, count: number): string | null {
  const limit = powersOfTen[count] as number;
  if (size >= limit - 1) return null;
  if (Number.isInteger(size)) return `${size}`;
  if (size < 0.001) return null;

  let decimals = 0;
  while (size * (powersOfTen[decimals + 1] as number) < limit) decimals++;
  let scaled = quickScaled(size, decimals);
  if (scaled < 0) return null;
  for (; decimals > 0 && Number.isInteger(scaled / 10); decimals--) scaled /= 10;
  return withPoint(`${scaled}`, decimals);
}

/** `size * 10^decimals` rounded to an integer, or -1 if the multiplication's own error could change the answer. */
function quickScaled(size: number, decimals: number): number {
  if (decimals >= powersOfTen.length) return -1;
  const scaled = size * (powersOfTen[decimals] as number);
  const rounded = Math.round(scaled);
  return scaled < 1e12 && Math.abs(scaled - rounded) < 0.499 ? rounded : -1;
}

/** The digits of `size * 10^decimals` rounded to an integer, with ties to even. `decimals` may be negative. */
function exactScaled(size: number, decimals: number): string {
  let whole = size;
  let denominator = 1n;
  for (; !Number.isInteger(whole); whole *= 2) denominator *= 2n;
  let numerator = BigInt(whole);
  if (decimals >= 0) numerator *= 10n ** BigInt(decimals);
  else denominator *= 10n ** BigInt(-decimals);

  const quotient = numerator / denominator;
  const twiceRest = (numerator % denominator) * 2n;
  const up = twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n);
  return `${up ? quotient + 1n : quotient}`;
}

/** A number can only lie halfway between two with this many decimals if it is an odd multiple of 2^-(decimals + 1). */
function mayBeTie(size: number, decimals: number): boolean {
  return (size * 2 ** (decimals + 1)) % 2 === 1;
}

/** The first `count` significant digits, and the power of ten of the first of them. */
function roundToDigits(size: number, count: number): { digits: string; exponent: number } {
  if (count <= 100) {
    const text = size.toExponential(count - 1);
    const exponent = exponentOf(text);
    if (!mayBeTie(size, count - 1 - exponent)) return { digits: text.replace(/\.|e.*/g, ""), exponent };
  }
  const exponent = exponentOf(size.toExponential(100));
  const digits = exactScaled(size, count - 1 - exponent);
  return digits.length > count ? { digits: digits.slice(0, count), exponent: exponent + 1 } : { digits, exponent };
}

function exponentOf(text: string): number {
  return Number(text.slice(text.indexOf("e") + 1));
}

/** Puts a decimal point before the last `decimals` digits. */
function withPoint(digits: string, decimals: number): string {
  if (decimals === 0) return digits;
  const whole = digits.length - decimals;
  return whole > 0 ? `${digits.slice(0, whole)}.${digits.slice(whole)}` : `0.${digits.padStart(decimals, "0")}`;
}

function formatExponent(exponent: number): string {
  return `e${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
}

function signOf(value: number): string {
  return value < 0 || Object.is(value, -0) ? "-" : "";
}

function formatNonFinite(value: number): string {
  return Number.isNaN(value) ? "nan" : `${signOf(value)}inf`;
}
