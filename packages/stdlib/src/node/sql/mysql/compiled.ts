// Our half of what the compiler does to make up for the SQL that MySQL lacks.
import type { UserThread } from "@stormc/runtime";
import type { Cursor } from "../cursor.ts";
import { SqlFailure } from "../failure.ts";
import { type Argument, allRows, atomically, type Link, type Need } from "../link.ts";
import { refuseNul, type Session } from "../session.ts";

/** Counts the rows that an upsert has left alone. See `upsert.ts` among the compiler's extensions. */
const SKIPPED = "@stormc_skipped";

/** In place of RETURNING there is a change and a SELECT, one on each line. */
function runSteps(link: Link, steps: string, args: readonly Argument[]): UserThread<Cursor> {
  return atomically(link, function* (): UserThread<Cursor> {
    let result: Cursor | undefined;
    for (const step of steps.split("\n")) {
      const cursor = yield* link.run(step, args, "effect");
      if (step.startsWith("SELECT")) result = cursor;
    }
    return result as Cursor;
  });
}

function* runUpsert(link: Link, sql: string, args: readonly Argument[]): UserThread<Cursor> {
  if (!sql.includes(SKIPPED)) return yield* link.run(sql, args, "upsert");
  yield* allRows(link, `SET ${SKIPPED} = 0`);
  const cursor = yield* link.run(sql, args, "upsert");
  const { rows } = cursor;
  // Each row that is returned starts with the count so far.
  cursor.rows = rows.filter(([count], at) => count === (at > 0 ? rows[at - 1][0] : 0n)).map((row) => row.slice(1));
  if (rows.length === 0) cursor.changes -= Number((yield* allRows(link, `SELECT ${SKIPPED}`))[0][0]);
  return cursor;
}

function* runEmulated(session: Session, sql: string, args: readonly Argument[], need: Need): UserThread<Cursor> {
  // A comment stands for a part that cannot be made up for, and says which.
  const [, lack] = /^-- (.*)$/m.exec(sql) ?? [];
  if (lack) throw new SqlFailure("syntax", lack);
  args.forEach(refuseNul);
  return yield* session.using((link: Link) => (need === "upsert" ? runUpsert : runSteps)(link, sql, args));
}

export function runCompiledMysql(
  session: Session,
  sql: string,
  args: readonly Argument[],
  need: Need,
): UserThread<Cursor> {
  return need === "upsert" || sql.includes("\n") ? runEmulated(session, sql, args, need) : session.run(sql, args, need);
}
