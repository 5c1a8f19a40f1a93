// What the runtime needs from Node. Modules are fetched on use, because loading one delays start-up.
import { afterMessage, endInBrowser, fetchNow, onNode, writeToConsole } from "./browser.ts";

export const standardOutput = 1;
export const standardError = 2;

/** Writes from `offset` on, and returns how many bytes were taken: none if a pipe is full. */
export function writeSome(descriptor: number, bytes: Uint8Array, offset: number): number {
  if (!onNode) return writeToConsole(descriptor, bytes.subarray(offset));
  if (process.platform === "win32" && isTerminal(descriptor)) {
    terminalStream(descriptor).write(Buffer.from(bytes.subarray(offset)));
    return bytes.length - offset;
  }
  try {
    return process.getBuiltinModule("node:fs").writeSync(descriptor, bytes, offset);
  } catch (error) {
    if (systemErrorCode(error) === "EAGAIN") return 0;
    throw error;
  }
}

const terminals: NodeJS.WriteStream[] = [];

/** It writes synchronously. Only this stream gives a Windows console Unicode: plain writes go by its code page. */
export function terminalStream(descriptor: number): NodeJS.WriteStream {
  if (process.getBuiltinModule("node:worker_threads").isMainThread) {
    return descriptor === standardOutput ? process.stdout : process.stderr;
  }
  terminals[descriptor] ??= new (process.getBuiltinModule("node:tty").WriteStream)(descriptor) as NodeJS.WriteStream;
  return terminals[descriptor];
}

/** Whether it is a pipe or a socket. On Windows, `isFIFO` and `isSocket` are always false. */
export function isPipe(descriptor: number): boolean {
  const status = process.getBuiltinModule("node:fs").fstatSync(descriptor);
  return !(status.isFile() || status.isDirectory() || status.isCharacterDevice() || status.isBlockDevice());
}

export function systemErrorCode(error: unknown): string | undefined {
  return (error as { code?: string }).code;
}

/** For what is thrown or rejected with nobody to catch it, unless the program's JavaScript has a handler for that. */
export function whenUncaught(handle: (error: unknown) => void): void {
  process.on("uncaughtException", (error: unknown) => {
    if (process.listenerCount("uncaughtException") === 1) handle(error);
  });
}

export function encodeUtf8(text: string): Uint8Array {
  return onNode ? Buffer.from(text) : new TextEncoder().encode(text);
}

/** There must be room for three bytes for each UTF-16 unit. Gives the offset after the text. */
export function putUtf8(bytes: Buffer, start: number, text: string): number {
  // A loop is quicker than a call into Node for a short line of ASCII.
  if (text.length > 48) return start + bytes.write(text, start);
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit >= 128) return start + bytes.write(text, start);
    bytes[start + at] = unit;
  }
  return start + text.length;
}

export function asBuffer(memory: ArrayBufferLike): Buffer {
  return Buffer.from(memory);
}

export function isTerminal(descriptor: number): boolean {
  if (!onNode) return true;
  // node:tty loads all of node:net, so files and pipes are ruled out first.
  const device = process.getBuiltinModule("node:fs").fstatSync(descriptor).isCharacterDevice();
  return device && process.getBuiltinModule("node:tty").isatty(descriptor);
}

export function readText(file: URL): string {
  if (!onNode) return fetchNow(file);
  return process.getBuiltinModule("node:fs").readFileSync(file, "utf8");
}

export function fileUrl(pathOrUrl: string): URL {
  return pathOrUrl.startsWith("file:")
    ? new URL(pathOrUrl)
    : process.getBuiltinModule("node:url").pathToFileURL(pathOrUrl);
}

export function monotonicMicroseconds(): number {
  if (!onNode) return Math.floor(performance.now() * 1000);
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
  return environmentVariable("STORMC_DEBUG") === "1";
}

/** Ends the process, or the worker, whose parent then ends the process with the same code. */
export function exitHost(code: number): never {
  if (!onNode) endInBrowser(code);
  process.exit(code);
}

/** Calls back once the event loop has seen to what else is waiting. */
export function soon(callback: () => void): void {
  if (onNode) setImmediate(callback);
  else afterMessage(callback);
}

/** The same by a way that a test's fake timers leave alone. They may drop whatever is waiting when they are removed. */
export function soonForCertain(callback: () => void): void {
  if (onNode) process.getBuiltinModule("node:timers/promises").scheduler.yield().then(callback);
}

/** Gives a function that cancels the timer, even if fake timers have come or gone meanwhile. */
export function after(milliseconds: number, callback: () => void): () => void {
  return clearTimeout.bind(undefined, setTimeout(callback, milliseconds));
}

/** `last` gets the exit code, and gives the one to use. */
export function atExit(last: (code: number) => number): void {
  if (!onNode) return;
  // Each imported package has a runtime of its own, and many listeners would be taken for a leak.
  if (process.getMaxListeners() > 0) process.setMaxListeners(process.getMaxListeners() + 1);
  process.on("exit", (code) => {
    process.exitCode = last(code);
  });
}

/** Calls back whenever the event loop has nothing left to wait for. */
export function whenDrained(callback: () => void): void {
  process.on("beforeExit", callback);
}

/**
 * Has what JavaScript writes to its standard streams go to these. Those of a worker lead nowhere, and those of the main
 * thread queue what a pipe cannot take at once, which is lost at the exit. A terminal's own stream has neither fault.
 */
export function redirectStreams(output: (bytes: Uint8Array) => void, error: (bytes: Uint8Array) => void): void {
  for (const [stream, write] of [
    [process.stdout, output],
    [process.stderr, error],
  ] as const) {
    if (stream.isTTY) continue;
    stream._write = (chunk, encoding, done) => {
      write(typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk);
      done();
    };
    stream._writev = undefined;
  }
}

/** Nothing on the main thread. */
export function workerStackMegabytes(): number | undefined {
  return onNode ? process.getBuiltinModule("node:worker_threads").resourceLimits?.stackSizeMb : undefined;
}

export function workerData(): unknown {
  return process.getBuiltinModule("node:worker_threads").workerData;
}

/** What the thread that started this one, or one before it, has left under a name. */
export function inheritedData(name: string): unknown {
  return onNode ? process.getBuiltinModule("node:worker_threads").getEnvironmentData(name) : undefined;
}

let collector: { context: object; collect: () => void } | undefined;

export function collectGarbage(): void {
  if (!onNode) return;
  const vm = process.getBuiltinModule("node:vm");
  if (collector === undefined) {
    // The flag stays on, since it is the whole process's and another thread may be here too.
    process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
    const context = vm.createContext({}, { microtaskMode: "afterEvaluate" });
    collector = { context, collect: vm.runInContext("globalThis.gc", context) };
  }
  // A WeakRef holds its target until microtasks next run. This context runs its own after each script.
  vm.runInContext("", collector.context);
  collector.collect?.();
}

/** What this thread's objects take, with their typed arrays. */
export function heapBytes(): number {
  const { used_heap_size, external_memory } = process.getBuiltinModule("node:v8").getHeapStatistics();
  return used_heap_size + external_memory;
}

export function coreCount(): number {
  return process.getBuiltinModule("node:os").availableParallelism();
}

export function setEnvironmentVariable(name: string, value: string): void {
  process.env[name] = value;
}

export function environmentVariable(name: string): string | undefined {
  return onNode ? process.env[name] : undefined;
}

/** V8's own form of plain data. */
export function serialize(data: unknown): Uint8Array {
  return process.getBuiltinModule("node:v8").serialize(data);
}

export function deserialize(bytes: Uint8Array): unknown {
  return process.getBuiltinModule("node:v8").deserialize(bytes);
}

export type Port = import("node:worker_threads").MessagePort;
export type Worker = import("node:worker_threads").Worker;

export function newChannel(): { port1: Port; port2: Port } {
  return new (process.getBuiltinModule("node:worker_threads").MessageChannel)();
}

let threads: typeof import("node:worker_threads") | undefined;

/**
 * The next message on a port, without waiting for the event loop. Without a port, the next from the worker's parent.
 */
export function receiveNow<Message>(port?: Port): Message | undefined {
  threads ??= process.getBuiltinModule("node:worker_threads");
  return threads.receiveMessageOnPort(port ?? (threads.parentPort as Port))?.message;
}

export interface WorkerStart {
  /** A module's address, or the text of a script. */
  readonly code: URL | string;
  readonly arguments: string[];
  readonly data?: unknown;
  /** The ports in `data`. */
  readonly transfer?: Port[];
  /** Whether to leave out Node's options, such as the modules to preload and the profilers. */
  readonly bare?: boolean;
}

export function startWorker(start: WorkerStart, stackSizeMb: number): Worker {
  threads ??= process.getBuiltinModule("node:worker_threads");
  // A worker inherits --input-type, with which Node refuses to start from a file.
  const viaScript = start.code instanceof URL && process.execArgv.some((flag) => flag.startsWith("--input-type"));
  const code = viaScript ? `import(${JSON.stringify(start.code)})` : start.code;
  return new threads.Worker(code, {
    eval: typeof code === "string",
    argv: start.arguments,
    workerData: start.data,
    transferList: start.transfer,
    ...(start.bare ? { env: {}, execArgv: [] } : { env: threads.SHARE_ENV }),
    // Workers write to the descriptors themselves. Leaving these streams unconnected saves setting up the parent's.
    stdout: true,
    stderr: true,
    // A file that one thread opens may outlive it in another.
    trackUnmanagedFds: false,
    // The heap limits are left alone, which makes them the same as the main thread's.
    resourceLimits: { stackSizeMb },
  });
}
