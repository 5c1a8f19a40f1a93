// What takes the place of HttpCall on the targets other than Node.
import type { UserThread } from "@stormc/runtime";
import { HostWaiters, startTimeout } from "../net/waiters.ts";
import { FetchSink, FetchSource } from "../web/fetch-bodies.ts";
import { decodedStream } from "./codings.ts";
import { type HttpFault, type Sink, type Source, tooSlow } from "./exchange.ts";
import {
  describeFetchError,
  inBrowser,
  isUnpacked,
  needsWholeBody,
  requestHeaders,
  unpackedBody,
} from "./fetch-hosts.ts";
import { type Trust, trustProblem } from "./trust.ts";
import { fromWireText } from "./wire-text.ts";

/** The host keeps the connections. */
export function closeNoPool(): void {}

/** One request of a client, and its response, through `fetch`. */
export class FetchCall {
  fault: HttpFault | null = null;
  status: number = 0;
  fields: string[] = [];
  /** Whether `openBody` has undone the Content-Encoding. */
  decoded: boolean = false;
  private readonly trust: Trust;
  private readonly timeout: number;
  private readonly follows: boolean;
  private readonly canceller: AbortController = new AbortController();
  private readonly waiters: HostWaiters = new HostWaiters();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private upload: FetchSink | null = null;
  private body: ReadableStream<Uint8Array> | null = null;
  private source: FetchSource | null = null;

  constructor(trust: Trust, timeout: number, follows: boolean) {
    this.trust = trust;
    this.timeout = timeout;
    this.follows = follows;
  }

  /** Makes the body of the request one that is written piece by piece. Each piece starts the timeout anew. */
  openSink(): Sink {
    const upload: FetchSink = new FetchSink(0);
    this.upload = upload;
    return {
      get broken(): boolean {
        return upload.broken;
      },
      write: (source: Uint8Array, start: number, end: number): UserThread<boolean> => {
        if (this.timer !== undefined) this.startTimer();
        return upload.write(source, start, end);
      },
    };
  }

  finish(): void {
    this.upload?.finish();
  }

  start(origin: string, method: string, path: string, fields: string[], bytes: Uint8Array, length: number): void {
    const problem: string | null = trustProblem(origin, this.trust);
    if (problem !== null) return this.fail({ kind: "tls", text: problem });
    this.startTimer();
    this.send(origin + path, method, fields, length > 0 ? bytes.slice(0, length) : null).catch((error: Error): void =>
      this.fail(describeFetchError(error)),
    );
  }

  /** Waits for the status and the headers. Gives false at a fault. */
  *awaitHead(): UserThread<boolean> {
    yield* this.waiters.until((): boolean => this.body !== null || this.fault !== null, 0);
    return this.body !== null;
  }

  /** With `streamed`, the timeout is for each read from now on, and no longer for the call as a whole. */
  openBody(encoding: string | null, streamed: boolean): Source {
    const body: ReadableStream<Uint8Array> = this.body as ReadableStream<Uint8Array>;
    const plain: ReadableStream<Uint8Array> | null = encoding === null ? null : decodedStream(body, encoding);
    this.decoded = plain !== null;
    if (streamed) this.stopTimer();
    this.source = new FetchSource(plain ?? body, streamed ? this.timeout : 0, (): void => this.stopTimer());
    if (this.fault !== null) this.source.fail(this.fault);
    return this.source;
  }

  abort(): void {
    this.fail({ kind: "connection", text: "the request was cancelled" });
  }

  private async send(address: string, method: string, fields: string[], bytes: Uint8Array | null): Promise<void> {
    const stream: ReadableStream<Uint8Array> | undefined = this.upload?.streamFor(fields);
    const body: unknown = stream && needsWholeBody(fields) ? await new Response(stream).blob() : (stream ?? bytes);
    // A browser tells nobody where a redirect leads.
    const redirect: string = this.follows && inBrowser() ? "follow" : "manual";
    let request: Request;
    try {
      const options = { method, headers: requestHeaders(fields), body, redirect, duplex: "half" };
      request = new Request(address, options as RequestInit);
    } catch (error) {
      return this.fail({ ...describeFetchError(error as Error), kind: "invalid" });
    }
    this.receive(request, await fetch(request, { signal: this.canceller.signal }));
  }

  private receive(request: Request, response: Response): void {
    if (response.type === "opaqueredirect") this.fail({ kind: "invalid", text: "a browser hides redirects" });
    if (this.fault !== null) return;
    const unpacked: boolean = isUnpacked(request, response);
    for (const [name, value] of response.headers) {
      if (!unpacked || !/^content-(encoding|length)$/.test(name)) this.fields.push(name, fromWireText(value));
    }
    this.status = response.status;
    this.body = (unpacked ? unpackedBody(response) : response.body) ?? new Blob([]).stream();
    this.waiters.wake();
  }

  private fail(fault: HttpFault): void {
    if (this.fault !== null) return;
    this.fault = fault;
    this.stopTimer();
    this.source?.fail(fault);
    this.canceller.abort();
    this.upload?.abort();
    this.waiters.wake();
  }

  private startTimer(): void {
    this.stopTimer();
    this.timer = startTimeout(this.timeout, (): void => this.fail(tooSlow));
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
