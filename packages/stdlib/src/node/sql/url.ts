// No message here quotes the URL, since it may hold a password.
import { SqlFailure } from "./failure.ts";
import { type Server, TLS_MODES } from "./server.ts";

export type Target =
  | { readonly dialect: "sqlite"; readonly path: string | null }
  | { readonly dialect: "postgres" | "mysql"; readonly server: Server };

const OPTIONS: readonly string[] = ["sslmode", "sslrootcert", "socket", "connect_timeout"];

function badUrl(why: string): SqlFailure {
  return new SqlFailure("connection", `The database URL is not valid: ${why}.`);
}

function decode(part: string): string {
  try {
    const text = decodeURIComponent(part);
    if (!text.includes("\0")) return text;
  } catch {
    // It is reported below.
  }
  throw badUrl("a % must start an escape of text, such as %25");
}

function serverAt(text: string): Server {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || url.hash || url.pathname.includes("@") || url.search.includes("@")) {
    throw badUrl("write SCHEME://user:password@host:port/database, with any / ? # or @ in a part escaped, as in %2F");
  }
  const options = url.searchParams;
  if ([...options.keys()].some((key) => !OPTIONS.includes(key))) throw badUrl(`its options are ${OPTIONS.join(", ")}`);
  const tls = TLS_MODES.find((mode) => mode === options.get("sslmode"));
  if (options.has("sslmode") && !tls) throw badUrl(`sslmode is one of ${TLS_MODES.join(", ")}`);
  const seconds = options.get("connect_timeout");
  if (seconds !== null && !/^[1-9]\d{0,5}$/.test(seconds)) throw badUrl("connect_timeout is a number of seconds");
  const socket = options.get("socket");
  return {
    host: socket === null ? decode(url.hostname).replace(/^\[(.*)\]$/, "$1") || null : null,
    port: Number(url.port),
    socket,
    user: decode(url.username) || null,
    password: decode(url.password) || null,
    database: decode(url.pathname.slice(1)),
    tls,
    roots: options.get("sslrootcert") ?? undefined,
    connectSeconds: seconds === null ? undefined : Number(seconds),
  };
}

export function parseDatabaseUrl(text: string): Target {
  if (/^sqlite:/i.test(text)) {
    const path = decode(text.replace(/^sqlite:(\/\/)?/i, ""));
    const inMemory = path === "" || path === ":memory:";
    return { dialect: "sqlite", path: inMemory ? null : process.getBuiltinModule("node:path").resolve(path) };
  }
  if (/^postgres(ql)?:\/\//i.test(text)) return { dialect: "postgres", server: serverAt(text) };
  if (/^(mysql|mariadb):\/\//i.test(text)) return { dialect: "mysql", server: serverAt(text) };
  throw badUrl("it must start with sqlite:, postgres://, mysql:// or mariadb://");
}
