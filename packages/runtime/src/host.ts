// Everything that the runtime needs from Node. Modules are fetched on use, because loading one delays start-up.

export const standardOutput = 1;
export const standardError = 2;

/** Writes from `offset` on, and returns how many bytes were taken: none if a pipe is full. */
export function writeSome(descriptor: number, bytes: Uint8Array, offset: number): number {
  try {
    return process.getBuiltinModule("node:fs").writeSync(descriptor, bytes, offset);
  } catch (error) {
    if (systemErrorCode(error) === "EAGAIN") return 0;
    throw error;
  }
}

export function systemErrorCode(error: unknown): string | undefined {
  return (error as { code?: string }).code;
}

export function encodeUtf8(text: string): Uint8Array {
  return Buffer.from(text);
}

export function isTerminal(descriptor: number): boolean {
  // node:tty loads all of node:net, so files and pipes are ruled out first.
  const device = process.getBuiltinModule("node:fs").fstatSync(descriptor).isCharacterDevice();
  return device && process.getBuiltinModule("node:tty").isatty(descriptor);
}

export function readText(file: URL): string {
  return process.getBuiltinModule("node:fs").readFileSync(file, "utf8");
}

export function monotonicMicroseconds(): number {
  const time = process.hrtime();
  return time[0] * 1e6 + Math.floor(time[1] / 1000);
}

export function epochMilliseconds(): number {
  return Date.now();
}

export function commandLineArguments(): string[] {
  return process.argv.slice(2);
}

export function isDebugging(): boolean {
  return process.env.STORMC_DEBUG === "1";
}

/** Ends the process, or the worker, whose parent then ends the process with the same code. */
export function exitHost(code: number): never {
  process.exit(code);
}

export interface WorkerStart {
  /** A module's address, or the text of a script. */
  readonly code: URL | string;
  readonly arguments: string[];
  readonly data?: unknown;
}

export function startWorker(start: WorkerStart, stackSizeMb: number): import("node:worker_threads").Worker {
  const threads = process.getBuiltinModule("node:worker_threads");
  return new threads.Worker(start.code, {
    eval: typeof start.code === "string",
    argv: start.arguments,
    workerData: start.data,
    env: threads.SHARE_ENV,
    // Workers write to the descriptors themselves. Leaving these streams unconnected saves setting up the parent's.
    stdout: true,
    stderr: true,
    // The heap limits are left alone, which makes them the same as the main thread's.
    resourceLimits: { stackSizeMb },
  });
}
