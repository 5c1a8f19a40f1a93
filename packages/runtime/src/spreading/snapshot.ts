// A job's data as bytes. A result may refer to the objects of that snapshot, and the caller then gets its own back.
import { deserialize, monotonicMicroseconds, serialize } from "../host.ts";
import { Packer, shapeNumberOf, unpackAll } from "../threads/parcel.ts";
import type { Parcel } from "../threads/protocol.ts";
import { currentThread } from "../threads/thread-ref.ts";

/**
 * What the compiler says of a piece: the classes of the function objects that it must not call, and the globals it
 * reads.
 */
export type Surroundings = [impure: number[], ...globals: unknown[]];

/** What a worker is given. The twins are the arrays whose elements the piece changes. */
export type Contents = [piece: object, surroundings: Surroundings, twins: object[], threadId: number];

/** The keys from zero up are the numbers of the snapshot's objects. */
const Key = { forbidden: -1, thread: -2, residence: -3 } as const;

/** About what it takes to copy a typed array, on both sides together. */
const bytesPerMicrosecond = 1000;
const microsecondsPerArray = 3;

/** Takes only what can be copied without anyone noticing. */
class PlainPacker extends Packer {
  private readonly known: ReadonlyMap<object, number> | undefined;

  constructor(known?: ReadonlyMap<object, number>) {
    super();
    this.known = known;
  }

  protected override pack(object: object, number: number): void {
    const key =
      object === currentThread
        ? Key.thread
        : object === currentThread.residence
          ? Key.residence
          : this.known?.get(object);
    if (key !== undefined) return this.writeGiven(key);
    const shape = shapeNumberOf(object);
    if (shape !== undefined) return this.write(number, shape, Object.values(object));
    const isPlain =
      Array.isArray(object) || ArrayBuffer.isView(object) || object instanceof Map || object.constructor === Object;
    if (!isPlain) throw new Error(`a ${object.constructor.name} cannot be copied`);
    super.pack(object, number);
  }
}

/** The arrays that a loop changes. Its turns are independent only if it reaches them in no other way. */
export class Targets {
  readonly twins: object[] = [];
  readonly arrays: object[] = [];
  /** The twins whose elements are only assigned. */
  readonly unread: object[] = [];
  /** The storage of each twin whose rows change, and how much of it is in use. */
  readonly tables = new Map<object, number>();
}

class SnapshotPacker extends PlainPacker {
  private readonly targets: Targets;
  private readonly impure: ReadonlySet<unknown>;
  private readonly rows: ReadonlySet<unknown>;
  private readonly unreadStorage: ReadonlySet<unknown>;
  /** What a second way to each target leads to. */
  private readonly standIns = new Map<unknown, object>();
  private deadline: number;
  private holder: object | undefined;

  constructor(targets: Targets, impure: readonly number[], budget: number) {
    super();
    const rows = [...targets.tables].flatMap(([storage, count]) => (storage as object[]).slice(0, count));
    this.targets = targets;
    this.impure = new Set(impure);
    this.rows = new Set(rows);
    this.unreadStorage = new Set(targets.unread.flatMap((twin) => Object.values(twin).filter(ArrayBuffer.isView)));
    this.deadline = monotonicMicroseconds() + budget;
    for (const array of targets.arrays) this.standIns.set(array, new StandIn(array));
    if (new Set([...rows, ...targets.arrays]).size < rows.length + targets.arrays.length)
      throw new Error("targets overlap");
  }

  protected override pack(object: object, number: number): void {
    if (object instanceof StandIn) return this.writeGiven(Key.forbidden);
    if (this.impure.has((object as { $class?: number }).$class)) throw new Error("a function object has effects");
    if (this.unreadStorage.has(object)) return this.writeZeros(object as Uint8Array);
    const size = ArrayBuffer.isView(object) ? object.byteLength : 0;
    if (size > 0) this.deadline -= microsecondsPerArray + size / bytesPerMicrosecond;
    if ((size > 4096 || (number & 31) === 31) && monotonicMicroseconds() > this.deadline) throw new TooLarge();
    this.holder = object;
    super.pack(object, number);
  }

  protected override write(number: number, tag: number, parts: readonly unknown[]): void {
    const { holder, targets, standIns, rows } = this;
    const isOwner = holder === targets.twins || targets.tables.has(holder as object);
    if (isOwner || standIns.size === 0) return super.write(number, tag, parts);
    if (parts.some((part) => rows.has(part))) throw new Error("a row is shared");
    super.write(
      number,
      tag,
      parts.map((part) => standIns.get(part) ?? part),
    );
  }
}

class StandIn {
  readonly target: object;

  constructor(target: object) {
    this.target = target;
  }
}

/** Copying would take more time than spreading could save. */
export class TooLarge extends Error {}

/** Any use of it fails the stretch, which the caller then does itself. */
function forbiddenObject(): object {
  const refuse = (): never => {
    throw new Error("the turns are not independent");
  };
  return new Proxy({}, { get: refuse, set: refuse });
}

function objectsOf(bytes: Uint8Array, known: readonly object[]): object[] {
  const parcel = deserialize(bytes) as Parcel;
  const [items] = parcel;
  // Typed arrays come as views of `bytes`, which other workers share.
  for (let at = 0; at < items.length; at++) {
    if (ArrayBuffer.isView(items[at])) items[at] = Uint8Array.prototype.slice.call(items[at]);
  }
  return unpackAll(parcel, (key) => {
    if (key === Key.forbidden) return forbiddenObject();
    return key === Key.thread ? currentThread : key === Key.residence ? currentThread.residence : known[key];
  });
}

/** The caller's side. It throws if the data cannot be copied, or not within `budget` microseconds. */
export class Snapshot {
  readonly bytes: Uint8Array;
  private readonly objects: object[];

  constructor(piece: object, surroundings: Surroundings, targets: Targets, budget: number) {
    const packer = new SnapshotPacker(targets, surroundings[0], budget);
    const contents: Contents = [piece, surroundings, targets.twins, currentThread.id];
    const bytes = serialize(packer.packAll(contents));
    this.bytes = new Uint8Array(new SharedArrayBuffer(bytes.length));
    this.bytes.set(bytes);
    this.objects = [...packer.numbers.keys()].map((object) => (object instanceof StandIn ? object.target : object));
  }

  readResult(bytes: Uint8Array): unknown[] {
    return objectsOf(bytes, this.objects)[0] as unknown[];
  }
}

/** A worker's side. */
export class OpenSnapshot {
  readonly contents: Contents;
  private readonly objects: object[];
  private numbers: Map<object, number> | undefined;

  constructor(bytes: Uint8Array) {
    this.objects = objectsOf(bytes, []);
    this.contents = this.objects[0] as Contents;
  }

  writeResult(parts: object): Uint8Array {
    this.numbers ??= new Map(this.objects.map((object, number) => [object, number]));
    return serialize(new PlainPacker(this.numbers).packAll(parts));
  }
}
