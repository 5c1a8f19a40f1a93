// Bindings do not throw. One that fails says so in its result, and leaves the cause here.

let lastFailure: NodeJS.ErrnoException | undefined;

/** Runs a call of the file system, and gives `fallback` if the system refuses it. */
export function attempt<Result>(call: () => Result, fallback: Result): Result {
  try {
    return call();
  } catch (error) {
    noteFailure(error);
    return fallback;
  }
}

/** Errors without a code, such as a stack overflow, are not the system's and go on their way. */
export function noteFailure(error: unknown): void {
  if ((error as NodeJS.ErrnoException).code === undefined) throw error;
  lastFailure = error as NodeJS.ErrnoException;
}

export function systemErrorName(): string {
  return lastFailure?.code ?? "";
}

export function systemErrorText(): string {
  if (lastFailure?.code === "ERR_INVALID_ARG_VALUE") return "The name holds a null character";
  if (lastFailure?.code === "EISDIR") return "Is a directory";
  // Node's messages read "ENOENT: no such file or directory, open '/name'".
  const message = lastFailure?.message ?? "";
  const text = /^\w+: ([^,]+)/.exec(message)?.[1] ?? message;
  return text.charAt(0).toUpperCase() + text.slice(1);
}
