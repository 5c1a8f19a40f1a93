// Between Promises and user threads.
import { expectCallbacks } from "./embedding.ts";
import { park, runAtOnce, runningThread, type UserThread, wake } from "./scheduler.ts";

let onPending: ((change: number) => void) | undefined;

/** Has `listener` told whenever a call from JavaScript begins or ends. */
export function watchPending(listener: (change: number) => void): void {
  onPending = listener;
}

/** Makes a function that can block into one that gives a Promise. Each call is a user thread. */
export function promising<Args extends unknown[], Result>(
  blocking: (...args: Args) => UserThread<Result>,
): (...args: Args) => Promise<Result> {
  function* settle(args: Args, resolve: (result: Result) => void, reject: (error: unknown) => void): UserThread<void> {
    onPending?.(1);
    try {
      resolve(yield* blocking(...args));
    } catch (error) {
      reject(error);
    }
    onPending?.(-1);
  }
  return (...args) => new Promise((resolve, reject) => runAtOnce(settle(args, resolve, reject)));
}

export function* awaitPromise(promise: unknown): UserThread<PromiseSettledResult<unknown>> {
  const thread = runningThread();
  let settled: PromiseSettledResult<unknown> | undefined;
  expectCallbacks();
  Promise.allSettled([promise]).then(([result]) => {
    settled = result;
    wake(thread);
  });
  yield* park("a Promise");
  return settled as PromiseSettledResult<unknown>;
}
