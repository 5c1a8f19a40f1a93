// ON CONFLICT. MySQL has only ON DUPLICATE KEY UPDATE, which takes a conflict in any key, has no WHERE, and counts the
// rows that it leaves alone. So there `ON CONFLICT (id) DO UPDATE SET a = x, b = y WHERE test` becomes:
//
//     ON DUPLICATE KEY UPDATE
//       a = IF(@stormc_updates := IF(id = VALUES(id), IF(test, 1, SKIP), raise), x, a),
//       b = IF(@stormc_updates, y, b)
//
// The library's `runUpsert` takes the skipped rows out of the count, and out of those that are returned.
import type { ast } from "@stormc/parser";
import { checkAssignments } from "./changes.ts";
import * as errors from "./errors.ts";
import type { QueryScope, Source } from "./scope.ts";
import { except, joined, quoted, raise, type Sql, sql } from "./sql.ts";
import { checkCondition } from "./terms.ts";
import { type Table, type Upsert, uniqueKeys } from "./tree.ts";

const UPDATES = "@stormc_updates";
const SKIPPED = "@stormc_skipped";
/** False, with a row counted. */
const SKIP = `(${SKIPPED} := ${SKIPPED} + 1) < 0`;

function checkTarget(
  scope: QueryScope,
  { span, target, assignments }: Upsert,
  name: ast.Name,
  table: Table | undefined,
): void {
  const keys = (table ? uniqueKeys(table) : []).map((key) => key.map((column) => column.name.text));
  const isTarget = (key: readonly string[]): boolean =>
    key.length === target.length && key.every((column) => target.some(({ text }) => text === column));
  if (target.length === 0 ? assignments.length === 0 : !table || keys.some(isTarget)) return;
  const offered = table ? keys.map((key) => key.join(", ")) : ["columns"];
  scope.around.report(errors.notAKey(span, { table: name.text, keys: offered }));
}

/** `changed` pairs columns with their new values. `decision` tells whether a row in conflict is changed. */
function onDuplicateKey(
  target: readonly ast.Name[],
  changed: readonly (readonly [ast.Name, Sql])[],
  decision: Sql,
): Sql {
  const isTarget = joined(
    target.map((name) => sql`${quoted(name)} = VALUES(${quoted(name)})`),
    " AND ",
  );
  const refusal = raise("The new row conflicts with another in a key that ON CONFLICT does not name.");
  const updates = target.length > 0 ? sql`IF(${isTarget}, ${decision}, ${refusal})` : decision;
  const assignments = changed.map(([name, value], index) => {
    const test = index === 0 ? sql`${UPDATES} := ${updates}` : UPDATES;
    return sql`${quoted(name)} = IF(${test}, ${value}, ${quoted(name)})`;
  });
  return sql` ON DUPLICATE KEY UPDATE ${joined(assignments)}`;
}

/** The rest of an INSERT after its rows. `names` are the columns that those give, and `returned` those of RETURNING. */
export function checkUpsert(
  scope: QueryScope,
  upsert: Upsert,
  into: Source,
  names: readonly ast.Name[] | undefined,
  returned: Sql | undefined,
): Sql {
  const { span, target, assignments } = upsert;
  checkTarget(scope, upsert, into.name, into.table);
  scope.qualifies = true;
  scope.addSource(into);
  scope.addSource({ ...into, name: { span, text: "excluded" }, excluded: true });
  const set = checkAssignments(scope, into.table, assignments);
  const where = upsert.where && checkCondition(scope, upsert.where, "WHERE");
  const action = assignments.length > 0 ? sql`UPDATE SET ${set.sql}${where && sql` WHERE ${where.sql}`}` : "NOTHING";
  const usual = sql` ON CONFLICT${target.length > 0 && sql` (${joined(target.map(quoted))})`} DO ${action}`;

  const changed = assignments.map(({ column }, index) => [column, set.sent[index]] as const);
  // To do nothing, MySQL must set some column to itself.
  const [idle] = [...target, ...(names ?? [])];
  if (changed.length === 0 && idle) changed.push([idle, quoted(idle)]);
  if (changed.length === 0 && !scope.typed) {
    const facts = { message: "an untyped DO NOTHING needs to know a column", hint: "name the columns after the table" };
    scope.around.report(errors.wrongOperand(span, facts));
  }
  const skips = assignments.length === 0 || where !== undefined;
  const mysql = onDuplicateKey(target, changed, where ? sql`IF(${where.sql}, 1, ${SKIP})` : sql`${skips ? SKIP : "1"}`);
  const returning = returned && sql` RETURNING ${except("", { mysql: skips && `${SKIPPED}, ` })}${returned}`;
  return sql`${except(usual, { mysql })}${returning}`;
}
