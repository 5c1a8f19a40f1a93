// The variables that PostgreSQL's own client reads. pg reads those for the password and the database itself.
import { SqlFailure } from "../failure.ts";
import { type Server, TLS_MODES, type TlsMode } from "../server.ts";

type Environment = Readonly<Record<string, string | undefined>>;

/** The first is libpq's, and the second pg's. */
const OTHER_MODES: ReadonlyMap<string, TlsMode> = new Map([
  ["allow", "prefer"],
  ["no-verify", "require"],
]);

/** Demands that cannot be met, and must not seem to be. */
const UNSUPPORTED: Readonly<Record<string, RegExp>> = {
  PGCHANNELBINDING: /^require$/,
  PGGSSENCMODE: /^require$/,
  PGREQUIREAUTH: /./,
  PGSSLCRL: /./,
  PGSSLCRLDIR: /./,
};

function modeIn({ PGSSLMODE, PGREQUIRESSL, PGSSLROOTCERT }: Environment): TlsMode | undefined {
  if (!PGSSLMODE) return PGSSLROOTCERT === "system" ? "verify-full" : PGREQUIRESSL === "1" ? "require" : undefined;
  const mode = TLS_MODES.find((each) => each === PGSSLMODE) ?? OTHER_MODES.get(PGSSLMODE);
  if (!mode) throw new SqlFailure("connection", `PGSSLMODE is not valid: it is one of ${TLS_MODES.join(", ")}.`);
  return mode;
}

/** Fills in what the program has left open. */
export function withEnvironment(given: Server, environment: Environment): Server {
  const { PGHOST, PGSSLROOTCERT, PGCONNECT_TIMEOUT } = environment;
  const named = given.host === null && given.socket === null && PGHOST;
  const server: Server = {
    ...given,
    user: given.user ?? (environment.PGUSER || null),
    ...(named && (named.startsWith("/") ? { socket: named } : { host: named })),
    connectSeconds:
      given.connectSeconds ?? (/^[1-9]\d{0,5}$/.test(PGCONNECT_TIMEOUT ?? "") ? Number(PGCONNECT_TIMEOUT) : undefined),
  };
  // Those for TLS do not concern a UNIX socket.
  if (server.host === null) return server;
  const unmet = Object.keys(UNSUPPORTED).find((name) => UNSUPPORTED[name].test(environment[name] ?? ""));
  if (unmet) throw new SqlFailure("connection", `${unmet} is set, but stormc cannot do what it demands.`);
  const tls = server.tls ?? (server.roots ? undefined : modeIn(environment));
  const usesRoots = tls !== undefined && tls !== "prefer" && PGSSLROOTCERT && PGSSLROOTCERT !== "system";
  return { ...server, tls, roots: server.roots ?? (usesRoots ? PGSSLROOTCERT : undefined) };
}
