import type { UserThread } from "@stormc/runtime";

/** Each but `other` is a class of exception in Storm. */
export type FailureKind = "constraint" | "connection" | "syntax" | "busy" | "schema" | "other";

/** Thrown within the bindings. At their edge it becomes a result, which Storm code throws. */
export class SqlFailure {
  readonly kind: FailureKind;
  readonly message: string;
  /** The database's own number for the error. */
  readonly code: number | null;

  constructor(kind: FailureKind, message: string, code: number | null = null) {
    this.kind = kind;
    this.message = message;
    this.code = code;
  }
}

export function* orFailure<Result>(work: UserThread<Result>): UserThread<Result | SqlFailure> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof SqlFailure) return error;
    throw error;
  }
}

/** `load` calls `requirePackage` itself, since a build looks for the literal name. */
export function loadDriver<Driver>(load: () => Driver): Driver {
  try {
    return load();
  } catch (error) {
    throw new SqlFailure("connection", (error as Error).message);
  }
}
