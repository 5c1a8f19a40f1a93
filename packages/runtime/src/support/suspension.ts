// How a plain function waits. It returns at once with `suspension.unwinding` set, and so does each plain caller, after
// saving a generator that will go on from the same place. The first caller that is a generator runs those, the
// outermost first, each of which takes the next. No other code runs in between, so one list serves all user threads.

type Frame = Iterable<void, unknown, void>;

export const suspension = { unwinding: false };
const frames: Frame[] = [];

function* afterPause(code: Frame): Generator<void, unknown, void> {
  yield;
  return yield* code;
}

/** What `yield* code` is in a plain function. */
export function runOrSuspend(code: Frame): unknown {
  const iterator = code[Symbol.iterator]();
  const step = iterator.next();
  if (step.done) return step.value;
  frames.push(afterPause(iterator as typeof iterator & Frame));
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
