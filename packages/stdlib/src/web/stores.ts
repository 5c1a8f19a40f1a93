// The two homes of a KeyValueStore. A value of null removes the key, and a lifetime is in milliseconds.
import { BoundedMap, detached } from "./bounded-map.ts";
import { deno, type Kv, type KvChange, type KvKey } from "./deno.ts";

const inMemory: Map<string, BoundedMap<string>> = new Map();

/** What an entry takes beside its text. */
const entryBytes: number = 160;

export function readMemoryStore(name: string, key: string): string | null {
  return inMemory.get(name)?.get(key)?.value ?? null;
}

export function writeMemoryStore(name: string, key: string, value: string | null, time: number, limit: number): void {
  const store: BoundedMap<string> = inMemory.get(name) ?? new BoundedMap();
  inMemory.set(name, store);
  if (value === null) store.delete(key);
  else store.set(key, detached(value), time, entryBytes + 2 * (key.length + value.length), limit);
}

// Deno KV holds 64 kB under a key, and reads ten keys at one instant, so a value is cut into at most ten pieces.
const pieceLength: number = 30_000;
const pieceCount: number = 10;

interface Piece {
  readonly text: string;
  /** Deno removes an entry only some time after it has expired. */
  readonly expires: number;
}

let opened: Promise<Kv> | undefined;

function database(): Promise<Kv> {
  opened ??= deno().openKv?.() ?? Promise.reject(new Error("A KeyValueStore needs Deno's flag --unstable-kv."));
  return opened;
}

function keysOf(name: string, key: string): KvKey[] {
  return Array.from({ length: pieceCount }, (_: unknown, at: number): KvKey => [name, key, at]);
}

export async function readDenoStore(name: string, key: string): Promise<string | null> {
  const found: { value: unknown }[] = await (await database()).getMany(keysOf(name, key));
  const pieces: Piece[] = found.flatMap(({ value }): Piece[] => (value === null ? [] : [value as Piece]));
  if (pieces.length === 0 || pieces[0].expires <= Date.now()) return null;
  return pieces.map(({ text }: Piece): string => text).join("");
}

export async function writeDenoStore(name: string, key: string, value: string | null, time: number): Promise<void> {
  if (value !== null && value.length > pieceLength * pieceCount) {
    throw new RangeError(`On Deno, a stored value can have at most ${pieceLength * pieceCount} characters.`);
  }
  const change: KvChange = (await database()).atomic();
  const expires: number = Date.now() + time;
  for (const [at, place] of keysOf(name, key).entries()) {
    const text: string | undefined = value?.slice(at * pieceLength, (at + 1) * pieceLength);
    if (text === undefined || (text === "" && at > 0)) change.delete(place);
    else change.set(place, { text, expires } satisfies Piece, Number.isFinite(time) ? { expireIn: time } : {});
  }
  await change.commit();
}
