// Who does which turns of a job. The caller takes them from the front and the workers from the back, until they meet.

export type Stretch = readonly [from: number, to: number];

export class Claims {
  /** The two ends are one word, so that taking needs no lock. */
  readonly ends: BigUint64Array;

  constructor(ends: BigUint64Array) {
    this.ends = ends;
  }

  static open(front: number, back: number): Claims {
    const ends = new BigUint64Array(new SharedArrayBuffer(8));
    ends[0] = join(front, back);
    return new Claims(ends);
  }

  /** How many turns nobody has taken. */
  left(): number {
    const [front, back] = split(Atomics.load(this.ends, 0));
    return back - front;
  }

  /** Takes what is free before `end`. Gives where the caller's turns now end. */
  takeUpTo(end: number): number {
    return this.change(([front, back]) => [Math.max(front, Math.min(end, back)), back])[1][0];
  }

  /** Nothing if all are taken. */
  takeLast(count: number): Stretch | undefined {
    const [[, to], [, from]] = this.change(([front, back]) => [front, Math.max(front, back - count)]);
    return from < to ? [from, to] : undefined;
  }

  /** Leaves the workers nothing more. */
  close(): void {
    this.takeUpTo(Number.POSITIVE_INFINITY);
  }

  private change(next: (ends: Stretch) => Stretch): [before: Stretch, after: Stretch] {
    for (;;) {
      const word = Atomics.load(this.ends, 0);
      const before = split(word);
      const after = next(before);
      if (Atomics.compareExchange(this.ends, 0, word, join(...after)) === word) return [before, after];
    }
  }
}

function join(front: number, back: number): bigint {
  return (BigInt(front) << 32n) | BigInt(back);
}

function split(word: bigint): Stretch {
  return [Number(word >> 32n), Number(word & 0xffffffffn)];
}

/** Chooses how many turns to take at a time, so that a stretch takes about `target` microseconds. */
export class Stride {
  private size = 1;
  private readonly target: number;

  constructor(target: number) {
    this.target = target;
  }

  /** A small share of what is left, since later turns may be far longer than those measured. */
  next(left: number, shares: number): number {
    return Math.max(1, Math.min(this.size, Math.floor(left / shares)));
  }

  learn(turns: number, microseconds: number): void {
    const fitting = (turns * this.target) / Math.max(1, microseconds);
    this.size = Math.max(1, Math.floor(Math.min(fitting, turns * 4)));
  }
}
