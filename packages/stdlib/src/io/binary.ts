// Numbers as big-endian bytes.

/** Arrays that are free to be borrowed, by length. A user thread that blocks with one makes the next allocate. */
const spareBytes: (Uint8Array | null)[] = [null, null, null, null, null, null, null, null, null];
const numberView = new DataView(new ArrayBuffer(8));

export function borrowBytes(length: number): Uint8Array {
  const bytes = spareBytes[length] ?? new Uint8Array(length);
  spareBytes[length] = null;
  return bytes;
}

export function returnBytes(bytes: Uint8Array): void {
  spareBytes[bytes.length] = bytes;
}

function storeEight(bytes: Uint8Array): void {
  for (let at = 0; at < 8; at++) bytes[at] = numberView.getUint8(at);
}

function loadEight(bytes: Uint8Array): void {
  for (let at = 0; at < 8; at++) numberView.setUint8(at, bytes[at]);
}

export function floatBits(value: number): number {
  numberView.setFloat32(0, value);
  return numberView.getUint32(0);
}

export function floatFromBits(bits: number): number {
  numberView.setUint32(0, bits);
  return numberView.getFloat32(0);
}

export function putWord(bytes: Uint8Array, value: bigint): void {
  numberView.setBigUint64(0, value);
  storeEight(bytes);
}

export function wordIn(bytes: Uint8Array): bigint {
  loadEight(bytes);
  return numberView.getBigUint64(0);
}

export function putDouble(bytes: Uint8Array, value: number): void {
  numberView.setFloat64(0, value);
  storeEight(bytes);
}

export function doubleIn(bytes: Uint8Array): number {
  loadEight(bytes);
  return numberView.getFloat64(0);
}
