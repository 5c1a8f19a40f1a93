import { onStopSignal, type UserThread } from "@stormc/runtime";
import { HostWaiters } from "../net/waiters.ts";

/** Catches the first SIGTERM or SIGINT. A second one ends the process as usual. */
export class StopSignals {
  private state: "watching" | "signalled" | "closed" = "watching";
  private readonly waiters: HostWaiters = new HostWaiters();
  private readonly withdraw: () => void = onStopSignal((): void => this.end("signalled"));

  /** Tells whether a signal came before `close`. */
  *wait(): UserThread<boolean> {
    yield* this.waiters.until((): boolean => this.state !== "watching", 0);
    return this.state === "signalled";
  }

  close(): void {
    this.withdraw();
    this.end("closed");
  }

  private end(state: "signalled" | "closed"): void {
    this.state = state;
    this.waiters.wake();
  }
}
