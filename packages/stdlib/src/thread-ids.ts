// Zero is the thread on which `main` starts.
let lastThreadId: number = 0;

/** The identity of a new Thread. */
export function nextThreadId(): number {
  return ++lastThreadId;
}
