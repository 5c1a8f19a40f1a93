// Between Promises and user threads.
import { expectCallbacks } from "./embedding.ts";
import { park, runAtOnce, runningThread, type UserThread, wake } from "./scheduler.ts";

let onPending: ((change: number) => void) | undefined;

/** Has `listener` told whenever a call from JavaScript begins or ends. */
export function watchPending(listener: (change: number) => void): void {
  onPending = listener;
}

interface Promising<Args extends unknown[], Result> {
  (...args: Args): Promise<Result>;
  /** The same, but it answers at once if it has not had to wait. */
  unlessWaiting(...args: Args): Result | Promise<Result>;
}

/** Makes a function that can block into one that gives a Promise. Each call is a user thread. */
export function promising<Args extends unknown[], Result>(
  blocking: (...args: Args) => UserThread<Result>,
): Promising<Args, Result> {
  function* settle(args: Args, resolve: (result: Result) => void, reject: (error: unknown) => void): UserThread<void> {
    onPending?.(1);
    try {
      resolve(yield* blocking(...args));
    } catch (error) {
      reject(error);
    }
    onPending?.(-1);
  }
  function unlessWaiting(...args: Args): Result | Promise<Result> {
    let answer: (() => Result) | undefined;
    let resolve = (result: Result): void => {
      answer = () => result;
    };
    let reject = (error: unknown): void => {
      answer = () => {
        throw error;
      };
    };
    runAtOnce(
      settle(
        args,
        (result) => resolve(result),
        (error) => reject(error),
      ),
    );
    if (answer) return answer();
    return new Promise((...ends) => {
      [resolve, reject] = ends;
    });
  }
  const always = (...args: Args): Promise<Result> =>
    new Promise((resolve, reject) => runAtOnce(settle(args, resolve, reject)));
  return Object.assign(always, { unlessWaiting });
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
