import { isTerminal, standardError } from "../host.ts";
import { writeError } from "../output.ts";

/** In microseconds. */
const delay = 1_000_000;
const period = 200_000;
const width = 30;

let shown = false;

/** A bar on a terminal's standard error. Only the outermost job that lasts has one. */
export class Progress {
  private due: number;
  private showing = false;

  constructor(began: number) {
    this.due = began + delay;
  }

  show(now: number, fraction: number): void {
    if (now < this.due || (shown && !this.showing)) return;
    if (!this.showing && !isTerminal(standardError)) {
      this.due = Number.POSITIVE_INFINITY;
      return;
    }
    shown = true;
    this.showing = true;
    this.due = now + period;
    writeError(`\r[${"#".repeat(Math.floor(fraction * width)).padEnd(width)}] ${Math.floor(fraction * 100)}%`);
  }

  clear(): void {
    if (!this.showing) return;
    shown = false;
    this.showing = false;
    writeError("\r\x1b[K");
  }
}
