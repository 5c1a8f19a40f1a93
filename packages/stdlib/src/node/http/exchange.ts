import type { IncomingMessage, ServerResponse } from "node:http";
import { cutShort, type Exchange, type HttpFault } from "../../http/exchange.ts";
import { sameFieldName } from "../../http/fields.ts";
import { fromWireText, toWireText } from "../../http/wire-text.ts";
import { copyBytes } from "../../io/bytes.ts";
import type { IpAddress } from "../../net/address-text.ts";
import { startTimeout } from "../../net/waiters.ts";
import { BodySink } from "./body-sink.ts";
import { BodySource } from "./body-source.ts";
import type { HttpConnection } from "./connection.ts";

/** Up to this size, a body is quicker to send as text, which Node joins to the headers. */
const shortBody: number = 1024;

let scratch: Buffer | undefined;

/** Copying is quicker than making a Buffer over the same bytes (benchmark: serving). */
function bytesAsText(bytes: Uint8Array, length: number): string {
  scratch ??= Buffer.alloc(shortBody);
  copyBytes(bytes, 0, length, scratch, 0);
  return scratch.toString("latin1", 0, length);
}

/** One request to a server, and its response. */
export class HttpExchange implements Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly connection: HttpConnection;
  readonly target: string;
  readonly version: number;
  refusal: number;
  readonly length: number;
  /** Whether the client waits for a 100 before it sends the body. */
  awaitsContinue: boolean = false;
  /** Whether Node's parser has let go of the socket, so that a WebSocket can have it. */
  upgradable: boolean = false;
  private readonly timeout: number;
  private source: BodySource | null = null;
  private malformed: boolean = false;

  constructor(response: ServerResponse, connection: HttpConnection, timeout: number, refusal: number) {
    const request: IncomingMessage = response.req;
    this.request = request;
    this.response = response;
    this.connection = connection;
    this.timeout = timeout;
    this.refusal = refusal;
    this.target = fromWireText(request.url ?? "");
    this.version = request.httpVersionMajor === 0 ? 0 : request.httpVersionMinor === 1 ? 2 : 1;
    const { "transfer-encoding": coding, "content-length": length } = request.headers;
    this.length = coding !== undefined ? -1 : length === undefined ? 0 : Number(length);
    if (coding !== undefined && !sameFieldName(coding, "chunked"))
      this.refusal ||= /chunked$/i.test(coding) ? 501 : 400;
    if (request.httpVersionMajor > 1) this.refusal ||= 505;
    const fields: string[] = request.rawHeaders;
    let hosts: number = 0;
    for (let at: number = 0; at < fields.length; at += 2) {
      if (sameFieldName(fields[at], "Host")) hosts++;
      fields[at + 1] = fromWireText(fields[at + 1]);
    }
    if (hosts > 1 || (hosts === 0 && this.version === 2)) this.refusal ||= 400;
  }

  get method(): string | null {
    return this.request.method ?? null;
  }

  get fields(): string[] {
    return this.request.rawHeaders;
  }

  get remote(): IpAddress | null {
    return this.connection.remote;
  }

  get hasCookies(): boolean {
    return this.request.headers.cookie !== undefined;
  }

  get begun(): boolean {
    return this.response.headersSent;
  }

  openBody(): BodySource {
    if (this.awaitsContinue) this.response.writeContinue();
    this.awaitsContinue = false;
    this.source = new BodySource(
      this.request,
      this.timeout,
      (): HttpFault => cutShort,
      (): void => {},
    );
    if (this.malformed || this.request.destroyed) this.source.fail(cutShort);
    return this.source;
  }

  /** The parser has given up in the middle of the body. */
  breakBody(): void {
    this.malformed = true;
    this.source?.fail(cutShort);
  }

  writeHead(status: number, fields: string[], keepOpen: boolean): void {
    for (let at: number = 1; at < fields.length; at += 2) fields[at] = toWireText(fields[at]);
    if (!keepOpen || this.connection.endsAfter(this)) this.response.shouldKeepAlive = false;
    this.response.writeHead(status, fields);
  }

  respond(status: number, fields: string[], keepOpen: boolean, body: Uint8Array, length: number): void {
    this.writeHead(status, fields, keepOpen && !this.leavesInput());
    this.settleInput();
    // Either way it is a copy, so the program may change its buffer while a slow client reads.
    if (length <= shortBody) this.response.end(bytesAsText(body, length), "latin1");
    else this.response.end(Buffer.from(body.subarray(0, length)));
    this.limitSending();
  }

  openSink(): BodySink {
    // Unlike `flushHeaders`, this does not encode the headers a second time.
    this.response.write("", "latin1");
    return new BodySink(this.response, this.timeout);
  }

  finish(): void {
    this.settleInput();
    this.response.end();
    this.limitSending();
  }

  abort(): void {
    const { socket } = this.connection;
    // What was written before the failure may still be held back for the end of this tick.
    process.nextTick((): void => void socket.destroy());
  }

  private leavesInput(): boolean {
    return this.refusal !== 0 || (this.length !== 0 && !this.request.complete);
  }

  private settleInput(): void {
    if (this.leavesInput()) this.connection.closeGently(this.response);
    // A handler may have kept the stream, and must not take the early end for the body's.
    this.source?.fail(cutShort);
    if (this.length !== 0) this.request.resume();
  }

  private limitSending(): void {
    if (this.response.writableLength === 0) return;
    const timer: ReturnType<typeof setTimeout> | undefined = startTimeout(this.timeout, (): void => this.abort());
    this.response.once("close", (): void => clearTimeout(timer));
  }
}
