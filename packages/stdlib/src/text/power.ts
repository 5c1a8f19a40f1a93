/** C's `pow`. JavaScript's gives NaN for 1 to the power of NaN, and for 1 and -1 to an infinite power. */
export function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (Number.isInteger(exponent) && Math.abs(exponent) <= 1024) {
    const result = wholePower(base, exponent);
    // Near the ends of the range, the error terms overflow or lose their bits.
    if (Math.abs(result) > 1e-280 && Math.abs(result) < 1e280) return result;
  }
  if (base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY)) return 1;
  return base ** exponent;
}

/**
 * Repeated squaring in twice the precision, with each number held as a sum `high + low`. V8's own operator is often
 * one bit off, even for `10 ** -5`.
 */
function wholePower(base: number, exponent: number): number {
  const count = Math.abs(exponent);
  let high = 1;
  let low = 0;
  for (let bit = 31 - Math.clz32(count); bit >= 0; bit--) {
    low = productError(high, high) + 2 * high * low;
    high *= high;
    if ((count >> bit) & 1) {
      low = productError(high, base) + low * base;
      high *= base;
    }
  }
  if (exponent >= 0) return high + low;
  const inverse = 1 / high;
  return inverse + inverse * (1 - inverse * high - productError(inverse, high) - inverse * low);
}

/** What rounding takes from `a * b`, by Dekker's method. */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}
