import type { Agent, buildConnector, Dispatcher } from "undici";
import { type ClientSettings, clientTlsOptions } from "../crypto/tls-options.ts";
import { requirePackage } from "../packages.ts";

type Undici = typeof import("undici");

/** The clients of one OS thread share their connections, if they trust the same servers and wait as long. */
const pools: Map<string, Agent> = new Map();
const keptPools: number = 32;

const handshakeErrors: WeakSet<Error> = new WeakSet();

export function isHandshakeError(error: Error): boolean {
  return handshakeErrors.has(error);
}

function poolKey(trust: ClientSettings, timeout: number): string {
  return `${timeout} ${trust.strongCiphers} ${trust.verifyCertificate} ${trust.verifyHostname} ${trust.pinned}`;
}

/** Throws if undici is not installed. */
export function httpPool(trust: ClientSettings, timeout: number): Dispatcher {
  const key: string = poolKey(trust, timeout);
  let pool: Agent | undefined = pools.get(key);
  if (pool === undefined) {
    const undici: Undici = requirePackage<Undici>("undici");
    // A call keeps its own time, with a finer clock than undici's.
    pool = new undici.Agent({ connect: connector(undici, trust, timeout), headersTimeout: 0, bodyTimeout: 0 });
    if (pools.size >= keptPools) closePool(pools.keys().next().value as string);
    pools.set(key, pool);
  }
  return pool;
}

/** Requests that are under way go on. */
export function closeHttpPool(trust: ClientSettings, timeout: number): void {
  closePool(poolKey(trust, timeout));
}

function closePool(key: string): void {
  pools.get(key)?.close((): void => {});
  pools.delete(key);
}

function connector(undici: Undici, trust: ClientSettings, timeout: number): buildConnector.connector {
  return (place: buildConnector.Options, done: buildConnector.Callback): void => {
    const secure: boolean = place.protocol === "https:";
    const tls = secure ? clientTlsOptions(trust, place.hostname) : {};
    // This timeout only clears away an attempt that its call has given up.
    const options = { ...tls, maxCachedSessions: 0, timeout: timeout && timeout + 1000 };
    const report: buildConnector.Callback = (...outcome): void => {
      if (secure && outcome[0] !== null && !isNetworkError(outcome[0])) handshakeErrors.add(outcome[0]);
      done(...outcome);
    };
    undici.buildConnector(options as buildConnector.BuildOptions)(place, report);
  };
}

function isNetworkError(error: NodeJS.ErrnoException): boolean {
  if (error.code === "EPROTO") return false;
  return error.syscall !== undefined || error instanceof AggregateError || /^(ECONNRESET|UND_)/.test(error.code ?? "");
}
