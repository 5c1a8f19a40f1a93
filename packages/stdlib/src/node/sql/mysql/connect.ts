import { type UserThread, waitForHost } from "@stormc/runtime";
import { requirePackage } from "../../packages.ts";
import { loadDriver, oldDriver } from "../failure.ts";
import { allRows, type Link } from "../link.ts";
import {
  cannotConnect,
  connectSecurely,
  connectTimeout,
  firstExisting,
  type Server,
  setUp,
  type TlsChoice,
  userOf,
} from "../server.ts";
import { CACHED_STATEMENTS } from "../sql-text.ts";
import { type Driver, MysqlLink } from "./link.ts";

const USUAL_SOCKETS: readonly string[] = ["/run/mysqld/mysqld.sock", "/var/lib/mysql/mysql.sock", "/tmp/mysql.sock"];

/** These change what our SQL means, or what comes back. */
const UNWANTED_MODES = /^(|NO_BACKSLASH_ESCAPES|EMPTY_STRING_IS_NULL|PAD_CHAR_TO_FULL_LENGTH|ORACLE)$/;

/** A server's own defaults may differ in any of these. */
const SETTINGS: readonly string[] = [
  "autocommit = 1",
  // A COMMIT neither begins another transaction nor disconnects.
  "completion_type = NO_CHAIN",
  "sql_select_limit = 18446744073709551615",
  "sql_auto_is_null = 0",
  // The server waits while a loop is slow to take its rows. This is the most that every system allows.
  "net_write_timeout = 2147483",
];

/** Texts that come from no column compare by their exact characters. MySQL has such a collation from 8.0.17. */
const EXACT_COLLATION = `SELECT MAX(collation_name) FROM information_schema.collations
  WHERE collation_name IN ('utf8mb4_nopad_bin', 'utf8mb4_0900_bin')`;

function* applySettings(link: Link): UserThread<void> {
  const question = `SELECT VERSION(), @@sql_mode, (${EXACT_COLLATION}) LIMIT 1`;
  const [[version, current, collation]] = (yield* allRows(link, question)) as string[][];
  const modes = current.split(",").filter((mode) => !UNWANTED_MODES.test(mode));
  // Refuse what does not fit, keep a key of 0, and let every part of a SET see the row as it was.
  modes.push("STRICT_ALL_TABLES", "NO_AUTO_VALUE_ON_ZERO");
  if (version.includes("MariaDB")) modes.push("SIMULTANEOUS_ASSIGNMENT");
  const names = `NAMES utf8mb4 COLLATE ${collation ?? "utf8mb4_bin"}`;
  yield* allRows(link, `SET ${names}, ${SETTINGS.join(", ")}, sql_mode = ?`, modes.join());
}

function* connect(server: Server, tls: TlsChoice | undefined): UserThread<Link> {
  const driver = loadDriver(() => requirePackage<Driver>("mysql2"));
  if (!driver.TypedParameter) throw oldDriver("mysql2", "3.24");
  const { host, port, socket } = server;
  if (tls?.checksName && process.getBuiltinModule("node:net").isIP(host ?? "")) {
    // The driver would check the certificate against "localhost".
    throw cannotConnect("MySQL", server, new Error("verify-full needs the server's name. Give it, or use verify-ca."));
  }
  const connection = driver.createConnection({
    host: host ?? "localhost",
    port: port || 3306,
    socketPath: host === null ? (socket ?? firstExisting(USUAL_SOCKETS)) : undefined,
    user: userOf(server),
    password: server.password ?? undefined,
    database: server.database || undefined,
    ssl: tls && { ca: tls.ca, rejectUnauthorized: tls.checksChain, verifyIdentity: tls.checksName },
    // Without TLS, MySQL wants the password encrypted with a key that it sends. No mode that comes to that checks who
    // the server is, so trusting the key gives nothing away.
    allowPublicKeyRetrieval: true,
    connectTimeout: connectTimeout(server),
    charset: "utf8mb4",
    // An UPDATE counts the rows that it matched, as elsewhere, and the server cannot ask for our files.
    flags: ["FOUND_ROWS", "-LOCAL_FILES"],
    maxPreparedStatements: CACHED_STATEMENTS,
    rowsAsArray: true,
    supportBigNumbers: true,
    bigNumberStrings: true,
    dateStrings: true,
    jsonStrings: true,
  });
  const link = new MysqlLink(driver, connection);
  const error = yield* waitForHost((resume: (error: Error | null) => void) => connection.connect(resume));
  if (error) {
    connection.stream.destroy();
    throw cannotConnect("MySQL", server, error);
  }
  connection.stream.unref();
  return yield* setUp("MySQL", server, link, connection.stream, applySettings(link));
}

export function connectMysql(server: Server): UserThread<Link> {
  return connectSecurely(server, (tls) => connect(server, tls));
}
