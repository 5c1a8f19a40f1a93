// An app as a standard `fetch` handler.
import { expectCallbacks, flushOutput, runAtOnce, type UserThread } from "@stormc/runtime";
import { type Answerer, answerFailure } from "../http/answer.ts";
import type { Exchange } from "../http/exchange.ts";
import { fromWireText, toWireText } from "../http/wire-text.ts";
import type { IpAddress } from "../net/address-text.ts";
import { FetchSink, FetchSource } from "./fetch-bodies.ts";
import { parsePeer } from "./networks.ts";

/** What Deno passes after the request. Other hosts pass something else, or nothing. */
export interface HostInfo {
  readonly remoteAddr?: { readonly hostname?: unknown };
  /** Our own listener's, for when the whole response has been handed over or its WebSocket has ended. */
  readonly onAnswered?: () => void;
}

export type FetchHandler = (request: Request, info?: HostInfo) => Promise<Response>;

/** The default of a Server's `maxHeader`. */
const maxHeader: number = 16384;

function peerOf(request: Request, info: HostInfo | undefined): IpAddress | null {
  // Cloudflare marks its requests, and writes this header itself.
  const peer: unknown = "cf" in request ? request.headers.get("cf-connecting-ip") : info?.remoteAddr?.hostname;
  return typeof peer === "string" ? parsePeer(peer) : null;
}

export function appendFields(headers: Headers, fields: string[]): Headers {
  for (let at: number = 0; at < fields.length; at += 2) headers.append(fields[at], toWireText(fields[at + 1]));
  return headers;
}

export class FetchExchange implements Exchange {
  readonly fetched: Request;
  readonly method: string;
  readonly target: string;
  readonly version: number = 2;
  readonly fields: string[] = [];
  readonly hasCookies: boolean;
  readonly remote: IpAddress | null;
  readonly length: number;
  refusal: number = 0;
  begun: boolean = false;
  private readonly timeout: number;
  private readonly resolve: (response: Response) => void;
  private head: ResponseInit = {};
  private sentFields: string[] = [];
  private sink: FetchSink | null = null;

  constructor(request: Request, info: HostInfo | undefined, timeout: number, resolve: (response: Response) => void) {
    const { headers, method } = request;
    const [, host = "", target = ""] = /^[^/]*\/\/([^/]*)([^#]*)/.exec(request.url) ?? [];
    this.fetched = request;
    this.method = method;
    this.target = target;
    this.timeout = timeout;
    this.resolve = resolve;
    this.fields.push("host", host);
    for (const [name, value] of headers) if (name !== "host") this.fields.push(name, fromWireText(value));
    this.hasCookies = headers.has("cookie");
    this.remote = peerOf(request, info);
    const announced: string = headers.get("content-length") ?? "";
    this.length = request.body === null ? 0 : /^\d+$/.test(announced) ? Number(announced) : -1;
    // Hosts take far more, and have no setting for it.
    const size: number = this.fields.reduce((sum: number, { length }: string): number => sum + length, target.length);
    if (size > maxHeader) this.refusal = target.length > maxHeader ? 414 : 431;
  }

  openBody(): FetchSource {
    return new FetchSource(this.fetched.body as ReadableStream<Uint8Array>, this.timeout);
  }

  send(response: Response): void {
    this.begun = true;
    this.resolve(response);
  }

  respond(status: number, fields: string[], _: boolean, body: Uint8Array, length: number): void {
    this.writeHead(status, fields);
    this.send(new Response(this.allowsBody() ? body.slice(0, length) : null, this.head));
  }

  writeHead(status: number, fields: string[]): void {
    // Left to itself, a workers runtime applies the Content-Encoding to a body that already has it.
    this.head = { status, headers: appendFields(new Headers(), fields), encodeBody: "manual" } as ResponseInit;
    this.sentFields = fields;
  }

  openSink(): FetchSink {
    this.sink = new FetchSink(this.timeout);
    this.send(new Response(this.sink.streamFor(this.sentFields), this.head));
    return this.sink;
  }

  finish(): void {
    this.sink?.finish();
  }

  abort(): void {
    this.sink?.abort();
  }

  private allowsBody(): boolean {
    return this.method !== "HEAD" && ![204, 205, 304].includes(this.head.status as number);
  }
}

function* serve(answer: Answerer, exchange: Exchange, info: HostInfo | undefined): UserThread<void> {
  try {
    yield* answer(exchange);
  } catch (error) {
    answerFailure(exchange, error);
  }
  info?.onAnswered?.();
}

export function newFetchHandler(plain: Answerer, secure: Answerer, timeout: number): FetchHandler {
  expectCallbacks();
  return (request: Request, info?: HostInfo): Promise<Response> =>
    new Promise((resolve: (response: Response) => void): void => {
      const answer: Answerer = request.url.startsWith("https:") ? secure : plain;
      runAtOnce(serve(answer, new FetchExchange(request, info, timeout, resolve), info));
      flushOutput();
    });
}
