// The parts of Deno's API that the bindings use.
import type { FetchHandler } from "./fetch-handler.ts";
import type { StandardSocket } from "./socket-link.ts";

export interface DenoServer {
  readonly addr: { readonly port: number };
  readonly finished: Promise<void>;
  shutdown(): Promise<void>;
}

export interface DenoConnection {
  readonly remoteAddr: { readonly hostname: string };
}

interface PortListener {
  readonly addr: { readonly port: number };
  accept(): Promise<DenoConnection>;
  close(): void;
}

export type ServeConnection = (
  connection: DenoConnection,
  signal: AbortSignal,
  handler: (request: Request) => Promise<Response>,
  onError: () => Response,
  onListen: () => void,
) => Omit<DenoServer, "addr">;

export interface HttpConnection {
  nextRequest(): Promise<{ request: Request; respondWith(response: Promise<Response>): Promise<void> } | null>;
  close(): void;
}

export type KvKey = (string | number)[];

export interface KvChange {
  set(key: KvKey, value: unknown, options: { expireIn?: number }): KvChange;
  delete(key: KvKey): KvChange;
  commit(): Promise<unknown>;
}

export interface Kv {
  getMany(keys: KvKey[]): Promise<{ value: unknown }[]>;
  atomic(): KvChange;
}

interface Deno {
  readonly internal: symbol;
  readonly [internal: symbol]: { readonly serveHttpOnConnection?: ServeConnection } | undefined;
  serveHttp?(connection: DenoConnection): HttpConnection;
  listen(options: object): PortListener;
  listenTls(options: object): PortListener;
  unrefTimer(timer: unknown): void;
  serve(options: object, handler: FetchHandler): DenoServer;
  upgradeWebSocket(request: Request): { socket: StandardSocket; response: Response };
  /** Only with --unstable-kv. */
  openKv?(path?: string): Promise<Kv>;
}

export function deno(): Deno {
  return (globalThis as unknown as { Deno: Deno }).Deno;
}
