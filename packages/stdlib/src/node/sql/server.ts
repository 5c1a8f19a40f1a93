// What the two kinds of server have in common: where one is, how to talk TLS to it, and keeping its password quiet.
import type { Socket } from "node:net";
import { type UserThread, waitForHost } from "@stormc/runtime";
import { orFailure, SqlFailure } from "./failure.ts";
import type { Link } from "./link.ts";

export const TLS_MODES = ["disable", "prefer", "require", "verify-ca", "verify-full"] as const;
export type TlsMode = (typeof TLS_MODES)[number];

export interface Server {
  /** Null for this machine, through `socket` or the usual one. */
  readonly host: string | null;
  /** 0 for the usual one. */
  readonly port: number;
  readonly socket: string | null;
  readonly user: string | null;
  readonly password: string | null;
  readonly database: string;
  readonly tls?: TlsMode;
  /** A file of certificates to trust in place of Node's. */
  readonly roots?: string;
  readonly connectSeconds?: number;
}

export interface TlsChoice {
  readonly ca: string | undefined;
  readonly checksChain: boolean;
  readonly checksName: boolean;
}

export function connectTimeout(server: Server): number {
  return (server.connectSeconds ?? 10) * 1000;
}

/** How long a server has to answer a goodbye, in milliseconds. */
const GOODBYE_TIMEOUT = 1000;

/** Waits until the server has let go, so that its locks are free for whatever comes next. It may never answer. */
export function sayGoodbye(socket: Socket, send: () => void): UserThread<void> {
  return waitForHost((resume: (nothing: undefined) => void): void => {
    const finish = (): void => {
      clearTimeout(timer);
      socket.destroy();
      resume(undefined);
    };
    const timer = setTimeout(finish, GOODBYE_TIMEOUT);
    socket.once("close", finish);
    send();
  });
}

/** Runs the first statements of a new link, which count as a part of connecting. */
export function* setUp(
  product: string,
  server: Server,
  link: Link,
  socket: Socket,
  work: UserThread<void>,
): UserThread<Link> {
  const timer = setTimeout(() => socket.destroy(new Error("timeout expired")), connectTimeout(server));
  const outcome = yield* orFailure(work);
  clearTimeout(timer);
  if (!(outcome instanceof SqlFailure)) return link;
  yield* link.close();
  throw cannotConnect(product, server, new Error(outcome.message));
}

export function userOf(server: Server): string {
  return server.user ?? process.getBuiltinModule("node:os").userInfo().username;
}

export function firstExisting(paths: readonly string[]): string | undefined {
  return paths.find((path) => process.getBuiltinModule("node:fs").existsSync(path));
}

/** A server may quote what it was sent. */
function withoutPassword(message: string, { password }: Server): string {
  return password ? message.replaceAll(password, "***") : message;
}

export function cannotConnect(product: string, server: Server, error: Error & { code?: unknown }): SqlFailure {
  const place = server.host === null ? (server.socket ?? "this machine") : server.host;
  const where = server.port === 0 ? place : `${place}, port ${server.port}`;
  const cause = withoutPassword(error.message || String(error.code), server);
  return new SqlFailure("connection", `Cannot connect to ${product} at ${where}: ${cause}`);
}

function readRoots(path: string): string {
  try {
    return process.getBuiltinModule("node:fs").readFileSync(path, "utf8");
  } catch (error) {
    throw new SqlFailure("connection", `Cannot read sslrootcert: ${(error as Error).message}`);
  }
}

const REFUSES_TLS = /does not support (SSL|secure) connection|pg_hba\.conf .*, SSL (on|encryption)$/;

/** The modes mean what they do in PostgreSQL's own client. */
export function* connectSecurely(
  server: Server,
  connect: (tls: TlsChoice | undefined) => UserThread<Link>,
): UserThread<Link> {
  const { host, roots } = server;
  const mode = server.tls ?? (roots ? "verify-full" : host === null ? "disable" : "prefer");
  if (mode === "disable") return yield* connect(undefined);
  const ca = roots === undefined ? undefined : readRoots(roots);
  const checksChain = mode.startsWith("verify") || ca !== undefined;
  const link = yield* orFailure(connect({ ca, checksChain, checksName: mode === "verify-full" }));
  if (!(link instanceof SqlFailure)) return link;
  if (mode === "prefer" && REFUSES_TLS.test(link.message)) {
    return yield* connect(undefined);
  }
  throw link;
}
