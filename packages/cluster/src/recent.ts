/** Keeps what was used last, up to a total weight. The newest entry stays whatever it weighs. */
export class Recent<Value> {
  private readonly entries = new Map<string, { readonly value: Value; readonly weight: number }>();
  private weight = 0;

  constructor(private readonly capacity: number) {}

  get(key: string): Value | undefined {
    const entry = this.entries.get(key);
    if (entry && this.entries.delete(key)) this.entries.set(key, entry);
    return entry?.value;
  }

  /** Gives the keys that had to go. */
  set(key: string, value: Value, weight = 1): string[] {
    this.delete(key);
    const dropped: string[] = [];
    for (const oldest of this.entries.keys()) {
      if (this.weight + weight <= this.capacity) break;
      this.delete(oldest);
      dropped.push(oldest);
    }
    this.entries.set(key, { value, weight });
    this.weight += weight;
    return dropped;
  }

  delete(key: string): void {
    this.weight -= this.entries.get(key)?.weight ?? 0;
    this.entries.delete(key);
  }
}
