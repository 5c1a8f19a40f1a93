import { Deadlines } from "./deadlines.ts";
import { failProgram } from "./failure.ts";
import { monotonicMicroseconds } from "./host.ts";
import { exitProgram, flushOutput, writeError } from "./output.ts";
import { Fifo } from "./queue.ts";

/** A user thread is a generator. Before it yields, it puts itself wherever it will be woken from. */
export type UserThread<Result = unknown> = Generator<void, Result, void>;
export type WaitQueue = Fifo<UserThread>;

/** The longest delay that a timer takes. */
const longestTimer = 2 ** 31 - 1;

const ready = new Fifo<UserThread>();
const sleepers = new Deadlines<UserThread>();
let running: UserThread;
const threadIds = new WeakMap<UserThread, number>();
let lastThreadId = 1;
let hostWaits = 0;
let main: UserThread<number>;
let timer: ReturnType<typeof setTimeout> | undefined;
let turnScheduled = false;

/** Numbers are handed out on request. A program that cannot block has only thread 1. */
export function currentUserThreadId(): number {
  if (running === undefined) return 1;
  if (!threadIds.has(running)) threadIds.set(running, ++lastThreadId);
  return threadIds.get(running) as number;
}

export function startUserThread(thread: UserThread): void {
  ready.push(thread);
}

export function* yieldUserThread(): UserThread<void> {
  wakeSleepers();
  ready.push(running);
  yield;
}

export function* sleepUserThread(milliseconds: number): UserThread<void> {
  if (!(milliseconds > 0)) return yield* yieldUserThread();
  sleepers.add(monotonicMicroseconds() + Math.ceil(milliseconds * 1000), running);
  yield;
}

export function newWaitQueue(): WaitQueue {
  return new Fifo();
}

export function* waitOn(queue: WaitQueue): UserThread<void> {
  queue.push(running);
  yield;
}

export function wakeOne(queue: WaitQueue): boolean {
  const thread = queue.shift();
  if (thread !== undefined) ready.push(thread);
  return thread !== undefined;
}

export function wakeAll(queue: WaitQueue): void {
  while (wakeOne(queue));
}

/**
 * Parks the running user thread until the host calls `resume`, which it may do at once. Later calls are ignored.
 * A program is not deadlocked while such a wait lasts.
 */
export function* waitForHost<Result>(start: (resume: (result: Result) => void) => void): UserThread<Result> {
  const thread = running;
  let state = "starting" as "starting" | "parked" | "resumed";
  let outcome: Result | undefined;
  start((result) => {
    if (state === "resumed") return;
    outcome = result;
    if (state === "parked") {
      hostWaits--;
      ready.push(thread);
      scheduleTurn(0);
    }
    state = "resumed";
  });
  if (state === "starting") {
    state = "parked";
    hostWaits++;
    yield;
  }
  return outcome as Result;
}

function wakeSleepers(): void {
  if (sleepers.earliest() === undefined) return;
  const now = monotonicMicroseconds();
  for (let thread = sleepers.takeDue(now); thread !== undefined; thread = sleepers.takeDue(now)) ready.push(thread);
}

function nextThread(): UserThread | undefined {
  wakeSleepers();
  return ready.shift();
}

/** Runs user threads until `entry` returns its exit code, which ends the program. */
export function runUserThreads(entry: UserThread<number>): void {
  main = entry;
  startUserThread(main);
  runReadyThreads();
}

function scheduleTurn(milliseconds: number): void {
  if (turnScheduled) return;
  clearTimeout(timer);
  turnScheduled = milliseconds === 0;
  if (turnScheduled) setImmediate(runReadyThreads);
  else timer = setTimeout(runReadyThreads, milliseconds);
}

function runReadyThreads(): void {
  turnScheduled = false;
  let turns = 0;
  try {
    for (let thread = nextThread(); thread !== undefined; thread = nextThread()) {
      running = thread;
      const step = thread.next();
      if (step.done && thread === main) exitProgram(step.value as number);
      if (hostWaits > 0 && ++turns > 256) return scheduleTurn(0);
    }
  } catch (error) {
    failProgram(error);
  }
  const deadline = sleepers.earliest();
  if (deadline === undefined && hostWaits === 0) {
    writeError("Deadlock: every thread is waiting, and none is left to wake them.\n");
    exitProgram(1);
  }
  flushOutput();
  // A timer may fire a little early. Nobody is due then, and another is set.
  const delay = deadline === undefined ? longestTimer : Math.ceil((deadline - monotonicMicroseconds()) / 1000);
  scheduleTurn(Math.max(1, Math.min(delay, longestTimer)));
}
