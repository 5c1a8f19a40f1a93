import { startUserThread, type UserThread } from "@stormc/runtime";
import { HostWaiters } from "../net/waiters.ts";
import { type DenoServer, deno, type ServeConnection } from "./deno.ts";
import { connectionServer, serveConnections } from "./deno-connections.ts";
import { longestLinger } from "./deno-sockets.ts";
import type { FetchHandler, HostInfo } from "./fetch-handler.ts";

interface Settings {
  readonly host: string;
  readonly port: number;
  readonly tls: { certificates: string; key: string } | null;
  readonly timeout: number;
  /** Whether the program has WebSocket routes. */
  readonly upgrades: boolean;
}

export class DenoListener {
  port: number = 0;
  private server: DenoServer | null = null;
  private running: number = 0;
  /** How many of the running requests have asked for a WebSocket. */
  private sockets: number = 0;
  private closing: boolean = false;
  private drained: boolean = false;
  private readonly canceller: AbortController = new AbortController();
  private readonly watchers: HostWaiters = new HostWaiters();

  /** Gives the reason if it cannot. */
  listen(handler: FetchHandler, { host, port, tls, timeout, upgrades }: Settings): string | null {
    const secured: object | null = tls && { cert: tls.certificates, key: tls.key };
    const options = { hostname: host || "0.0.0.0", port, signal: this.canceller.signal, ...secured };
    const counted: FetchHandler = (request: Request, info?: HostInfo): Promise<Response> => {
      const sockets: number = Number(upgrades && request.headers.has("upgrade"));
      this.running++;
      this.sockets += sockets;
      const onAnswered = (): void => {
        info?.onAnswered?.();
        this.running--;
        this.sockets -= sockets;
        if (this.closing) this.watchers.wake();
      };
      return handler(request, { remoteAddr: info?.remoteAddr, onAnswered });
    };
    const serve: ServeConnection | undefined = connectionServer(upgrades);
    try {
      this.server = serve
        ? serveConnections(options, serve, counted, timeout)
        : deno().serve({ ...options, onListen(): void {} }, counted);
    } catch (error) {
      return (error as Error).message;
    }
    this.port = this.server.addr.port;
    return null;
  }

  *closed(): UserThread<void> {
    yield* this.watchers.until((): boolean => this.server === null, 0);
  }

  /** Takes no more requests, and gives those that are running `grace` milliseconds. */
  close(grace: number): void {
    if (this.server === null || this.closing) return;
    this.closing = true;
    startUserThread(this.windDown(this.server, performance.now() + grace));
  }

  private *windDown(server: DenoServer, deadline: number): UserThread<void> {
    const timeLeft = (): number => Math.max(deadline - performance.now(), 1);
    // Deno's own shutdown cuts WebSockets off.
    yield* this.watchers.until((): boolean => this.sockets === 0, Math.min(timeLeft(), longestLinger));
    const drain = (): void => {
      this.drained = true;
      this.watchers.wake();
    };
    server.shutdown().then(drain, drain);
    const finished = (): boolean => this.drained && this.running === 0;
    if (!(yield* this.watchers.until(finished, timeLeft()))) this.canceller.abort();
    this.server = null;
    this.watchers.wake();
  }
}
