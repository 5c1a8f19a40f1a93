// Each of these gives a session whose first connection is open, so that a wrong address is found at once.
import type { UserThread } from "@stormc/runtime";
import type { Link } from "./link.ts";
import { connectMysql } from "./mysql/connect.ts";
import { mysqlDialect } from "./mysql/dialect.ts";
import { connectPostgres } from "./postgres/connect.ts";
import { postgresDialect } from "./postgres/dialect.ts";
import type { Server } from "./server.ts";
import { Session } from "./session.ts";
import { sqliteDialect } from "./sqlite/dialect.ts";
import { SqliteLink, type SqliteSettings } from "./sqlite/link.ts";
import { parseDatabaseUrl } from "./url.ts";

function* opened(session: Session): UserThread<Session> {
  yield* session.using(function* (): UserThread<void> {});
  return session;
}

export function sqliteSettings(path: string | null): SqliteSettings {
  return { path, timeout: 5000 };
}

/** SQLite has one writer at a time, and a reader on a second connection would only stand in its way. */
export function openSqlite(settings: SqliteSettings): UserThread<Session> {
  // biome-ignore lint/correctness/useYield: opening a file needs no wait.
  function* connect(): UserThread<Link> {
    return new SqliteLink(settings);
  }
  return opened(new Session(sqliteDialect, 1, connect));
}

export function openPostgres(server: Server, limit: number): UserThread<Session> {
  return opened(new Session(postgresDialect, limit, () => connectPostgres(server)));
}

export function openMysql(server: Server, limit: number): UserThread<Session> {
  return opened(new Session(mysqlDialect, limit, () => connectMysql(server)));
}

export function* openDatabaseUrl(url: string, limit: number): UserThread<Session> {
  const target = parseDatabaseUrl(url);
  if (target.dialect === "sqlite") return yield* openSqlite(sqliteSettings(target.path));
  return yield* (target.dialect === "postgres" ? openPostgres : openMysql)(target.server, limit);
}
