// A pipe or a terminal is watched by the event loop. Node's own `fs.read` would wait for it in a thread of the pool,
// and the process cannot end until that thread does. `process.stdin` would read ahead.
import type { Socket } from "node:net";
import { isPipe, isTerminal, type UserThread, waitForHost } from "@stormc/runtime";

/** Null for a file, or a device that never makes a reader wait. */
let inputSocket: Socket | null | undefined;
let deliverInput: ((count: number) => void) | undefined;
/** What every read gives once the socket has ended: 0, or -1 for a failure. */
let inputEnd: number | undefined;
let inputFailure = "";

function failInput(error: unknown): number {
  const { code } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  inputFailure = code;
  return -1;
}

function endInput(result: number): void {
  inputEnd = result;
  deliverInput?.(result);
}

function watchInput(buffer: Uint8Array): Socket | null {
  const callback = (count: number): boolean => {
    deliverInput?.(count);
    return false; // Stops reading until the program asks again.
  };
  const options = { onread: { buffer, callback }, readable: true, writable: false };
  let socket: Socket;
  if (isPipe(0)) socket = new (process.getBuiltinModule("node:net").Socket)({ ...options, fd: 0 });
  else if (isTerminal(0)) socket = new (process.getBuiltinModule("node:tty").ReadStream)(0, options);
  else return null;
  return socket.on("end", () => endInput(0)).on("error", (error) => endInput(failInput(error)));
}

/**
 * Waits for bytes and gives their number: 0 at the end, and -1 on failure.
 * One call runs at a time, and all of them pass the same array.
 */
export function* readStandardInput(to: Uint8Array): UserThread<number> {
  try {
    if (inputSocket === undefined) inputSocket = watchInput(to);
    if (inputSocket === null) return process.getBuiltinModule("node:fs").readSync(0, to, 0, to.length, null);
  } catch (error) {
    return failInput(error);
  }
  if (inputEnd !== undefined) return inputEnd;
  return yield* waitForHost<number>((resume) => {
    deliverInput = resume;
    inputSocket?.resume();
  });
}

export function standardInputError(): string {
  return inputFailure;
}
