import type { ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { IpAddress } from "../../net/address-text.ts";
import { fromNodeHost } from "../net/lookup.ts";
import type { HttpExchange } from "./exchange.ts";

/** How long a client may go on sending after it has been refused, in milliseconds. */
const lingerTime: number = 2000;

/** A server's connection to one client. */
export class HttpConnection {
  readonly socket: Socket;
  readonly remote: IpAddress | null;
  /** The newest request. Responses go out in order, so all are sent once its is. */
  latest: HttpExchange | null = null;
  /** How many requests wait for the ones before them. */
  queued: number = 0;
  /** Whether no more requests are taken. */
  ending: boolean = false;
  /** Whether a refusal is to follow the responses so far. */
  refusing: boolean = false;

  constructor(socket: Socket) {
    this.socket = socket;
    this.remote = fromNodeHost(socket.remoteAddress, socket.remotePort);
  }

  endsAfter(exchange: HttpExchange): boolean {
    return this.ending && !this.refusing && exchange === this.latest;
  }

  /** Calls back once every response so far has been sent, unless the connection is lost first. */
  whenIdle(action: () => void): void {
    if (this.latest === null || this.latest.response.writableFinished) action();
    else this.latest.response.once("finish", action);
  }

  /**
   * Closes after `last`. Closing while the client still sends would reset the connection and could lose
   * it, so what arrives is thrown away for a while.
   */
  closeGently(last: ServerResponse): void {
    const socket: Socket = this.socket;
    this.ending = true;
    // Node calls this after a response that closes the connection.
    socket.destroySoon = (): void => {};
    last.once("finish", (): void => {
      const timer: ReturnType<typeof setTimeout> = setTimeout((): void => void socket.destroy(), lingerTime);
      socket.once("close", (): void => clearTimeout(timer)).end();
    });
  }
}
