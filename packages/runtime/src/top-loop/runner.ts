import { embed } from "../embedding.ts";
import { describeFailure } from "../failure.ts";
import { epochMilliseconds, isDebugging } from "../host.ts";
import { firstThreadId, runningThread, startUserThread, type UserThread, type UThread } from "../scheduler.ts";
import { enableTraces, frameLimit, type ProgramScript, withTrace } from "../trace.ts";
import { Interruption, interruptWait } from "./interruption.ts";

/** How long another user thread may hold up Ctrl-C before it is taken to be the one that is meant, in milliseconds. */
const patience = 100;

/** Runs what is typed at the top loop as one user thread at a time, and ends that on request. */
export class InputRunner {
  /** Ctrl-C sets its one item from another OS thread. Generated code looks at it. */
  private readonly flag: Int32Array;
  private foreground: UThread | undefined;
  private firstNoticed: number | undefined;

  constructor(flag: Int32Array) {
    this.flag = flag;
    embed();
  }

  /** To be called whenever the code has grown. */
  locate(script: ProgramScript): void {
    enableTraces(script);
    Error.stackTraceLimit = frameLimit;
  }

  /** Settles as `code` ends. */
  run<Result>(code: UserThread<Result>): Promise<Result> {
    return new Promise<Result>((resolve, reject) => {
      const finish = (): void => {
        this.foreground = undefined;
      };
      this.foreground = startUserThread(settling(code, resolve, reject, finish));
      // All inputs count as one user thread, so a lock or a transaction that one takes is the next one's too.
      this.foreground.id = firstThreadId;
    });
  }

  /** For generated code that has seen the flag. */
  notice(): void {
    this.firstNoticed ??= epochMilliseconds();
    const inForeground = runningThread() === this.foreground;
    if (!inForeground && epochMilliseconds() - this.firstNoticed < patience) return;
    this.lowerFlag();
    if (!inForeground) this.endWait("Interrupted.");
    throw new Interruption(inForeground ? "Interrupted." : "Interrupted another user thread, which never paused.");
  }

  /** For Ctrl-C that no running code has noticed. */
  interrupt(): void {
    if (this.lowerFlag()) this.endWait("Interrupted.");
  }

  /** For when nothing at all is left to happen. */
  giveUp(): void {
    const awaits = this.foreground?.awaits ?? "something";
    this.endWait(`Deadlock: this waits for ${awaits}, and nothing is left to end the wait.`);
  }

  /** An error that ends the input with this message, and is no fault of stormc's. */
  stop(message: string): Error {
    return new Interruption(message);
  }

  /** The report of something that Storm code cannot catch. */
  describe(error: unknown): string {
    if (error instanceof Interruption) return withTrace(error.message, error);
    if (!(error instanceof Error)) return withTrace(describeFailure(error), null);
    return withTrace(describeFailure(error), error) + (isDebugging() ? `${error.stack}\n` : "");
  }

  private lowerFlag(): boolean {
    this.firstNoticed = undefined;
    return Atomics.exchange(this.flag, 0, 0) !== 0;
  }

  private endWait(message: string): void {
    if (this.foreground) this.foreground = interruptWait(this.foreground, new Interruption(message));
  }
}

/** It is started at once, so that an interruption always finds it inside the `try`. */
function settling<Result>(
  code: UserThread<Result>,
  resolve: (result: Result) => void,
  reject: (error: unknown) => void,
  finish: () => void,
): UserThread<void> {
  const started = (function* (): UserThread<void> {
    try {
      yield;
      resolve(yield* code);
    } catch (error) {
      reject(error);
    }
    finish();
  })();
  started.next();
  return started;
}
