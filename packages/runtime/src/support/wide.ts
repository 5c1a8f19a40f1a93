// Long and Word are bigints. V8 keeps those in machine registers as long as every operation is truncated to
// 64 bits at once, but `BigInt(x)`, `Number(x)`, comparing Words and shifts by a variable all allocate. So these
// functions go through views of one small buffer instead (benchmark: hash64).

// Over 64 bytes, so that V8 never moves it and can build its address into the code.
const wideCell = new BigInt64Array(9);
const wideHalves = new Int32Array(wideCell.buffer);
const wideDouble = new Float64Array(wideCell.buffer);
const LOW_HALF = new Uint8Array(new Uint16Array([1]).buffer)[0] === 1 ? 0 : 1;

/** A Long or a Word that is stored as two halves is put together, and taken apart, in these. */
export const joinedLong = new BigInt64Array(9);
export const joinedWord = new BigUint64Array(joinedLong.buffer);
export const joinedLow = new Int32Array(joinedLong.buffer, 4 * LOW_HALF);
export const joinedHigh = new Int32Array(joinedLong.buffer, 4 - 4 * LOW_HALF);

export function longFromHalves(low: number, high: number): bigint {
  joinedLow[0] = low;
  joinedHigh[0] = high;
  return joinedLong[0];
}

/** For an integer below 2^51 in size. Adding 1.5 * 2^52 leaves it in the low bits of a double. */
export function longFromInteger(value: number): bigint {
  wideDouble[0] = value + 6755399441055744;
  return BigInt.asIntN(64, wideCell[0] - 0x4338000000000000n);
}

/** The low 32 bits of a Long or a Word. */
export function intFromWide(value: bigint): number {
  wideCell[0] = value;
  return wideHalves[LOW_HALF];
}

export function sameWord(a: bigint, b: bigint): boolean {
  wideCell[0] = BigInt.asIntN(64, a ^ b);
  return (wideHalves[0] | wideHalves[1]) === 0;
}

/** The top bit of the difference is the borrow, unless the operands' own top bits differ. */
export function lessWord(a: bigint, b: bigint): boolean {
  const difference = BigInt.asIntN(64, a - b);
  wideCell[0] = BigInt.asIntN(
    64,
    difference ^ BigInt.asIntN(64, BigInt.asIntN(64, a ^ b) & BigInt.asIntN(64, difference ^ b)),
  );
  return wideHalves[1 - LOW_HALF] < 0;
}

export function greaterWord(a: bigint, b: bigint): boolean {
  return lessWord(b, a);
}

export function doubleFromLong(value: bigint): number {
  wideCell[0] = value;
  return wideHalves[1 - LOW_HALF] * 4294967296 + (wideHalves[LOW_HALF] >>> 0);
}

export function doubleFromWord(value: bigint): number {
  wideCell[0] = value;
  return (wideHalves[1 - LOW_HALF] >>> 0) * 4294967296 + (wideHalves[LOW_HALF] >>> 0);
}

/** Rounding to a Double first could round twice, so the bits that it would drop are folded into one that it keeps. */
export function floatFromWide(value: bigint): number {
  const size = value < 0n ? -value : value;
  const exact = size < 0x20000000000000n || (size & 0x7ffn) === 0n ? size : (size & ~0x7ffn) | 0x800n;
  return Math.fround(Number(value < 0n ? -exact : exact));
}

/** Truncates. Like Storm, gives the least Long for what does not fit. */
export function longFromDouble(value: number): bigint {
  if (value > -2251799813685248 && value < 2251799813685248) return longFromInteger(Math.trunc(value));
  return value >= -(2 ** 63) && value < 2 ** 63 ? BigInt(Math.trunc(value)) : -0x8000000000000000n;
}

export function wordFromDouble(value: number): bigint {
  return value >= 2 ** 63 && value < 2 ** 64 ? BigInt(value) : BigInt.asUintN(64, longFromDouble(value));
}

const powersOfTwo = BigUint64Array.from({ length: 64 }, (_, bit) => 1n << BigInt(bit));

export function shiftWordLeft(value: bigint, count: number): bigint {
  return BigInt.asUintN(64, value * powersOfTwo[count & 63]);
}

export function shiftWordRight(value: bigint, count: number): bigint {
  wideCell[0] = value;
  const low = wideHalves[LOW_HALF];
  const high = wideHalves[1 - LOW_HALF];
  const far = (count & 32) !== 0;
  wideHalves[LOW_HALF] = far ? high >>> count : (low >>> count) | ((high << 1) << ~count);
  wideHalves[1 - LOW_HALF] = far ? 0 : high >>> count;
  return BigInt.asUintN(64, wideCell[0]);
}

// V8 divides in a register only what fits a Long. So a larger Word is halved, divided as a Long, and corrected.
const division = new BigInt64Array(3);
const divisionWords = new BigUint64Array(division.buffer);

/** Divides the first cell by the second. Leaves the remainder in the first and the quotient in the last. */
function divideUnsigned(): void {
  if (division[1] < 0n) {
    division[2] = lessWord(division[0], division[1]) ? 0n : 1n;
  } else {
    const half = BigInt.asIntN(64, BigInt.asUintN(64, divisionWords[0] >> 1n));
    division[2] = BigInt.asIntN(64, BigInt.asIntN(64, half / division[1]) << 1n);
  }
  division[0] = BigInt.asIntN(64, division[0] - BigInt.asIntN(64, division[2] * division[1]));
  if (!lessWord(division[0], division[1])) {
    division[0] = BigInt.asIntN(64, division[0] - division[1]);
    division[2] = BigInt.asIntN(64, division[2] + 1n);
  }
}

function fitLongs(dividend: bigint, divisor: bigint): boolean {
  wideCell[0] = BigInt.asIntN(64, dividend | divisor);
  return wideHalves[1 - LOW_HALF] >= 0;
}

export function divideWords(dividend: bigint, divisor: bigint): bigint {
  division[0] = dividend;
  division[1] = divisor;
  if (fitLongs(division[0], division[1])) division[2] = BigInt.asIntN(64, division[0] / division[1]);
  else divideUnsigned();
  return divisionWords[2];
}

export function remainderOfWords(dividend: bigint, divisor: bigint): bigint {
  division[0] = dividend;
  division[1] = divisor;
  if (fitLongs(division[0], division[1])) division[0] = BigInt.asIntN(64, division[0] % division[1]);
  else divideUnsigned();
  return divisionWords[0];
}
