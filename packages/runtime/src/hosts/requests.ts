// The scheduler of a worker, whose functions take the place of those in scheduler.ts.
//
// A workers runtime ties each timer and stream to one request, and refuses their use while it runs another. It goes
// back to a request to settle a Promise that was made there. So each user thread waits on its own Promises and timers.
import { reportFailure } from "../failure.ts";
import { flushOutput } from "../output.ts";
import {
  endUserThread,
  enlist,
  type Pause,
  park,
  runningThread,
  stepUserThread,
  type UserThread,
  type UThread,
} from "../scheduler.ts";

export interface RequestContext {
  waitUntil?(work: Promise<unknown>): void;
}

const longestDelay = 2 ** 31 - 1;

/** That of the request whose code is running. */
let current: RequestContext | undefined;
const resumers = new WeakMap<UThread, (goesOn: boolean) => void>();

export function inRequest<Result>(context: RequestContext | undefined, work: () => Result): Result {
  const outer = current;
  current = context;
  try {
    return work();
  } finally {
    current = outer;
    flushOutput();
  }
}

/** A request that has no timer and no I/O is taken to hang, though it may be waiting for another. */
export async function whileAlive<Result>(work: Promise<Result>): Promise<Result> {
  const keeper = setInterval(() => {}, longestDelay);
  try {
    return await work;
  } finally {
    clearInterval(keeper);
  }
}

async function drive(thread: UThread, context: RequestContext | undefined, atOnce: boolean): Promise<void> {
  try {
    if (!atOnce) await undefined;
    for (let goesOn = true; goesOn; ) {
      const woken = new Promise<boolean>((resume) => resumers.set(thread, resume));
      goesOn = !inRequest(context, () => stepUserThread(thread)) && (await whileAlive(woken));
    }
  } catch (error) {
    reportFailure(error);
  }
  endUserThread(thread);
}

function launch(code: UserThread, atOnce: boolean): UThread {
  const thread = enlist(code);
  const life = drive(thread, current, atOnce);
  current?.waitUntil?.(life);
  return thread;
}

export function startInRequest(code: UserThread): UThread {
  return launch(code, false);
}

export function runInRequest(code: UserThread): void {
  launch(code, true);
}

export function wakeInRequest(thread: UThread): void {
  thread.awaits = undefined;
  resumers.get(thread)?.(true);
}

export function sleepInRequest(milliseconds: number): Pause {
  const thread = runningThread();
  setTimeout(() => wakeInRequest(thread), Math.min(Math.ceil(milliseconds), longestDelay));
  return park();
}

export function yieldInRequest(): Pause {
  return sleepInRequest(0);
}

/** The running user thread never goes on, and keeps its request alive no longer. */
export function retire(): Pause {
  resumers.get(runningThread())?.(false);
  return park();
}
