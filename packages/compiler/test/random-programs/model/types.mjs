// The types of a generated program. Each exists once, so they are compared by identity.

let typeCount = 0;

export class Type {
  /** The types that have this one as their newest part. They go when it does. */
  #composites = new Map();

  /** `parts` are the type arguments. */
  constructor(kind, name, details = {}) {
    Object.assign(this, { kind, name, number: typeCount++, parts: [], base: undefined }, details);
  }

  static composite(kind, name, parts) {
    const known = parts.reduce((newest, part) => (part.number > newest.number ? part : newest)).#composites;
    const key = `${name} ${parts.map((part) => part.number)}`;
    if (!known.has(key)) known.set(key, new Type(kind, name, { parts }));
    return known.get(key);
  }

  /** What a container or a Maybe holds. For a map, that is its values. */
  get item() {
    return this.parts.at(-1);
  }

  /** The type and its bases, the root first. */
  get lineage() {
    return [...(this.base?.lineage ?? []), this];
  }

  get allFields() {
    return this.lineage.flatMap((part) => part.fields ?? []);
  }

  inherits(ancestor) {
    return this.lineage.includes(ancestor);
  }

  /** The nearest member function of that name. */
  method(name) {
    return this.methods?.find((method) => method.name === name) ?? this.base?.method(name);
  }
}

const integer = (name, bits, signed, suffix) => new Type("integer", name, { bits, signed, suffix });

export const Byte = integer("Byte", 8, false, "b");
export const Int = integer("Int", 32, true, "");
export const Nat = integer("Nat", 32, false, "n");
export const Long = integer("Long", 64, true, "l");
export const Word = integer("Word", 64, false, "w");
export const Float = new Type("real", "Float", { suffix: "f" });
export const Double = new Type("real", "Double", { suffix: "d" });
export const Bool = new Type("bool", "Bool");
export const Char = new Type("char", "Char");
export const Str = new Type("text", "Str");
export const Void = new Type("void", "void");
export const Variant = new Type("variant", "Variant");
export const StrBuf = new Type("buffer", "StrBuf");
export const Indent = new Type("indent", "Indent");
export const Lock = new Type("lock", "Lock");
export const Guard = new Type("guard", "Lock:Guard");
export const Thread = new Type("thread", "Thread");

const libraryError = (name, base) => new Type("error", name, { base });

export const Exception = libraryError("Exception");
export const ArrayError = libraryError("ArrayError", Exception);
export const MapError = libraryError("MapError", Exception);
export const QueueError = libraryError("QueueError", Exception);
export const PQueueError = libraryError("PQueueError", Exception);
export const DivisionByZero = libraryError("DivisionByZero", Exception);

export const maybeOf = (item) => Type.composite("maybe", "Maybe", [item]);
export const arrayOf = (item) => Type.composite("array", "Array", [item]);
export const queueOf = (item) => Type.composite("queue", "Queue", [item]);
export const priorityQueueOf = (item) => Type.composite("priorityQueue", "PQueue", [item]);
export const mapOf = (key, item) => Type.composite("map", "Map", [key, item]);
export const refMapOf = (key, item) => Type.composite("map", "RefMap", [key, item]);
export const setOf = (key) => Type.composite("set", "Set", [key]);
export const refSetOf = (key) => Type.composite("set", "RefSet", [key]);
export const functionOf = (result, params) => Type.composite("function", "Fn", [result, ...params]);
export const futureOf = (result) => Type.composite("future", "Future", [result]);
export const sequenceOf = (item) => Type.composite("sequence", "Sequence", [item]);

const kinds =
  (...listed) =>
  (type) =>
    listed.includes(type.kind);

export const isNumber = kinds("integer", "real");
export const isScalar = kinds("integer", "real", "bool", "char", "text", "enum");
export const isContainer = kinds("array", "queue", "priorityQueue", "map", "set");
export const isObject = kinds("class", "actor");
export const hasMembers = kinds("class", "actor", "value");

/** The conversions between numbers that need not be written. */
export const widenings = [
  [Byte, Nat],
  [Byte, Word],
  [Nat, Word],
  [Int, Long],
  [Float, Double],
];

/** Whether a variable of this type holds a lock. */
export function holdsGuard(type) {
  if (type.kind === "maybe") return holdsGuard(type.item);
  return type === Guard || (type.kind === "value" && type.allFields.some((field) => holdsGuard(field.type)));
}

export function isPrintable(type) {
  if (type.kind === "priorityQueue") return false;
  if (type.kind === "maybe" || isContainer(type)) return type.parts.every(isPrintable);
  return isScalar(type) || type === Variant || type.kind === "value" || type.kind === "class";
}

export function isSerializable(type) {
  if (["maybe", "array", "map", "set"].includes(type.kind)) return type.parts.every(isSerializable);
  return (isScalar(type) && type !== Char) || type.serializable === true;
}

/** Whether `T()` compiles, on Storm too. */
export function hasDefault(type) {
  return !["function", "future", "sequence", "guard", "enum"].includes(type.kind) && !type.abstract;
}
