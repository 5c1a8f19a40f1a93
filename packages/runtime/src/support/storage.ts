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

interface Numbers<Item> {
  [index: number]: Item;
  readonly length: number;
  set(source: ArrayLike<Item>): void;
  subarray(start: number, end: number): Numbers<Item>;
}

/** Fills the start of a new typed array from an old one. */
export function withNumbers<Item>(source: Numbers<Item>, target: Numbers<Item>, count: number): Numbers<Item> {
  if (count > 0) target.set(count === source.length ? source : source.subarray(0, count));
  return target;
}

// V8 keeps a typed array of up to 64 bytes in its own heap. Any larger one needs a buffer from malloc, which
// costs several times as much, so those of middling size share one. Its bytes are never handed out twice.
const LARGEST_IN_HEAP = 64;
const LARGEST_POOLED = 2048;
const POOL_SIZE = 8192;
let pool: ArrayBuffer | undefined;
let poolUsed = POOL_SIZE;

function isPooled(bytes: number): boolean {
  return bytes > LARGEST_IN_HEAP && bytes <= LARGEST_POOLED;
}

function newView<View>(
  kind: new (buffer: ArrayBuffer, offset: number, length: number) => View,
  length: number,
  bytes: number,
): View {
  if (!pool || poolUsed + bytes > POOL_SIZE) {
    pool = new ArrayBuffer(POOL_SIZE);
    poolUsed = 0;
  }
  const offset = poolUsed;
  poolUsed += (bytes + 7) & ~7;
  return new kind(pool, offset, length);
}

export function newUint8Array(length: number): Uint8Array {
  return isPooled(length) ? newView(Uint8Array, length, length) : new Uint8Array(length);
}

export function newInt32Array(length: number): Int32Array {
  return isPooled(length * 4) ? newView(Int32Array, length, length * 4) : new Int32Array(length);
}

export function newUint32Array(length: number): Uint32Array {
  return isPooled(length * 4) ? newView(Uint32Array, length, length * 4) : new Uint32Array(length);
}

export function newFloat32Array(length: number): Float32Array {
  return isPooled(length * 4) ? newView(Float32Array, length, length * 4) : new Float32Array(length);
}

export function newFloat64Array(length: number): Float64Array {
  return isPooled(length * 8) ? newView(Float64Array, length, length * 8) : new Float64Array(length);
}

export function newBigInt64Array(length: number): BigInt64Array {
  return isPooled(length * 8) ? newView(BigInt64Array, length, length * 8) : new BigInt64Array(length);
}

export function newBigUint64Array(length: number): BigUint64Array {
  return isPooled(length * 8) ? newView(BigUint64Array, length, length * 8) : new BigUint64Array(length);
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
