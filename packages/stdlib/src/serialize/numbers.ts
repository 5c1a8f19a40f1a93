const scratch: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Four of the bytes of a Double: the high ones at offset 0, and the low ones at 4. */
export function storedDoubleHalf(number: number, offset: number): number {
  scratch.setFloat64(0, number);
  return scratch.getUint32(offset);
}

export function loadedDouble(high: number, low: number): number {
  scratch.setUint32(0, high);
  scratch.setUint32(4, low);
  return scratch.getFloat64(0);
}
