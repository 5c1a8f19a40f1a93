/** Holds something of JavaScript's for Storm code. On another OS thread it arrives empty. */
export class Foreign {
  readonly value: unknown;
  readonly filled: boolean;

  constructor(value: unknown, filled: boolean) {
    this.value = value;
    this.filled = filled;
  }
}
