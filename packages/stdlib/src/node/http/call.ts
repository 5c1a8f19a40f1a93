import type { EventEmitter } from "node:events";
import type { PassThrough, Readable } from "node:stream";
import type { UserThread } from "@stormc/runtime";
import type { Dispatcher } from "undici";
import { cutShort, type HttpFault, tooSlow } from "../../http/exchange.ts";
import { fromWireText, toWireText } from "../../http/wire-text.ts";
import { HostWaiters, startTimeout } from "../../net/waiters.ts";
import { explainTlsError } from "../crypto/tls-engine.ts";
import type { ClientSettings } from "../crypto/tls-options.ts";
import { BodySink } from "./body-sink.ts";
import { BodySource } from "./body-source.ts";
import { decodedBody } from "./decoding.ts";
import { httpPool, isHandshakeError } from "./pools.ts";
import { isStaleError } from "./watched-socket.ts";

/** One request of a client, and its response. */
export class HttpCall {
  fault: HttpFault | null = null;
  status: number = 0;
  fields: string[] = [];
  /** Whether `openBody` has undone the Content-Encoding. */
  decoded: boolean = false;
  private readonly trust: ClientSettings;
  private readonly timeout: number;
  private readonly fresh: boolean;
  /** undici takes this in place of an AbortSignal, which costs much more. */
  private readonly signal: EventEmitter = new (process.getBuiltinModule("node:events").EventEmitter)();
  private readonly waiters: HostWaiters = new HostWaiters();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private upload: PassThrough | null = null;
  private body: Readable | null = null;
  private source: BodySource | null = null;

  /** With `fresh`, it has a connection of its own. */
  constructor(trust: ClientSettings, timeout: number, _follows: boolean, fresh: boolean) {
    this.trust = trust;
    this.timeout = timeout;
    this.fresh = fresh;
  }

  /** Makes the body of the request one that is written piece by piece. Each piece starts the timeout anew. */
  openSink(): BodySink {
    this.upload = new (process.getBuiltinModule("node:stream").PassThrough)();
    return new BodySink(this.upload, 0, (): void => void this.timer?.refresh());
  }

  finish(): void {
    this.upload?.end();
  }

  start(origin: string, method: string, path: string, fields: string[], bytes: Uint8Array, length: number): void {
    const body: Readable | Buffer = this.upload ?? Buffer.from(bytes.subarray(0, length));
    const headers: string[] = fields.map(toWireText);
    try {
      const pool: Dispatcher = httpPool(this.trust, this.timeout, this.fresh);
      this.timer = startTimeout(this.timeout, (): void => this.fail(tooSlow));
      pool.request(
        { origin, method, path, headers, body, signal: this.signal, responseHeaders: "raw" },
        (error: Error | null, response: Dispatcher.ResponseData): void => {
          if (error === null) this.receive(response);
          else this.fail(describeCallError(error));
        },
      );
    } catch (error) {
      this.fail({ kind: "invalid", text: (error as Error).message });
    }
  }

  /** Waits for the status and the headers. Gives false at a fault. */
  *awaitHead(): UserThread<boolean> {
    yield* this.waiters.until((): boolean => this.body !== null || this.fault !== null, 0);
    return this.body !== null;
  }

  /** With `streamed`, the timeout is for each read from now on, and no longer for the call as a whole. */
  openBody(encoding: string | null, streamed: boolean): BodySource {
    const raw: Readable = this.body as Readable;
    const plain: Readable | null = encoding === null ? null : decodedBody(raw, encoding);
    this.decoded = plain !== null;
    if (streamed) this.stopTimer();
    const source: BodySource = new BodySource(plain ?? raw, streamed ? this.timeout : 0, describeCallError, (): void =>
      this.abort(),
    );
    this.source = source;
    const fault: HttpFault | null = this.fault ?? (raw.errored && describeCallError(raw.errored));
    if (fault !== null) source.fail(fault);
    return source;
  }

  abort(): void {
    this.fail({ kind: "connection", text: "the request was cancelled" });
  }

  private receive({ statusCode, headers, body }: Dispatcher.ResponseData): void {
    body.on("error", (): void => {}).once("close", (): void => this.stopTimer());
    if (this.fault !== null) return void body.destroy();
    this.status = statusCode;
    this.fields = (headers as unknown as string[]).map(fromWireText);
    // These have no body, but undici fails it if they tell how long it would have been.
    const bodiless: boolean = statusCode === 204 || statusCode === 304;
    this.body = bodiless ? process.getBuiltinModule("node:stream").Readable.from([]) : body;
    if (bodiless) body.resume();
    this.waiters.wake();
  }

  private fail(fault: HttpFault): void {
    if (this.fault !== null) return;
    this.fault = fault;
    this.stopTimer();
    this.source?.fail(fault);
    this.signal.emit("abort");
    this.upload?.destroy();
    this.waiters.wake();
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}

function describeCallError(error: NodeJS.ErrnoException): HttpFault {
  const code: string = String(error.code);
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID") return { kind: "tls", text: "the certificate is for another host" };
  if (isHandshakeError(error)) return { kind: "tls", text: explainTlsError(error) };
  if (code === "UND_ERR_CONNECT_TIMEOUT") return tooSlow;
  if (/^(Z_|ERR__ERROR_)/.test(code))
    return { kind: "invalid", text: `the body cannot be decompressed: ${error.message}` };
  if (error.name === "HTTPParserError" && error.message.includes("Invalid EOF")) return cutShort;
  if (error.name === "HTTPParserError" || /INVALID|NOT_SUPPORTED|OVERFLOW|REQ_CONTENT/.test(code)) {
    return { kind: "invalid", text: error.message };
  }
  // Each address of the host has been tried, and has an error of its own.
  const text: string = error instanceof AggregateError ? error.errors[0].message : error.message;
  return { kind: isStaleError(error) ? "stale" : "connection", text };
}
