/** C's `pow`. JavaScript's gives NaN for 1 to the power of NaN, and for 1 and -1 to an infinite power. */
export function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY)) return 1;
  return base ** exponent;
}
