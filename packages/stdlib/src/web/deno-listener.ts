import type { UserThread } from "@stormc/runtime";
import { HostWaiters, startTimeout } from "../net/waiters.ts";
import { type DenoServer, deno } from "./deno.ts";
import type { FetchHandler } from "./fetch-handler.ts";

export class DenoListener {
  port: number = 0;
  private server: DenoServer | null = null;
  private ended: boolean = false;
  private readonly watchers: HostWaiters = new HostWaiters();

  /** Gives the reason if it cannot. */
  listen(
    handler: FetchHandler,
    host: string,
    port: number,
    tls: { certificates: string; key: string } | null,
  ): string | null {
    const secured: object | null = tls && { cert: tls.certificates, key: tls.key };
    try {
      this.server = deno().serve({ hostname: host || "0.0.0.0", port, onListen(): void {}, ...secured }, handler);
    } catch (error) {
      return (error as Error).message;
    }
    this.port = this.server.addr.port;
    return null;
  }

  *closed(): UserThread<void> {
    yield* this.watchers.until((): boolean => this.ended, 0);
  }

  close(grace: number): void {
    const end = (): void => {
      clearTimeout(deadline);
      this.ended = true;
      this.watchers.wake();
    };
    const deadline: ReturnType<typeof setTimeout> | undefined = startTimeout(Math.max(grace, 1), end);
    this.server?.shutdown().then(end, end);
  }
}
