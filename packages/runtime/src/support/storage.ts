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
export function withNumbers<Item>(target: Numbers<Item>, source: Numbers<Item>, count: number): Numbers<Item> {
  if (count > 0) target.set(count === source.length ? source : source.subarray(0, count));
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
