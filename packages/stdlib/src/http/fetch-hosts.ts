// Where the `fetch` of browsers, of Deno and of workers runtimes differ from each other, and from the client on Node.
import type { HttpFault } from "./exchange.ts";
import { valuesNamed } from "./query.ts";
import { toWireText } from "./wire-text.ts";

export function inBrowser(): boolean {
  return "document" in globalThis || "importScripts" in globalThis;
}

/** The host sets these itself, and some hosts refuse a request that has them. */
const hostFields: RegExp = /^(connection|content-length|keep-alive|transfer-encoding)$/i;

export function requestHeaders(fields: string[]): Headers {
  const headers: Headers = new Headers();
  for (let at: number = 0; at < fields.length; at += 2) {
    if (!hostFields.test(fields[at])) headers.append(fields[at], toWireText(fields[at + 1]));
  }
  // A browser would ask the server's leave for this header.
  if (inBrowser()) headers.delete("user-agent");
  // Left to itself, a host asks for compression.
  else if (!headers.has("accept-encoding")) headers.set("accept-encoding", "identity");
  return headers;
}

/** A longer body goes in chunks on Deno, rather than through memory. */
const longestHeldBody: number = 8 * 2 ** 20;

/** A browser streams a request only over HTTP/2, and Deno announces no length for a stream. */
export function needsWholeBody(fields: string[]): boolean {
  return inBrowser() || ("Deno" in globalThis && Number(valuesNamed(fields, "Content-Length")[0]) <= longestHeldBody);
}

/** Whether the host has undone the Content-Encoding. It leaves the header either way. */
export function isUnpacked({ headers: asked }: Request, response: Response): boolean {
  const encoding: string | null = response.headers.get("content-encoding");
  if (encoding === null || inBrowser()) return encoding !== null;
  if ("Deno" in globalThis && (asked.has("range") || /^identity$/i.test(asked.get("accept-encoding") ?? "")))
    return false;
  return /^(gzip|br)$/.test(encoding);
}

/** The body that a host unpacks. Its decoder fails on an empty one, with words that no lost connection gives. */
export function unpackedBody({ body, headers }: Response): ReadableStream<Uint8Array> | null {
  if (body === null || headers.get("content-length") === "0") return null;
  if (!headers.has("transfer-encoding")) return body;
  const reader: ReadableStreamDefaultReader<Uint8Array> = body.getReader();
  let begun: boolean = false;
  return new ReadableStream<Uint8Array>({
    async pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
      const { value } = await reader.read().catch((error: Error): { value?: Uint8Array } => {
        if (begun || !/unexpected (end of file|EOF)|stream ended prematurely/.test(error.message)) throw error;
        return {};
      });
      begun = true;
      if (value === undefined) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason: unknown): Promise<void> => reader.cancel(reason),
  });
}

export function describeFetchError(error: Error): HttpFault {
  const text: string = (error.cause instanceof Error ? error.cause.message : error.message)
    // The query may hold a credential.
    .replace(/(https?:\/\/[^\s?]*)\?[^\s)]*/g, "$1")
    .replace(/\.$/, "");
  if (/certificate|\bTLS\b/i.test(text)) return { kind: "tls", text };
  // A host does not tell whether it had used the connection before.
  return { kind: /connection (reset|closed|lost)|broken pipe/i.test(text) ? "stale" : "connection", text };
}
