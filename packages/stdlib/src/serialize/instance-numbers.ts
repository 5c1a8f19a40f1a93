/** V8 lets one Map hold no more. */
const MAP_CAPACITY = 16_000_000;

/** Numbers objects from 0, in the order in which they are first seen. */
export class InstanceNumbers {
  count = 0;
  private current = new Map<unknown, number>();
  private readonly full: Map<unknown, number>[] = [];

  numberOf(object: unknown): number {
    let number = this.current.get(object);
    for (let at = 0; number === undefined && at < this.full.length; at++) number = this.full[at].get(object);
    if (number !== undefined) return number;
    if (this.current.size === MAP_CAPACITY) {
      this.full.push(this.current);
      this.current = new Map();
    }
    this.current.set(object, this.count);
    return this.count++;
  }
}
