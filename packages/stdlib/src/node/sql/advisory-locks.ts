// Transactions that read a table and change it run one at a time, by taking a lock that is named after the table.
// It stands in the way of nothing else. SQLite needs none, since there every transaction runs alone.
import type { UserThread } from "@stormc/runtime";
import { orFailure, SqlFailure } from "./failure.ts";
import { allRows, type Link } from "./link.ts";
import type { Session } from "./session.ts";
import type { Slot } from "./slot.ts";

/** The first key is "stor" in ASCII. The end of the transaction releases it. */
const POSTGRES_LOCK = "SELECT pg_advisory_xact_lock(1937010546, to_regclass(quote_ident(?))::oid::int4)";

/** Names are the whole server's, and have at most 64 characters. */
const MYSQL_NAME = "CONCAT('stormc ', SHA2(CONCAT_WS('.', DATABASE(), ?), 224))";

function* lock(link: Link, slot: Slot, table: string): UserThread<void> {
  if (link.dialect.name === "postgres") {
    yield* allRows(link, POSTGRES_LOCK, table);
  } else if (!slot.lockedTables.has(table)) {
    const [[granted]] = yield* allRows(link, `SELECT GET_LOCK(${MYSQL_NAME}, @@innodb_lock_wait_timeout)`, table);
    if (granted !== 1n) throw new SqlFailure("busy", `Another transaction has worked on ${table} for too long.`);
    slot.lockedTables.add(table);
  }
}

/** For the transaction that the running user thread has begun. `tables` has commas between them. */
export function* lockTables(session: Session, tables: string): UserThread<void> {
  if (session.dialect.name === "sqlite") return;
  yield* session.using(function* (link: Link, slot: Slot): UserThread<void> {
    for (const table of tables.split(",")) yield* lock(link, slot, table);
  });
}

/** MySQL's locks outlast a transaction. This never fails, since the transaction is over by now. */
export function* unlockTables({ link, lockedTables }: Slot): UserThread<void> {
  for (const table of lockedTables) {
    const outcome = link && (yield* orFailure(allRows(link, `DO RELEASE_LOCK(${MYSQL_NAME})`, table)));
    if (link && outcome instanceof SqlFailure) yield* link.close();
  }
  lockedTables.clear();
}
