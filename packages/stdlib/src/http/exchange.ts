// What http/exchange.bs needs of a host to answer one request.
import type { UserThread } from "@stormc/runtime";
import type { IpAddress } from "../net/address-text.ts";

/** Why a request or its body failed. A connection is stale if it was lost after it had been used before. */
export interface HttpFault {
  readonly kind: "timeout" | "connection" | "stale" | "tls" | "tooLarge" | "invalid";
  readonly text: string;
}

export const tooSlow: HttpFault = { kind: "timeout", text: "the time ran out" };
export const cutShort: HttpFault = { kind: "connection", text: "the body was cut short or is malformed" };

export function bodyTooLarge(limit: number): HttpFault {
  return { kind: "tooLarge", text: `the body is larger than the limit of ${limit} bytes` };
}

/** Blocking reads from a body that is arriving. */
export interface Source {
  readonly fault: HttpFault | null;
  /** A fault is still to come for whoever reads on. */
  more(): boolean;
  /** Gives the position after what was read, or -1 at a fault. The bytes that came before it are read first. */
  read(target: Uint8Array, start: number, end: number, consume: boolean): UserThread<number>;
  /** All of the body, or null at a fault. */
  readAll(limit: number): UserThread<Uint8Array | null>;
  close(): void;
}

/** Blocking writes to a body that is being sent. */
export interface Sink {
  readonly broken: boolean;
  /** Gives false if the sink is broken. */
  write(source: Uint8Array, start: number, end: number): UserThread<boolean>;
}

export interface Exchange {
  readonly method: string | null;
  readonly target: string;
  /** The number of Storm's Version: HTTP 0.9, 1.0 or 1.1. */
  readonly version: number;
  /** The names and the values of the headers, in turn. */
  readonly fields: string[];
  readonly hasCookies: boolean;
  readonly remote: IpAddress | null;
  /** The announced length of the body, or -1 if it comes in chunks. */
  readonly length: number;
  /** The status that the request has to be refused with, or 0. */
  refusal: number;
  /** Whether the response has begun. */
  readonly begun: boolean;
  openBody(): Source;
  /** Sends a whole response, with a body that is small enough to go in one piece. */
  respond(status: number, fields: string[], keepOpen: boolean, body: Uint8Array, length: number): void;
  /** Begins any other. `fields` is taken over. */
  writeHead(status: number, fields: string[], keepOpen: boolean): void;
  /** Sends the headers at once, since the body may be a long time coming. */
  openSink(): Sink;
  finish(): void;
  /** Ends the response in a way that shows that it is not whole. */
  abort(): void;
}
