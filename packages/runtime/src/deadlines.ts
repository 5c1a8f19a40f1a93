interface Waiting<T> {
  readonly deadline: number;
  readonly arrival: number;
  readonly item: T;
}

function isBefore<T>(a: Waiting<T>, b: Waiting<T>): boolean {
  return a.deadline < b.deadline || (a.deadline === b.deadline && a.arrival < b.arrival);
}

/** A binary heap that gives items back by deadline, and in order of arrival where deadlines are equal. */
export class Deadlines<T> {
  private readonly heap: Waiting<T>[] = [];
  private arrivals = 0;

  earliest(): number | undefined {
    return this.heap.length === 0 ? undefined : this.heap[0].deadline;
  }

  add(deadline: number, item: T): void {
    const added = { deadline, arrival: this.arrivals++, item };
    let at = this.heap.length;
    for (; at > 0 && isBefore(added, this.heap[(at - 1) >> 1]); at = (at - 1) >> 1) {
      this.heap[at] = this.heap[(at - 1) >> 1];
    }
    this.heap[at] = added;
  }

  takeDue(now: number): T | undefined {
    const heap = this.heap;
    if (heap.length === 0 || heap[0].deadline > now) return undefined;
    const first = heap[0];
    const last = heap.pop() as Waiting<T>;
    if (last === first) return first.item;
    let at = 0;
    for (let child = 1; child < heap.length; child = at * 2 + 1) {
      if (child + 1 < heap.length && isBefore(heap[child + 1], heap[child])) child++;
      if (!isBefore(heap[child], last)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    return first.item;
  }
}
