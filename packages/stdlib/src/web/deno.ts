// The parts of Deno's API that the bindings use.
import type { FetchHandler } from "./fetch-handler.ts";
import type { StandardSocket } from "./socket-link.ts";

export interface DenoServer {
  readonly addr: { readonly port: number };
  shutdown(): Promise<void>;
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
  serve(options: object, handler: FetchHandler): DenoServer;
  upgradeWebSocket(request: Request): { socket: StandardSocket; response: Response };
  /** Only with --unstable-kv. */
  openKv?(path?: string): Promise<Kv>;
}

export function deno(): Deno {
  return (globalThis as unknown as { Deno: Deno }).Deno;
}
