// Blocking calls on a WebSocket. Those of `ws` and of Deno both have the standard interface.
import type { UserThread } from "@stormc/runtime";
import { HostWaiters } from "../net/waiters.ts";
import { deno } from "./deno.ts";
import { appendFields, type FetchExchange } from "./fetch-handler.ts";

type Message = string | Uint8Array;

export interface StandardSocket {
  binaryType: string;
  readonly readyState: number;
  readonly bufferedAmount: number;
  send(data: Message): void;
  close(code: number, reason: string): void;
  addEventListener(type: "message", listener: (event: { data: unknown }) => void): void;
  addEventListener(type: "open" | "close" | "error", listener: () => void): void;
  /** Only `ws` has these. */
  pause?(): void;
  resume?(): void;
  terminate?(): void;
}

const states = { connecting: 0, open: 1 } as const;

/** A sender is held up, where that can be done, once this many bytes wait in either direction. */
const highWater: number = 2 ** 20;

/** Past this many beyond one message, the connection is given up. */
const backlogLimit: number = 16 * 2 ** 20;

/** What a message costs beyond its bytes, so that empty ones count too. */
const messageCost: number = 64;

export class SocketLink {
  private readonly socket: StandardSocket;
  private readonly maxMessage: number;
  private readonly waiters: HostWaiters = new HostWaiters();
  private arriving: Message[] = [];
  /** Older than those that are `arriving`, and in reverse. */
  private leaving: Message[] = [];
  private backlog: number = 0;

  constructor(socket: StandardSocket, maxMessage: number) {
    this.socket = socket;
    this.maxMessage = maxMessage;
    socket.binaryType = "arraybuffer";
    socket.addEventListener("message", ({ data }): void => {
      this.arrive(typeof data === "string" ? data : new Uint8Array(data as ArrayBuffer));
    });
    for (const type of ["open", "close", "error"] as const) socket.addEventListener(type, () => this.waiters.wake());
  }

  get open(): boolean {
    return this.socket.readyState === states.open;
  }

  *connected(): UserThread<void> {
    yield* this.waiters.until((): boolean => this.socket.readyState !== states.connecting, 0);
  }

  /** Null once the socket is closed and all has been read, or when the time is up. */
  *receive(milliseconds: number): UserThread<Message | null> {
    yield* this.waiters.until((): boolean => this.backlog > 0 || !this.open, milliseconds);
    if (this.leaving.length === 0) [this.leaving, this.arriving] = [this.arriving.reverse(), this.leaving];
    const message: Message | undefined = this.leaving.pop();
    if (message === undefined) return null;
    this.backlog -= message.length + messageCost;
    if (this.backlog < highWater) this.socket.resume?.();
    return message;
  }

  /** Sends without waiting. A receiver that has fallen too far behind is cut off. */
  post(message: Message): boolean {
    if (this.socket.bufferedAmount > backlogLimit) this.abandon();
    if (this.open) this.socket.send(message);
    return this.open;
  }

  /** The standard has no event for a buffer that has drained, so this looks at it now and then. */
  *send(message: Message, timeout: number): UserThread<boolean> {
    const began: number = performance.now();
    while (this.open && this.socket.bufferedAmount > highWater) {
      if (timeout > 0 && performance.now() - began > timeout) this.abandon();
      yield* this.waiters.until((): boolean => !this.open, 5);
    }
    return this.post(message);
  }

  close(code: number, reason: string): void {
    if (this.open) this.socket.close(code, reason);
    // The other side's answer has to be read.
    this.socket.resume?.();
    this.waiters.wake();
  }

  private abandon(): void {
    this.close(1008, "Too many messages are waiting");
    this.socket.terminate?.();
  }

  private arrive(message: Message): void {
    if (!this.open) return;
    if (message.length > this.maxMessage) return this.close(1009, "The message is too large");
    if (this.backlog > backlogLimit + this.maxMessage) return this.abandon();
    this.arriving.push(message);
    this.backlog += message.length + messageCost;
    if (this.backlog >= highWater) this.socket.pause?.();
    this.waiters.wake();
  }
}

export function* acceptDenoSocket(
  exchange: FetchExchange,
  fields: string[],
  maxMessage: number,
): UserThread<SocketLink | null> {
  let upgrade: { socket: StandardSocket; response: Response };
  try {
    upgrade = deno().upgradeWebSocket(exchange.fetched);
  } catch {
    exchange.send(new Response(null, { status: deno() === undefined ? 501 : 400 }));
    return null;
  }
  const link: SocketLink = new SocketLink(upgrade.socket, maxMessage);
  appendFields(upgrade.response.headers, fields);
  exchange.send(upgrade.response);
  yield* link.connected();
  return link;
}
