// Blocking calls on a WebSocket. Those of `ws` and of Deno both have the standard interface.
import type { UserThread } from "@stormc/runtime";
import { HostWaiters } from "../net/waiters.ts";

type Message = string | Uint8Array;

interface Closing {
  readonly code: number;
  readonly reason: string;
}

export interface StandardSocket {
  binaryType: string;
  readonly readyState: number;
  readonly bufferedAmount: number;
  readonly protocol: string;
  send(data: Message): void;
  close(code: number, reason: string): void;
  addEventListener(type: "message", listener: (event: { data: unknown }) => void): void;
  addEventListener(type: "close", listener: (event: Closing) => void): void;
  addEventListener(type: "open" | "error", listener: (event: { message?: string; error?: unknown }) => void): void;
  /** Only `ws` has these. */
  pause?(): void;
  resume?(): void;
  terminate?(): void;
}

const states = { connecting: 0, open: 1 } as const;

/** A connection that has ended without the closing handshake. */
const failed: Closing = { code: 1006, reason: "" };
const tooLarge: Closing = { code: 1009, reason: "The message is too large" };

/** A sender is held up, where that can be done, once this many bytes wait in either direction. */
const highWater: number = 2 ** 20;

/** Past this many beyond one message, the connection is given up. */
const backlogLimit: number = 16 * 2 ** 20;

/** What a message costs beyond its bytes, so that empty ones count too. */
const messageCost: number = 64;

export class SocketLink {
  /** What the side that closed first has said. Null while it is open. */
  closing: Closing | null = null;
  /** Whether the connection is gone. */
  private ended: boolean = false;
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
    socket.addEventListener("close", (closing: Closing): void => this.end(closing));
    socket.addEventListener("open", (): void => this.waiters.wake());
    socket.addEventListener("error", ({ error }): void => {
      // `ws` enforces the limit itself.
      const isTooLarge: boolean = (error as { code?: string })?.code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH";
      this.closing ??= isTooLarge ? tooLarge : failed;
      this.waiters.wake();
    });
  }

  get protocol(): string {
    return this.socket.protocol ?? "";
  }

  get open(): boolean {
    return this.closing === null && this.socket.readyState === states.open;
  }

  *connected(): UserThread<void> {
    yield* this.waiters.until((): boolean => this.socket.readyState !== states.connecting, 0);
  }

  /** Null once the socket is closed and all has been read, or when the time is up. */
  *receive(milliseconds: number): UserThread<Message | null> {
    yield* this.waiters.until((): boolean => this.backlog > 0 || this.closing !== null, milliseconds);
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
    if (this.open) {
      this.closing = { code, reason };
      this.socket.close(code, reason);
    }
    // The other side's answer has to be read.
    this.socket.resume?.();
    this.waiters.wake();
  }

  /** Waits for the other side to answer `close`. Until then, what has been sent may be lost if the program ends. */
  *closed(timeout: number): UserThread<void> {
    if (yield* this.waiters.until((): boolean => this.ended, timeout)) return;
    this.socket.terminate?.();
    this.end(failed);
  }

  private end({ code, reason }: Closing): void {
    if (this.ended) return;
    this.ended = true;
    // Deno has no code for a connection that has failed.
    if (code && code !== failed.code) this.closing ??= { code, reason };
    else if (this.closing?.code !== tooLarge.code) this.closing = failed;
    this.waiters.wake();
  }

  private abandon(): void {
    this.close(1008, "Too many messages are waiting");
    this.socket.terminate?.();
  }

  private arrive(message: Message): void {
    // The other side's last messages may be handed over when the socket is no longer open.
    if (this.closing !== null) return;
    if (message.length > this.maxMessage) return this.close(tooLarge.code, tooLarge.reason);
    if (this.backlog > backlogLimit + this.maxMessage) return this.abandon();
    this.arriving.push(message);
    this.backlog += message.length + messageCost;
    if (this.backlog >= highWater) this.socket.pause?.();
    this.waiters.wake();
  }
}

/** How a server answers a request for a WebSocket. */
export interface Acceptance {
  readonly fields: string[];
  readonly protocol: string | null;
  readonly maxMessage: number;
  /** For the closing handshake. */
  readonly timeout: number;
}
