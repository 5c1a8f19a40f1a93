// What a Storm object holds, as plain data for deep equality. Containers give their items, without their spare room and
// their bookkeeping. They are known by having storage, which no class of a program has.
import { isObjectOrFunction } from "./kinds.ts";

type Storage = ArrayLike<unknown>;
type Members = Record<string, unknown>;

interface Container {
  readonly size: number;
  readonly items?: Storage;
  /** Of a queue. */
  readonly head?: number;
  /** Of a map or a set. */
  readonly keys?: Storage;
  readonly values?: Storage;
  readonly removed: Storage;
  readonly used: number;
  /** Of a StrBuf. */
  readonly pending?: Uint8Array;
  readonly text: string;
}

function isStorage(value: unknown): value is Storage {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** The members of the library's containers that say nothing more than their items do. */
const BOOKKEEPING =
  /^(items|head|departed|moves|keys|values|used|removed|front|slots|mask|shift|entries|text|pending|room|pieces|lastPiece)$/;

/** The optimiser may pack a value of numbers into several slots, and only the name of the class can rule that out. */
const UNPACKED = /^[A-Za-z]+(_(Bool|Byte|Char|Int|Nat|Long|Word|Float|Double|Str))+\d*$/;

type Copier = (value: unknown) => unknown;

/** Undefined if it is no container, or if its items cannot be told from its spare room. */
function itemsOf(object: object, copyOf: Copier): unknown {
  const { size, items, head = 0, keys, values, removed, used, pending, text } = object as Container;
  if (isStorage(pending)) return text + new TextDecoder().decode(pending.subarray(0, used));
  if (size > 0 && [items, keys, values].some(ArrayBuffer.isView) && !UNPACKED.test(object.constructor.name)) {
    return undefined;
  }
  if (isStorage(items)) return Array.from({ length: size }, (_, at) => copyOf(items[(head + at) % items.length]));
  if (!isStorage(keys)) return undefined;
  const live = Array.from({ length: used }, (_, at) => at).filter((at) => size === used || !removed[at]);
  return new Map(live.map((at) => [copyOf(keys[at]), copyOf(values?.[at])]));
}

function contentsOf(object: object, copyOf: Copier): Members {
  const items = itemsOf(object, copyOf);
  // `$mark` is left by `clone`.
  const counts = (name: string): boolean => name !== "$mark" && (items === undefined || !BOOKKEEPING.test(name));
  const members = Object.entries(object).flatMap(([name, value]) => (counts(name) ? [[name, copyOf(value)]] : []));
  return { items, members };
}

export function stateOf(root: object): unknown {
  const copies = new Map<object, Members>();
  const copyOf = (value: unknown): unknown => {
    // Bytes, functions and JavaScript's own containers are compared as they are.
    if (!isObjectOrFunction(value) || Object.prototype.toString.call(value) !== "[object Object]") return value;
    if (!copies.has(value)) copies.set(value, { type: value.constructor });
    return copies.get(value);
  };
  const state = copyOf(root);
  // A Map's iteration takes in what is added meanwhile, so a long list needs no deep stack.
  for (const [object, copy] of copies) Object.assign(copy, contentsOf(object, copyOf));
  return state;
}
