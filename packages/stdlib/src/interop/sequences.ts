// JavaScript's loops over a Sequence.
import { defineHidden } from "./classes.ts";
import { isThenable } from "./kinds.ts";

/** Runs an iterator function as far as its next value, or closes it. The list is empty once it has ended. */
type Step = (closing: boolean) => unknown[] | PromiseLike<unknown[]>;

function* values(step: Step): Generator<unknown, void> {
  try {
    for (let list = step(false) as unknown[]; list.length > 0; list = step(false) as unknown[]) yield list[0];
  } finally {
    step(true);
  }
}

async function* awaitedValues(step: Step): AsyncGenerator<unknown, void> {
  try {
    for (let list = await step(false); list.length > 0; list = await step(false)) yield list[0];
  } finally {
    await step(true);
  }
}

export function makeIterable(handle: object, start: () => Step): object {
  defineHidden(handle, Symbol.iterator, () => {
    // Closing a run that has not begun does nothing, but shows whether its steps give Promises.
    if (isThenable(start()(true))) throw new TypeError("this Sequence can block, so it needs 'for await'");
    return values(start());
  });
  defineHidden(handle, Symbol.asyncIterator, () => awaitedValues(start()));
  return handle;
}
