/** Slots for objects. Storing in the first makes V8 settle on one kind of array for all of them. */
export function newSlots(capacity: number): unknown[] {
  const slots = new Array(capacity);
  if (capacity > 0) slots[0] = null;
  return slots;
}

export function resizedSlots(slots: readonly unknown[], capacity: number, count: number): unknown[] {
  const resized = newSlots(capacity);
  for (let index = 0; index < count; index++) resized[index] = slots[index];
  return resized;
}

// V8 keeps a typed array of up to 64 bytes in its own heap. A larger one needs memory from outside, which takes
// up to a hundred times as long, so those of middling size are cut from a shared buffer (benchmarks: closures,
// network). Small ones have smaller buffers, because one survivor keeps the whole buffer alive.
const LARGEST_IN_HEAP = 64;
const LARGEST_SMALL = 1024;
const LARGEST_POOLED = 16384;
const smallPool = { buffer: new ArrayBuffer(0), size: 16384, used: 16384 };
const largePool = { buffer: new ArrayBuffer(0), size: 131072, used: 131072 };

/** Generated code indexes with signed 32-bit numbers. */
const MOST_SLOTS = 2 ** 31 - 1;

/** The pool whose last `length` items have just been set aside, if an array of this size belongs in one. */
function reserve(length: number, itemSize: number): typeof smallPool | undefined {
  if (length > MOST_SLOTS) throw new RangeError("Invalid typed array length");
  const bytes = length * itemSize;
  if (bytes <= LARGEST_IN_HEAP || bytes > LARGEST_POOLED) return undefined;
  const pool = bytes <= LARGEST_SMALL ? smallPool : largePool;
  pool.used = (pool.used + 7) & ~7;
  if (pool.used + bytes > pool.size) {
    pool.buffer = new ArrayBuffer(pool.size);
    pool.used = 0;
  }
  pool.used += bytes;
  return pool;
}

export function newUint8Array(length: number): Uint8Array {
  const pool = reserve(length, 1);
  return pool ? new Uint8Array(pool.buffer, pool.used - length, length) : new Uint8Array(length);
}

export function newInt32Array(length: number): Int32Array {
  const pool = reserve(length, 4);
  return pool ? new Int32Array(pool.buffer, pool.used - length * 4, length) : new Int32Array(length);
}

export function newUint32Array(length: number): Uint32Array {
  const pool = reserve(length, 4);
  return pool ? new Uint32Array(pool.buffer, pool.used - length * 4, length) : new Uint32Array(length);
}

export function newFloat32Array(length: number): Float32Array {
  const pool = reserve(length, 4);
  return pool ? new Float32Array(pool.buffer, pool.used - length * 4, length) : new Float32Array(length);
}

export function newFloat64Array(length: number): Float64Array {
  const pool = reserve(length, 8);
  return pool ? new Float64Array(pool.buffer, pool.used - length * 8, length) : new Float64Array(length);
}

export function newBigInt64Array(length: number): BigInt64Array {
  const pool = reserve(length, 8);
  return pool ? new BigInt64Array(pool.buffer, pool.used - length * 8, length) : new BigInt64Array(length);
}

export function newBigUint64Array(length: number): BigUint64Array {
  const pool = reserve(length, 8);
  return pool ? new BigUint64Array(pool.buffer, pool.used - length * 8, length) : new BigUint64Array(length);
}

interface Numbers<Item> {
  [index: number]: Item;
  readonly length: number;
  readonly byteLength: number;
  set(source: ArrayLike<Item>): void;
  subarray(start: number, end: number): Numbers<Item>;
}

/** Fills the start of a new typed array from an old one. */
export function withNumbers<Item>(source: Numbers<Item>, target: Numbers<Item>, count: number): Numbers<Item> {
  if (count === 0) return target;
  if (count === source.length) {
    target.set(source);
  } else if (source.byteLength > LARGEST_IN_HEAP) {
    target.set(source.subarray(0, count));
  } else {
    // `subarray` would move the source out of V8's heap.
    for (let index = 0; index < count; index++) target[index] = source[index];
  }
  return target;
}

function emptySlots(): unknown[] {
  const slots = newSlots(1);
  slots.length = 0;
  return slots;
}

export const noSlots: unknown[] = emptySlots();
export const noUint8Array: Uint8Array = new Uint8Array(0);
export const noInt32Array: Int32Array = new Int32Array(0);
export const noUint32Array: Uint32Array = new Uint32Array(0);
export const noFloat32Array: Float32Array = new Float32Array(0);
export const noFloat64Array: Float64Array = new Float64Array(0);
export const noBigInt64Array: BigInt64Array = new BigInt64Array(0);
export const noBigUint64Array: BigUint64Array = new BigUint64Array(0);
