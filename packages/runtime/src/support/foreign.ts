/** Holds something of JavaScript's for Storm code. On another OS thread it arrives empty. */
export class Foreign {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}
