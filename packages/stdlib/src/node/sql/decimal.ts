// Exact decimal numbers, as far as checking a value and making up for SQLite's lack of them need.

/** Stands for `digits / 10 ** scale`. */
export interface Decimal {
  readonly digits: bigint;
  readonly scale: number;
}

/** These are enough for any Double, and few enough that no text can ask for a huge number. */
const LARGEST_EXPONENT = 400;
const LONGEST_TEXT = 2000;
/** How many more digits after the point a quotient has than its dividend. */
const QUOTIENT_DIGITS = 16;

function power(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

function magnitude(number: bigint): bigint {
  return number < 0n ? -number : number;
}

/** Halves go away from zero, as on the servers. */
function roundedQuotient(a: bigint, b: bigint): bigint {
  const size = (2n * magnitude(a) + magnitude(b)) / (2n * magnitude(b));
  return a < 0n === b < 0n ? size : -size;
}

/** A Double is taken for the shortest decimal that stands for it, so 0.1 is a tenth. */
export function parseDecimal(value: string | number | bigint): Decimal | undefined {
  if (String(value).length > LONGEST_TEXT) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] =
    /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(String(value)) ?? [];
  if (whole === undefined || Math.abs(Number(exponent)) > LARGEST_EXPONENT) return undefined;
  const number = { digits: BigInt(sign + whole + fraction), scale: fraction.length - Number(exponent) };
  return number.scale < 0 ? rescaled(number, 0) : number;
}

export function rescaled({ digits, scale: from }: Decimal, scale: number): Decimal {
  return { digits: scale >= from ? digits * power(scale - from) : roundedQuotient(digits, power(from - scale)), scale };
}

export function decimalText({ digits, scale }: Decimal): string {
  const text = String(magnitude(digits)).padStart(scale + 1, "0");
  return `${digits < 0n ? "-" : ""}${scale > 0 ? `${text.slice(0, -scale)}.${text.slice(-scale)}` : text}`;
}

/** Without the zeros at the end of its fraction. */
export function shortest({ digits, scale }: Decimal): Decimal {
  const zeros = digits === 0n ? scale : Math.min(scale, String(digits).length - String(digits).search(/[1-9]0*$/) - 1);
  return { digits: digits / power(zeros), scale: scale - zeros };
}

/** How many digits it has before the point. */
export function wholeDigits({ digits, scale }: Decimal): number {
  return digits === 0n ? 0 : Math.max(0, String(magnitude(digits)).length - scale);
}

/** Undefined for a division by zero. */
export function calculate(a: Decimal, operator: string, b: Decimal): Decimal | undefined {
  if (operator === "*") return { digits: a.digits * b.digits, scale: a.scale + b.scale };
  if (operator === "/") {
    if (b.digits === 0n) return undefined;
    const digits = roundedQuotient(a.digits * power(b.scale + QUOTIENT_DIGITS), b.digits);
    return { digits, scale: a.scale + QUOTIENT_DIGITS };
  }
  const scale = Math.max(a.scale, b.scale);
  const [left, right] = [rescaled(a, scale).digits, rescaled(b, scale).digits];
  return { digits: operator === "+" ? left + right : left - right, scale };
}

/**
 * Text that sorts as the numbers do: a sign, the count of digits before the point, and the digits. Those of a negative
 * number are counted down from 9, and end in a character above them all, so that -1.5 comes before -1.
 */
export function sortKey(number: Decimal): string {
  const { digits, scale } = shortest(number);
  const whole = wholeDigits({ digits, scale });
  const text = String(whole).padStart(6, "0") + String(magnitude(digits)).padStart(whole + scale, "0");
  return digits < 0n ? `-${text.replace(/\d/g, (digit) => String(9 - Number(digit)))}~` : `0${text}`;
}
