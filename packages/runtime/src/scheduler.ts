import { Deadlines } from "./deadlines.ts";
import { reportDeadlock } from "./deadlock.ts";
import { isEmbedded, isImported, sharesThread } from "./embedding.ts";
import { reportFailure, unwindProgram } from "./failure.ts";
import type { Outcome } from "./future.ts";
import { after, epochMilliseconds, monotonicMicroseconds, soon, soonForCertain, whenDrained } from "./host.ts";
import { exitProgram, flushOutput } from "./output.ts";
import { Fifo } from "./queue.ts";
import { captureTrace, formatFrames, traceFrames } from "./trace.ts";

/** A user thread's code. Before it pauses, it puts its thread wherever that will be woken from. */
export type UserThread<Result = unknown> = Generator<void, Result, void>;
export type Pause = Iterable<void, void, void>;

export class UThread {
  code: UserThread;
  /** What it waits for, if only another user thread can end the wait. */
  awaits: string | undefined = undefined;
  id = 0;
  atEnd: Set<() => void> | undefined = undefined;
  /** That of its future, if it is a spawned call. */
  outcome: Outcome | undefined = undefined;
  previous: UThread | undefined = undefined;
  next: UThread | undefined = undefined;

  constructor(code: UserThread) {
    this.code = code;
  }
}

/** The other OS threads, in a program that has them. */
export interface Outside {
  /** Takes in what has arrived. */
  poll(): void;
  /** Waits a moment for more, which is quicker than being woken. Tells whether anything came. */
  linger(): boolean;
  /** Nothing on this thread can wake a user thread any more. */
  stuck(): void;
  fail(error: unknown): never;
}

/** The longest delay that a timer takes. */
const longestTimer = 2 ** 31 - 1;
/** How long a thread stays stuck before it says so, in milliseconds. */
const stuckDelay = 20;

/** The number that is never handed out on request. */
export const firstThreadId = 1;

const ready = new Fifo<UThread>();
const sleepers = new Deadlines<UThread>();
let running: UThread;
let main: UThread | undefined;
/** The user threads that have not ended are a list from this one back. */
let newest: UThread | undefined;
let lastThreadId = firstThreadId;
let hostWaits = 0;
let outside: Outside | undefined;
let cancelTimer: (() => void) | undefined;
let turnComing = false;
let watchesDraining = false;

let parking = false;
let probing = false;
let probed: Error | undefined;
const suspended = { done: false, value: undefined } as const;
const resumed = { done: true, value: undefined } as const;

/** Every wait is a `yield*` of this one object, so it allocates nothing. A probe finds the waiter's calls in it. */
const pause: Pause & Iterator<void, void, void> = {
  [Symbol.iterator]: () => pause,
  next() {
    if (probing) probed = captureTrace();
    else if (!parking) return resumed;
    parking = false;
    return suspended;
  },
  // The error's trace is to show where the wait was.
  throw(error: Error) {
    Error.captureStackTrace(error);
    throw error;
  },
};

export function runningThread(): UThread {
  return running;
}

/** Numbers are handed out on request. A program that cannot block has only thread 1. */
export function currentUserThreadId(): number {
  if (running === undefined) return firstThreadId;
  running.id ||= ++lastThreadId;
  return running.id;
}

/** To be delegated to at once. The running user thread goes on when it is woken. */
export function park(awaits?: string): Pause {
  running.awaits = awaits;
  parking = true;
  return pause;
}

export function wake(thread: UThread): void {
  thread.awaits = undefined;
  ready.push(thread);
  requestTurn();
}

export function enlist(code: UserThread): UThread {
  const thread = new UThread(code);
  thread.previous = newest;
  if (newest) newest.next = thread;
  newest = thread;
  return thread;
}

export function startUserThread(code: UserThread): UThread {
  const thread = enlist(code);
  wake(thread);
  return thread;
}

/** Runs a new user thread as far as its first pause, for a call from JavaScript. It must throw nothing. */
export function runAtOnce(code: UserThread): void {
  const [outer, thread] = [running, enlist(code)];
  running = thread;
  if (code.next().done) endUserThread(thread);
  else requestTurn();
  running = outer;
}

/** Runs a user thread as far as its next pause, for a host that does the scheduling. Tells whether it has ended. */
export function stepUserThread(thread: UThread): boolean {
  const outer = running;
  running = thread;
  try {
    return thread.code.next().done === true;
  } finally {
    running = outer;
  }
}

/**
 * Calls back when the running user thread has ended, and gives a function that withdraws this. The first thread counts
 * as never ending, since each input of the top loop takes its place.
 */
export function atUserThreadEnd(callback: () => void): () => void {
  if (currentUserThreadId() === firstThreadId) return () => {};
  running.atEnd ??= new Set();
  const callbacks = running.atEnd.add(callback);
  return () => void callbacks.delete(callback);
}

export function endUserThread({ previous, next, atEnd }: UThread): void {
  if (previous) previous.next = next;
  if (next) next.previous = previous;
  else newest = previous;
  if (atEnd) for (const callback of atEnd) callback();
}

export function hasUserThreads(): boolean {
  return newest !== undefined;
}

export function yieldUserThread(): Pause {
  takeInWork();
  ready.push(running);
  return park();
}

export function sleepUserThread(milliseconds: number): Pause {
  if (!(milliseconds > 0)) return yieldUserThread();
  sleepers.add(monotonicMicroseconds() + Math.ceil(milliseconds * 1000), running);
  return park();
}

/** Keeps a user thread from being woken at the end of its sleep. */
export function cancelSleep(thread: UThread): void {
  const all: [number, UThread][] = [];
  for (let due = sleepers.earliest(); due !== undefined; due = sleepers.earliest()) {
    all.push([due, sleepers.takeDue(due) as UThread]);
  }
  for (const [due, sleeper] of all) if (sleeper !== thread) sleepers.add(due, sleeper);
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
      wake(thread);
    }
    state = "resumed";
  });
  if (state === "starting") {
    state = "parked";
    hostWaits++;
    try {
      yield* park();
    } finally {
      if (state === "parked") hostWaits--;
      state = "resumed";
    }
  }
  return outcome as Result;
}

/** What each waiting user thread waits for and where, oldest first. */
export function currentWaits(): [awaits: string, frames: string][] {
  const waits: [string, string][] = [];
  probing = true;
  for (let thread = newest; thread; thread = thread.previous) {
    if (thread.awaits === undefined) continue;
    thread.code.next();
    waits.push([thread.awaits, formatFrames(traceFrames(probed as Error))]);
  }
  probing = false;
  return waits.reverse();
}

export function connectOutside(threads: Outside): void {
  outside = threads;
}

/** Runs user threads until `entry` returns its exit code, which ends the program. */
export function runUserThreads(entry: UserThread<number>): void {
  turnComing = true;
  main = startUserThread(entry);
  runReadyThreads();
}

export function requestTurn(): void {
  if (turnComing) return;
  turnComing = true;
  if (!sharesThread()) return soon(runReadyThreads);
  // JavaScript may have put fake timers in place. The turn comes when they are run, or else without them.
  let hasCome = false;
  const turn = (): void => {
    if (hasCome) return;
    hasCome = true;
    runReadyThreads();
  };
  soon(turn);
  soonForCertain(turn);
}

function takeInWork(): void {
  outside?.poll();
  if (sleepers.earliest() === undefined) return;
  const now = monotonicMicroseconds();
  for (let thread = sleepers.takeDue(now); thread !== undefined; thread = sleepers.takeDue(now)) ready.push(thread);
}

/**
 * Tells whether it stopped only to let the event loop in, which delivers input and collects what other threads held.
 */
function takeTurns(): boolean {
  const began = epochMilliseconds();
  for (let switches = 1; ; switches++) {
    takeInWork();
    const thread = ready.shift();
    if (thread !== undefined) {
      running = thread;
      const step = thread.code.next();
      if (step.done && thread === main) exitProgram(step.value as number);
      if (step.done) endUserThread(thread);
    } else if (!outside?.linger()) return false;
    const listens = hostWaits > 0 || ((switches & 63) === 0 && (outside || sharesThread()));
    if (listens && Math.abs(epochMilliseconds() - began) > 1) return true;
  }
}

function runReadyThreads(): void {
  cancelTimer?.();
  cancelTimer = undefined;
  turnComing = true;
  let interrupted = false;
  try {
    interrupted = takeTurns();
  } catch (error) {
    if (isEmbedded()) {
      endUserThread(running);
      turnComing = false;
      requestTurn();
      // Whatever is thrown from here is uncaught, which would end a process that has imported this code.
      if (!isImported()) throw error;
      if (!running.outcome?.breakOff(error)) reportFailure(error);
      return;
    }
    if (outside) outside.fail(error);
    return unwindProgram(error);
  }
  turnComing = false;
  if (interrupted) requestTurn();
  else rest();
}

function rest(): void {
  flushOutput();
  const deadline = sleepers.earliest();
  if (deadline !== undefined || hostWaits > 0) {
    // A timer may fire a little early. Nobody is due then, and another is set.
    const delay = deadline === undefined ? longestTimer : Math.ceil((deadline - monotonicMicroseconds()) / 1000);
    cancelTimer = after(Math.max(1, Math.min(delay, longestTimer)), requestTurn);
  } else if (!sharesThread()) {
    if (outside) cancelTimer = after(stuckDelay, () => turnComing || outside?.stuck());
    else reportOwnDeadlock();
  } else if (!isEmbedded() && !watchesDraining) {
    watchesDraining = true;
    whenDrained(reportOwnDeadlock);
  }
}

function reportOwnDeadlock(): void {
  reportDeadlock([["Compiler", currentWaits()]]);
}
