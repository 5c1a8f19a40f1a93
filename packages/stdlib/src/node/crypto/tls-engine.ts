import type { Duplex } from "node:stream";
import type { Server, TLSSocket } from "node:tls";
import { type UserThread, waitForHost } from "@stormc/runtime";
import { StreamReader } from "../net/stream-reader.ts";
import { type ClientSettings, clientTlsOptions, type ServerSettings, serverTlsOptions } from "./tls-options.ts";

type TlsError = NodeJS.ErrnoException & { reason?: string };

/** A server's events do not say which stream they are about, so each does one handshake at a time. */
const idleServers: WeakMap<ServerSettings, Server[]> = new WeakMap();
const keptServers: number = 16;

/** Node finishes a write to a JavaScript stream a turn of the event loop later, and may then begin another. */
const quietTurns: number = 3;

/** TLS without any I/O. Storm code carries the encrypted bytes to and from the peer. */
export class TlsEngine {
  /** The decrypted bytes. Null until the handshake is done. */
  plain: StreamReader | null = null;
  /** Why the session has failed. */
  problem: string | null = null;
  /** Whether it is TLS 1.3, where no message after the handshake needs an answer. */
  modern: boolean = false;
  serves: boolean = false;
  /** How many bytes have been encrypted. */
  written: number = 0;
  /** Whether anything has been received since the handshake. */
  heard: boolean = false;
  /** The encrypted bytes that are due to the peer. */
  outgoing: Uint8Array[] = [];
  private socket: TLSSocket | null = null;
  private readonly wire: Duplex;
  private quiet: number = 0;
  /** Node never calls back for a write whose wire is destroyed under it. */
  private endWrite: ((done: boolean) => void) | undefined;

  constructor() {
    this.wire = new (process.getBuiltinModule("node:stream").Duplex)({
      read: (): void => {},
      write: (chunk: Uint8Array, _: string, done: () => void): void => {
        this.outgoing.push(chunk);
        this.quiet = 0;
        done();
      },
    });
  }

  startClient(settings: ClientSettings, host: string): this {
    try {
      const options = { ...clientTlsOptions(settings, host), socket: this.wire };
      const socket: TLSSocket = process.getBuiltinModule("node:tls").connect(options, (): void => this.begin(socket));
      socket.on("error", (error: TlsError): void => {
        if (this.plain !== null || !socket.authorizationError) return this.fail(error);
        // Node verifies after it has written its last message, which would tell the server that all is well.
        this.outgoing = [];
        this.problem ??= `the server's certificate was refused: ${explainTlsError(error)}`;
      });
    } catch (error) {
      this.fail(error as TlsError);
    }
    return this;
  }

  startServer(settings: ServerSettings): this {
    this.serves = true;
    try {
      const idle: Server[] = idleServers.get(settings) ?? [];
      idleServers.set(settings, idle);
      // The streams' own timeouts limit a handshake.
      const options = { ...serverTlsOptions(settings), handshakeTimeout: 2 ** 31 - 1 };
      const server: Server = idle.pop() ?? process.getBuiltinModule("node:tls").createServer(options);
      const fail = (error: TlsError): void => this.fail(error);
      server.on("tlsClientError", fail).once("secureConnection", (socket: TLSSocket): void => {
        server.off("tlsClientError", fail);
        if (idle.length < keptServers) idle.push(server);
        this.begin(socket.on("error", fail));
      });
      server.emit("connection", this.wire);
    } catch (error) {
      this.fail(error as TlsError);
    }
    return this;
  }

  /** Takes bytes from the peer. */
  *receive(bytes: Uint8Array, count: number): UserThread<void> {
    if (this.wire.destroyed) return;
    this.heard = this.plain !== null;
    this.wire.push(bytes.slice(0, count));
    yield* this.settle();
  }

  /** Gives false if the session has ended. */
  *encrypt(bytes: Uint8Array, start: number, end: number): UserThread<boolean> {
    const socket: TLSSocket | null = this.socket;
    if (socket === null || !socket.writable || this.wire.destroyed || this.problem !== null) return false;
    this.written += end - start;
    return yield* waitForHost((resume: (done: boolean) => void): void => {
      this.endWrite = resume;
      socket.write(bytes.subarray(start, end), (error?: Error | null): void => resume(!error && !socket.destroyed));
    });
  }

  /** Writes the message that tells the peer that nothing was cut off. */
  *finish(): UserThread<void> {
    if (this.problem === null) this.socket?.end();
    yield* this.settle();
  }

  /** Waits until Node has done all that it can with the bytes that it has. */
  *settle(): UserThread<void> {
    this.quiet = 0;
    yield* waitForHost<void>((resume: () => void): void => {
      const turn = (): void => void (this.quiet++ < quietTurns ? setImmediate(turn) : resume());
      turn();
    });
  }

  takeOutgoing(): Uint8Array {
    const chunks: Uint8Array[] = this.outgoing.splice(0);
    const bytes: Uint8Array = new Uint8Array(chunks.reduce((sum: number, { length }): number => sum + length, 0));
    let at: number = 0;
    for (const chunk of chunks) {
      bytes.set(chunk, at);
      at += chunk.length;
    }
    return bytes;
  }

  close(): void {
    this.plain?.close();
    this.outgoing = [];
    this.wire.destroy();
    this.endWrite?.(false);
  }

  private begin(socket: TLSSocket): void {
    this.socket = socket;
    this.modern = socket.getProtocol() === "TLSv1.3";
    this.plain = new StreamReader(socket);
    // No more arrives than Storm code hands in, and it does so only when all has been read.
    this.plain.readAhead = Number.POSITIVE_INFINITY;
    this.quiet = 0;
  }

  private fail(error: TlsError): void {
    this.problem ??= explainTlsError(error);
    this.endWrite?.(false);
  }
}

/** OpenSSL's full messages are mostly codes and the names of its source files. */
export function explainTlsError(error: TlsError): string {
  return error.reason ?? /:SSL routines:[^:]*:([^:]+)/.exec(error.message)?.[1] ?? error.message;
}
