// PostgreSQL does not move a key's counter past a key that it is given, so the INSERT does. `setval` alone could move
// it backwards: after a RESTART the counter tells no last value, and another connection may move it at the same time.
import type { UserThread } from "@stormc/runtime";
import { allRows, type Link } from "../link.ts";
import { textLiteral } from "../schema.ts";

/** Up to so many numbers are drawn one by one, which no other connection can undo. */
const LONGEST_WALK = 1000;

const SETTINGS = `
  SELECT seqrelid::int4, seqmax, seqincrement = 1 AND seqcache = 1, has_sequence_privilege(seqrelid, 'SELECT')
  FROM pg_sequence WHERE seqrelid = $1::regclass AND seqincrement > 0
    AND has_sequence_privilege(seqrelid, 'USAGE, SELECT')`;

/** An expression for RETURNING that brings the counter up to the column `key`. Both names are quoted already. */
export function* counterAdvance(link: Link, counter: string, key: string): UserThread<string> {
  const [settings] = yield* allRows(link, SETTINGS, counter);
  if (!settings) return "NULL";
  const [id, most, countsByOne, readable] = settings;
  const name = textLiteral(counter);
  const beforeFirst = readable === 1n ? `(SELECT last_value - 1 FROM ${counter})` : `nextval(${name})`;
  const last = `coalesce(pg_sequence_last_value(${name}), ${beforeFirst})`;
  const walk = `(SELECT max(nextval(${name})) FROM generate_series(${last} + 1, ${key}))`;
  const lock = `'pg_sequence'::regclass::int4, ${id}`;
  // A CASE is worked out in order. Its last three lines jump while they hold a lock, and their tests are never true.
  return `CASE WHEN ${key} <= ${last} OR ${key} > ${most} THEN NULL
    WHEN ${countsByOne === 1n} AND ${key} - ${LONGEST_WALK} <= ${last} THEN ${walk}
    WHEN pg_advisory_lock(${lock}) IS NULL THEN NULL
    WHEN CASE WHEN ${key} > ${last} THEN setval(${name}, ${key}) END < ${key} THEN NULL
    ELSE pg_advisory_unlock(${lock})::int4 END`;
}
