// Two views of the same eight bytes. Splitting a bigint through them allocates nothing.
const whole: BigInt64Array = /* @__PURE__ */ new BigInt64Array(1);
const halves: Int32Array = /* @__PURE__ */ ((): Int32Array => new Int32Array(whole.buffer))();

/** A 32-bit hash of a Long or Word. Multiplying one half keeps packed pairs such as `x << 32 | y` apart. */
export function foldBits(key: bigint): number {
  whole[0] = key;
  return ((halves[0] as number) + Math.imul(halves[1] as number, 0x85ebca6b)) >>> 0;
}
