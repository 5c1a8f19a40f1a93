// What kind of value JavaScript has given. These tests also hold for objects from another realm, such as a test's.

export function isObjectOrFunction(given: unknown): given is object {
  return typeof given === "function" || (typeof given === "object" && given !== null);
}

export function isBuiltIn(given: unknown, name: string): boolean {
  return isObjectOrFunction(given) && (given as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === name;
}

export function isList(given: unknown): boolean {
  return Array.isArray(given) || (ArrayBuffer.isView(given) && "length" in given);
}

export function isError(given: unknown): given is Error {
  return given instanceof Error || Object.prototype.toString.call(given) === "[object Error]";
}

export function isThenable(given: unknown): boolean {
  return isObjectOrFunction(given) && typeof (given as PromiseLike<unknown>).then === "function";
}

export function isOneCharacter(given: unknown): boolean {
  return typeof given === "string" && given.length === ((given.codePointAt(0) ?? 0) > 0xffff ? 2 : 1);
}

export function isEnumElement(given: number, numbers: readonly number[], bitmask: boolean): boolean {
  return bitmask ? numbers.reduce((rest, bits) => rest & ~bits, given) === 0 : numbers.includes(given);
}

export function setPresentMember(record: Record<string, unknown>, name: string, value: unknown): void {
  if (value === null) return;
  if (name !== "__proto__") record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
}
