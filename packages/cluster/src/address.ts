import { isIP } from "node:net";
import type { RedisOptions } from "ioredis";
import { ClusterError, printable } from "./messages.ts";

const expected =
  "the URL after --cluster must have the form redis[s]://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], " +
  "with any of / ? # % in the password percent-encoded";

/** Where a Redis is. As text it has neither the user nor the password. */
export class Address {
  readonly #options: RedisOptions;
  readonly #shown: string;

  constructor(text: string) {
    try {
      const url = new URL(text);
      if (!url.hostname || url.search || url.hash || !/^(\/\d{0,9})?$/.test(url.pathname)) throw new Error();
      const host = url.hostname.replace(/^\[(.*)\]$/, "$1");
      const port = Number(url.port || 6379);
      const db = Number(url.pathname.slice(1));
      this.#options = {
        host,
        port,
        db,
        username: decodeURIComponent(url.username) || undefined,
        password: decodeURIComponent(url.password) || process.env.STORMC_CLUSTER_PASSWORD || undefined,
        tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
      };
      this.#shown = `${url.protocol}//${url.hostname}:${port}${db === 0 ? "" : `/${db}`}`;
    } catch {
      // Node's own error would repeat the URL.
      throw new ClusterError(expected);
    }
  }

  options(): RedisOptions {
    return this.#options;
  }

  /** What has gone wrong with it. A server may repeat a command that it does not know, password and all. */
  reasonOf(error: unknown): string {
    const { message, code } = error as NodeJS.ErrnoException;
    const reason = (message || code || String(error)).replace(/,? with args beginning with.*/s, "").trim();
    const { password } = this.#options;
    return printable(password ? reason.replaceAll(password, "***") : reason);
  }

  toString(): string {
    return this.#shown;
  }
}
