import { type FailureKind, raisedIn, SqlFailure } from "../failure.ts";

/** By message, since the driver leaves the code out of an error that comes while rows are read. */
const KINDS: readonly (readonly [RegExp, FailureKind])[] = [
  [/^database (table |schema )?is locked/, "busy"],
  [/^(\w+|NOT NULL|FOREIGN KEY) constraint failed|^cannot store \w+ value|^datatype mismatch/, "constraint"],
  // These come from our own functions.
  [/^The (column \S+ cannot hold|query needs) /, "constraint"],
  [/unable to open database|^file is not a database/, "connection"],
  [/syntax error$|^no such |^unrecognized token|^incomplete input|^ambiguous column| has no column /, "syntax"],
];

/** An error that is not the driver's stays as it is. */
export function sqliteFailure(error: unknown): unknown {
  const { code, errcode = null, message } = error as { code?: string; errcode?: number; message: string };
  if (error instanceof SqlFailure || typeof code !== "string") return error;
  const kind = KINDS.find(([pattern]) => pattern.test(message))?.[1] ?? "other";
  return new SqlFailure(
    errcode !== null && (errcode & 0xff) === 19 ? "constraint" : kind,
    raisedIn(message) ?? message,
    errcode,
  );
}
