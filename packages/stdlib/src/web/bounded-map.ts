export interface Entry<Value> {
  readonly key: string;
  value: Value;
  /** On the clock of `performance.now`. */
  readonly expires: number;
  readonly weight: number;
  older: Entry<Value> | null;
  newer: Entry<Value> | null;
}

/** A part of a long string keeps all of that alive, unless it is copied. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}

/** A map whose entries expire, and which drops those that were used longest ago to stay under a total weight. */
export class BoundedMap<Value> {
  private readonly entries: Map<string, Entry<Value>> = new Map();
  private oldest: Entry<Value> | null = null;
  private newest: Entry<Value> | null = null;
  private weight: number = 0;

  get size(): number {
    return this.entries.size;
  }

  get(key: string): Entry<Value> | undefined {
    const entry: Entry<Value> | undefined = this.entries.get(key);
    if (entry === undefined) return undefined;
    if (entry.expires <= performance.now()) return void this.delete(key);
    this.unlink(entry);
    this.append(entry);
    return entry;
  }

  /** An entry that is over the limit by itself is not kept, and displaces no other. */
  set(key: string, value: Value, lifetime: number, weight: number, limit: number): Entry<Value> {
    const now: number = performance.now();
    const entry: Entry<Value> = {
      key: detached(key),
      value,
      expires: now + lifetime,
      weight,
      older: null,
      newer: null,
    };
    this.delete(key);
    if (weight > limit) return entry;
    while (this.oldest && (this.weight + weight > limit || this.oldest.expires <= now)) this.delete(this.oldest.key);
    this.entries.set(entry.key, entry);
    this.weight += weight;
    this.append(entry);
    return entry;
  }

  delete(key: string): void {
    const entry: Entry<Value> | undefined = this.entries.get(key);
    if (entry === undefined) return;
    this.entries.delete(key);
    this.weight -= entry.weight;
    this.unlink(entry);
  }

  private unlink({ older, newer }: Entry<Value>): void {
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
  }

  private append(entry: Entry<Value>): void {
    entry.older = this.newest;
    entry.newer = null;
    if (this.newest) this.newest.newer = entry;
    else this.oldest = entry;
    this.newest = entry;
  }
}
