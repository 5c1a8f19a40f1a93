// When the process exits, Node stops its workers wherever they are. An addon that is stopped in the midst of a call
// may throw in C++, which aborts the process. So each OS thread has a gate before such calls, and the exit closes it.

/** One shared cell. */
export type Gate = Int32Array;

const INSIDE = 1;
const CLOSED = 2;

/** Undefined on a thread that nothing stops from outside. */
let own: Gate | undefined;

export function newGate(): Gate {
  return new Int32Array(new SharedArrayBuffer(4));
}

export function useGate(gate: Gate): void {
  own = gate;
}

/** Runs `work`, which calls an addon and must not come here again. It never returns once the process is exiting. */
export function callNative<Result>(work: () => Result): Result {
  if (own === undefined) return work();
  if (Atomics.compareExchange(own, 0, 0, INSIDE) === CLOSED) Atomics.wait(own, 0, CLOSED);
  try {
    return work();
  } finally {
    leaveGate(own);
  }
}

/** The supervisor does this for a thread that has died. */
export function leaveGate(gate: Gate): void {
  if (Atomics.and(gate, 0, ~INSIDE) === (INSIDE | CLOSED)) Atomics.notify(gate, 0);
}

/** Waits for the calls that are under way. */
export function closeGates(gates: readonly Gate[]): void {
  for (const gate of gates) Atomics.or(gate, 0, CLOSED);
  for (const gate of gates) Atomics.wait(gate, 0, INSIDE | CLOSED);
}
