// How a plain function waits. It returns at once with `suspension.unwinding` set, and so does each plain caller, after
// saving a generator that will go on from the same place. The first caller that is a generator runs those, the
// outermost first, each of which takes the next. No other code runs in between, so one list serves all user threads.

type Frame = Iterable<void, unknown, void>;

export const suspension = { unwinding: false };
const frames: Frame[] = [];

const paused = { done: false, value: undefined } as const;

/** Code that has paused already. Its first step only says so. */
class Paused {
  private hasSaidSo = false;

  constructor(private readonly code: Iterator<void, unknown, void>) {}

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<void> {
    if (this.hasSaidSo) return this.code.next();
    this.hasSaidSo = true;
    return paused;
  }

  throw(error: unknown): IteratorResult<void> {
    if (!this.code.throw) throw error;
    return this.code.throw(error);
  }
}

/** What `yield* code` is in a plain function. */
export function runOrSuspend(code: Frame): unknown {
  const iterator = code[Symbol.iterator]();
  const step = iterator.next();
  if (step.done) return step.value;
  frames.push(new Paused(iterator));
  suspension.unwinding = true;
  return undefined;
}

export function saveFrame(frame: Frame): void {
  frames.push(frame);
}

/** To be delegated to at once. */
export function takeFrame(): Frame {
  suspension.unwinding = false;
  return frames.pop() as Frame;
}
