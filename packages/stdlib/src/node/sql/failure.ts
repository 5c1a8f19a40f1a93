import type { UserThread } from "@stormc/runtime";

/** Each but `other` is a class of exception in Storm. */
export type FailureKind = "constraint" | "connection" | "syntax" | "busy" | "schema" | "other";

/** Thrown within the bindings. At their edge it becomes a result, which Storm code throws. */
export class SqlFailure {
  readonly kind: FailureKind;
  readonly message: string;
  /** The database's own number for the error. */
  readonly code: number | null;
  /** PostgreSQL's SQLSTATE. */
  readonly state: string | undefined;

  constructor(kind: FailureKind, message: string, code: number | null = null, state?: string) {
    this.kind = kind;
    this.message = message;
    this.code = code;
    this.state = state;
  }
}

/** The error itself is for whoever reads the result. */
export function rolledBackInReading(): SqlFailure {
  return new SqlFailure("busy", "An error in reading an earlier result has ended the transaction.");
}

/** The message, if the error is one that the compiler's `raise` has brought about. */
export function raisedIn(error: string): string | undefined {
  return /(?:^bad JSON path: |'exp\(.*length\()'stormc: ([^']*)'/.exec(error)?.[1];
}

export function* orFailure<Result>(work: UserThread<Result>): UserThread<Result | SqlFailure> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof SqlFailure) return error;
    throw error;
  }
}

export function oldDriver(name: string, oldest: string): SqlFailure {
  const advice = `Update it with: npm install ${name}@latest`;
  return new SqlFailure("connection", `The npm package '${name}' is too old: ${oldest} or later is needed. ${advice}`);
}

/** `load` calls `requirePackage` itself, since a build looks for the literal name. */
export function loadDriver<Driver>(load: () => Driver): Driver {
  try {
    return load();
  } catch (error) {
    throw new SqlFailure("connection", (error as Error).message);
  }
}

/** Why a migration will not be made. */
export function refusal(text: string): SqlFailure {
  return new SqlFailure("schema", text);
}
