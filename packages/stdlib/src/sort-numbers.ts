type Integers = Int32Array | Uint32Array;
type Numbers = Integers | Uint8Array | Float32Array | Float64Array | BigInt64Array | BigUint64Array;

// Up to this count, insertion beats the fixed cost of calling the engine's sort.
const insertionLimit: number = 16;

// From this count on, three passes over the items beat comparing them.
const radixThreshold: number = 512;
const digitBits: number = 11;
const digitValues: number = 2048;

/** Sorts the first `count` items, unless they are so few that the caller does it faster. Tells whether it did. */
export function sortTypedArray(items: Numbers, count: number): boolean {
  if (count <= insertionLimit) return false;
  (count === items.length ? items : items.subarray(0, count)).sort();
  return true;
}

/** Like `sortTypedArray`, with a radix sort for long arrays. */
export function sortIntegers(items: Integers, count: number): boolean {
  if (count < radixThreshold) return sortTypedArray(items, count);

  // Both kinds go through one view, so that the loops see one type. Flipping the sign bit orders signed items.
  const bits: Int32Array = new Int32Array(items.buffer, items.byteOffset, count);
  const flip: number = items instanceof Int32Array ? 1 << 31 : 0;
  let from: Int32Array = bits;
  let to: Int32Array = new Int32Array(count);
  const starts: Int32Array = new Int32Array(digitValues);
  for (let shift: number = 0; shift < 32; shift += digitBits) {
    countDigits(from, flip, shift, starts);
    if (!turnIntoStarts(starts, count)) continue;
    distribute(from, to, flip, shift, starts);
    [from, to] = [to, from];
  }
  if (from !== bits) bits.set(from);
  return true;
}

function countDigits(items: Int32Array, flip: number, shift: number, counts: Int32Array): void {
  counts.fill(0);
  for (let i: number = 0; i < items.length; i++) {
    const digit: number = (((items[i] as number) ^ flip) >>> shift) & (digitValues - 1);
    counts[digit] = (counts[digit] as number) + 1;
  }
}

/** Replaces each digit's count with the index of its first item. False if all items share a digit. */
function turnIntoStarts(counts: Int32Array, total: number): boolean {
  let start: number = 0;
  for (let digit: number = 0; digit < digitValues; digit++) {
    const count: number = counts[digit] as number;
    if (count === total) return false;
    counts[digit] = start;
    start += count;
  }
  return true;
}

function distribute(from: Int32Array, to: Int32Array, flip: number, shift: number, starts: Int32Array): void {
  for (let i: number = 0; i < from.length; i++) {
    const item: number = from[i] as number;
    const digit: number = ((item ^ flip) >>> shift) & (digitValues - 1);
    const index: number = starts[digit] as number;
    to[index] = item;
    starts[digit] = index + 1;
  }
}
