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
import { withEnvironment } from "./environment.ts";
import { type Client, PostgresLink } from "./link.ts";

/** How we read values and write literals. A server, a database or a role may have other defaults. */
const SETTINGS: Readonly<Record<string, string>> = {
  bytea_output: "hex",
  extra_float_digits: "3",
  standard_conforming_strings: "on",
};

function* applySettings(link: Link): UserThread<void> {
  const calls = Object.entries(SETTINGS).map(([name, value]) => `set_config('${name}', '${value}', false)`);
  yield* allRows(link, `SELECT ${calls.join(", ")}`);
}

/** pg wants the folder of a socket, and finds the file by the port. */
function placeOf({ host, port, socket }: Server): { host: string; port: number } {
  const [, folder, named] = /^(.*)\/\.s\.PGSQL\.(\d+)$/.exec(socket ?? "") ?? [];
  if (folder) return { host: folder, port: Number(named) };
  const number = port || Number(process.env.PGPORT ?? 5432);
  const usual = (): string | undefined =>
    firstExisting(["/var/run/postgresql", "/tmp"].map((each) => `${each}/.s.PGSQL.${number}`))?.replace(/\/[^/]*$/, "");
  return { host: host ?? socket ?? usual() ?? "localhost", port: number };
}

function* connect(server: Server, tls: TlsChoice | undefined): UserThread<Link> {
  const { Client } = loadDriver(() => requirePackage<{ Client: new (options: object) => Client }>("pg"));
  if (!Client.prototype.unref) throw oldDriver("pg", "8.7");
  const place = placeOf(server);
  const { checkServerIdentity } = process.getBuiltinModule("node:tls");
  const checkName = (_: string, peer: Parameters<typeof checkServerIdentity>[1]): Error | undefined =>
    tls?.checksName ? checkServerIdentity(place.host, peer) : undefined;
  const client = new Client({
    ...place,
    user: userOf(server),
    password: server.password ?? undefined,
    database: server.database || undefined,
    ssl: tls ? { ca: tls.ca, rejectUnauthorized: tls.checksChain, checkServerIdentity: checkName } : false,
    connectionTimeoutMillis: connectTimeout(server),
    keepAlive: true,
  });
  const link = new PostgresLink(client);
  const error = yield* waitForHost((resume: (error: Error | null) => void) => client.connect(resume));
  if (error) {
    client.connection.stream.destroy();
    throw cannotConnect("PostgreSQL", server, error);
  }
  client.unref();
  return yield* setUp("PostgreSQL", server, link, client.connection.stream, applySettings(link));
}

export function* connectPostgres(given: Server): UserThread<Link> {
  const server = withEnvironment(given, process.env);
  return yield* connectSecurely(server, (tls) => connect(server, tls));
}
