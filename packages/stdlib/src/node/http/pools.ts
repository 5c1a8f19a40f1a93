import type { Agent, buildConnector, Dispatcher } from "undici";
import { type ClientSettings, clientTlsOptions } from "../crypto/tls-options.ts";
import { requirePackage } from "../packages.ts";
import { watchSocket } from "./watched-socket.ts";

type Undici = typeof import("undici");

/** The clients of one OS thread share their connections, if they trust the same servers and wait about as long. */
const pools: Map<string, Agent> = new Map();
const keptPools: number = 32;

const handshakeErrors: WeakSet<Error> = new WeakSet();

export function isHandshakeError(error: Error): boolean {
  return handshakeErrors.has(error);
}

function trustKey(trust: ClientSettings): string {
  return `${trust.strongCiphers} ${trust.verifyCertificate} ${trust.verifyHostname} ${trust.pinned};`;
}

/** With `fresh`, each request gets a new connection. Throws if undici is not installed. */
export function httpPool(trust: ClientSettings, timeout: number, fresh: boolean): Dispatcher {
  // This only clears away an attempt to connect that its call has given up, so calls with like timeouts can share it.
  const attemptLimit: number = timeout && 2 ** Math.ceil(Math.log2(timeout + 1000)) - 1;
  const key: string = `${trustKey(trust)} ${attemptLimit} ${fresh}`;
  let pool: Agent | undefined = pools.get(key);
  if (pool === undefined) {
    const undici: Undici = requirePackage<Undici>("undici");
    // A call keeps its own time, with a finer clock than undici's.
    const untimed: Agent.Options = { headersTimeout: 0, bodyTimeout: 0 };
    pool = new undici.Agent({ ...untimed, connect: connector(undici, trust, attemptLimit), pipelining: fresh ? 0 : 1 });
    if (pools.size >= keptPools) closePool(pools.keys().next().value as string);
    pools.set(key, pool);
  }
  return pool;
}

/** Requests that are under way go on. */
export function closeHttpPool(trust: ClientSettings): void {
  for (const key of pools.keys()) if (key.startsWith(trustKey(trust))) closePool(key);
}

function closePool(key: string): void {
  pools.get(key)?.close((): void => {});
  pools.delete(key);
}

function connector(undici: Undici, trust: ClientSettings, timeout: number): buildConnector.connector {
  return (place: buildConnector.Options, done: buildConnector.Callback): void => {
    const secure: boolean = place.protocol === "https:";
    const tls = secure ? clientTlsOptions(trust, place.hostname) : {};
    const options = { ...tls, maxCachedSessions: 0, timeout };
    const report: buildConnector.Callback = (...outcome): void => {
      if (outcome[0] === null) watchSocket(outcome[1]);
      else if (secure && !isNetworkError(outcome[0])) handshakeErrors.add(outcome[0]);
      done(...outcome);
    };
    undici.buildConnector(options as buildConnector.BuildOptions)(place, report);
  };
}

function isNetworkError(error: NodeJS.ErrnoException): boolean {
  if (error.code === "EPROTO") return false;
  return error.syscall !== undefined || error instanceof AggregateError || /^(ECONNRESET|UND_)/.test(error.code ?? "");
}
