/**
 * The time that a body has left while it is read into memory. Waiting uses up the timeout and each byte earns a
 * millisecond of it back, so a sender cannot hold on by trickling.
 */
export class Pace {
  private readonly timeout: number;
  private deadline: number;

  constructor(timeout: number) {
    this.timeout = timeout;
    this.deadline = performance.now() + timeout;
  }

  /** How long to wait for the next bytes, where 0 is no limit. */
  allowance(): number {
    return this.timeout > 0 ? Math.max(this.deadline - performance.now(), 1) : 0;
  }

  credit(bytes: number): void {
    this.deadline = Math.min(this.deadline + bytes, performance.now() + this.timeout);
  }
}
