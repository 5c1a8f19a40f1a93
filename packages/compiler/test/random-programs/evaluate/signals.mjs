// The ways in which evaluation leaves a node early. None is an Error, since they need no stack.

/** A `break`, a `continue` or a `return`; or the `close` of an iterator function that is left early. */
export class Jump {
  constructor(kind, value) {
    this.kind = kind;
    this.value = value;
  }
}

/** An exception of the program's. */
export class Thrown {
  constructor(exception) {
    this.exception = exception;
  }
}

/** The program has no one right output: it does what the language leaves open, or runs too long. */
export class Unspecified {
  /** The statements that were running, the innermost first, each with the list that it is in. */
  statements = [];

  constructor(reason, isCumulative = false) {
    this.reason = reason;
    this.isCumulative = isCumulative;
  }
}

/** Whether guards and `finally` parts run on the way out. */
export function unwinds(signal) {
  return signal instanceof Jump || signal instanceof Thrown;
}

export function libraryError(type, message) {
  return new Thrown({ type, message });
}
