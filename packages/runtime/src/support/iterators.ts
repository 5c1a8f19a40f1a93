// An iterator function is a generator that yields true for each value. Any other yield is a wait of its user thread.

type Run = [generator: Generator<boolean | undefined, void, void>, closing: boolean];

let handing = false;
const given = { done: false, value: true } as const;
const taken = { done: true, value: undefined } as const;
const handOver: Iterable<boolean, void, void> & Iterator<boolean, void, void> = {
  [Symbol.iterator]: () => handOver,
  next() {
    const step = handing ? given : taken;
    handing = false;
    return step;
  },
};

/** To be delegated to at once. */
export function handOut(): Iterable<boolean, void, void> {
  handing = true;
  return handOver;
}

/** Runs as far as the next value, and tells whether there was one. Closing runs only the pending cleanups. */
export function resumeNow([generator, closing]: Run): boolean {
  return !(closing ? generator.return() : generator.next()).done;
}

export function* resumeWaiting([generator, closing]: Run): Generator<void, boolean, void> {
  for (let step = closing ? generator.return() : generator.next(); !step.done; step = generator.next()) {
    if (step.value === true) return true;
    yield;
  }
  return false;
}
