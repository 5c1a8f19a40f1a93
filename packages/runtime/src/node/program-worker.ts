// A program that is recursive or has OS threads runs in workers, and its JavaScript should not be able to tell. But Node
// gives signals, standard input and some of the functions of `process` to its main thread alone. So a worker opens the
// streams for itself, and asks the thread that started it for the rest.
import {
  isPipe,
  isTerminal,
  newChannel,
  type Port,
  receiveNow,
  standardError,
  standardOutput,
  startWorker,
  terminalStream,
  type Worker,
  type WorkerStart,
} from "../host.ts";

/** What a worker hands its parent, once. */
interface Line {
  readonly requests: Port;
  readonly signals: Port;
  /** Set when a request has been answered. */
  readonly answered: Int32Array;
}

type Request = [service: keyof ReturnType<typeof servicesFor>, argument?: unknown];
type Answer = { readonly result: unknown } | { readonly error: Error; readonly members: object };

const programMark = "stormc: a program's worker";

function servicesFor(signals: Port) {
  const relay = (signal: string): void => signals.postMessage(signal);
  const relayed = new Set<string>();
  signals.once("close", () => {
    for (const signal of relayed) process.off(signal, relay);
  });
  // A port hears that it has been closed only while it is listened to.
  signals.on("message", () => {}).unref();
  return {
    listen(signal: string): void {
      process.on(signal, relay);
      relayed.add(signal);
    },
    ignore: (signal: string): void => void process.off(signal, relay),
    chdir: (folder: string): void => process.chdir(folder),
    umask: (mask: number): number => process.umask(mask),
    abort: (): void => process.abort(),
    argv: (): string[] => process.argv,
  };
}

function serve({ requests, signals, answered }: Line): void {
  const services = servicesFor(signals);
  const answer = ([service, argument]: Request): Answer => {
    try {
      return { result: services[service](argument as never) };
    } catch (error) {
      // An error loses its own members, such as `code`, on the way.
      return { error: error as Error, members: { ...(error as Error) } };
    }
  };
  requests.on("message", (request: Request) => {
    requests.postMessage(answer(request));
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  });
  requests.unref();
}

export function startProgramWorker(start: WorkerStart, stackSizeMb: number): Worker {
  const { setEnvironmentData } = process.getBuiltinModule("node:worker_threads");
  setEnvironmentData(programMark, true);
  const worker = startWorker(start, stackSizeMb);
  setEnvironmentData(programMark, false);
  return worker.on("message", serve);
}

let line: Line | undefined;

function connect(): Line {
  const [requests, signals] = [newChannel(), newChannel()];
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const { parentPort } = process.getBuiltinModule("node:worker_threads");
  const far: Line = { requests: requests.port2, signals: signals.port2, answered };
  parentPort?.postMessage(far, [far.requests, far.signals]);
  const numbers = process.getBuiltinModule("node:os").constants.signals;
  const events: NodeJS.EventEmitter = process;
  signals.port1.on("message", (signal: NodeJS.Signals) => events.emit(signal, signal, numbers[signal])).unref();
  return { requests: requests.port1, signals: signals.port1, answered };
}

/** It waits, so that a signal's handler is in place before the program says that it is ready. */
function ask(...request: Request): unknown {
  line ??= connect();
  Atomics.store(line.answered, 0, 0);
  line.requests.postMessage(request);
  while (Atomics.load(line.answered, 0) === 0) Atomics.wait(line.answered, 0, 0);
  const answer = receiveNow<Answer>(line.requests) as Answer;
  if ("error" in answer) throw Object.assign(answer.error, answer.members);
  return answer.result;
}

let hearsSignals = false;

/** Makes the listeners for signals on `process` work in a program's worker. Tells whether this is one. */
function hearSignals(): boolean {
  const { getEnvironmentData, setEnvironmentData } = process.getBuiltinModule("node:worker_threads");
  if (getEnvironmentData(programMark) !== true) return hearsSignals;
  // The workers that JavaScript starts from here must not inherit the mark.
  setEnvironmentData(programMark, false);
  const { signals } = process.getBuiltinModule("node:os").constants;
  const isUnheard = (event: string | symbol): boolean =>
    Object.hasOwn(signals, event) && process.listenerCount(event) === 0;
  const events: NodeJS.EventEmitter = process;
  events.on("newListener", (event) => isUnheard(event) && ask("listen", event));
  events.on("removeListener", (event) => isUnheard(event) && ask("ignore", event));
  hearsSignals = true;
  return true;
}

const stopSignals = ["SIGTERM", "SIGINT"] as const;

/** Calls back at the first SIGTERM or SIGINT, which then does not end the process. Gives a function that withdraws this. */
export function onStopSignal(callback: () => void): () => void {
  hearSignals();
  const withdraw = (): void => {
    for (const signal of stopSignals) process.off(signal, hear);
  };
  const hear = (): void => {
    withdraw();
    callback();
  };
  for (const signal of stopSignals) process.on(signal, hear);
  return withdraw;
}

function openStandardInput(): NodeJS.ReadableStream {
  if (isTerminal(0)) return new (process.getBuiltinModule("node:tty").ReadStream)(0);
  if (!isPipe(0)) return process.getBuiltinModule("node:fs").createReadStream("", { fd: 0, autoClose: false });
  // Like Node's own, it takes nothing from the pipe until it is read.
  const options = { fd: 0, readable: true, writable: false, manualStart: true };
  return new (process.getBuiltinModule("node:net").Socket)(options);
}

function defineOnFirstUse(name: string, make: () => unknown): void {
  let made: unknown;
  const set = (value: unknown): unknown => (made = value);
  Object.defineProperty(process, name, { get: () => made ?? set(make()), set, configurable: true, enumerable: true });
}

/** Makes `process` in a program's worker like the main thread's. Elsewhere it does nothing. */
export function completeProcess(): void {
  if (!hearSignals()) return;
  defineOnFirstUse("argv", () => ask("argv"));
  defineOnFirstUse("stdin", () => Object.assign(openStandardInput(), { fd: 0 }));
  for (const [name, fd] of [
    ["stdout", standardOutput],
    ["stderr", standardError],
  ] as const) {
    const stream = isTerminal(fd) ? terminalStream(fd) : process[name];
    defineOnFirstUse(name, () => Object.assign(stream, { fd }));
  }
  for (const name of ["chdir", "umask", "abort"] as const) {
    Object.assign(process, { [name]: (argument: unknown) => ask(name, argument) });
  }
}
