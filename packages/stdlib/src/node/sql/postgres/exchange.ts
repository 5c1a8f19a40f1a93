// One statement, as a query object of the kind that pg lets its users write. pg's own cannot name the types of the
// arguments, nor check a statement without running it.
import type { Socket } from "node:net";
import type { Value } from "../cursor.ts";
import { type FailureKind, SqlFailure } from "../failure.ts";
import type { Argument } from "../link.ts";
import type { RowStream } from "../row-stream.ts";

export interface Wire {
  readonly stream: Socket;
  parse(message: { text: string; types: number[] }): void;
  bind(message: { values: (string | Buffer | null)[] }): void;
  describe(message: { type: "P"; name: "" }): void;
  execute(message: object): void;
  sendCopyFail(reason: string): void;
  sync(): void;
}

export interface ServerError extends Error {
  readonly code?: string;
  readonly severity?: string;
}

const OID = { unknown: 0, bool: 16, bytea: 17, int8: 20, int2: 21, int4: 23, float4: 700, float8: 701, numeric: 1700 };

/** The server works out the type of text, a Bool or NULL from where it stands. */
function oidOf(value: Argument): number {
  if (typeof value === "bigint") return BigInt.asIntN(32, value) === value ? OID.int4 : OID.int8;
  if (typeof value === "number") return OID.float8;
  return value instanceof Uint8Array ? OID.bytea : OID.unknown;
}

function arrayItem(value: Value): string {
  if (value === null) return "NULL";
  const text = value instanceof Uint8Array ? `\\x${Buffer.from(value).toString("hex")}` : String(value);
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

function encode(value: Argument): string | Buffer | null {
  if (value === null) return null;
  if (Array.isArray(value)) return `{${value.map(arrayItem).join()}}`;
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length);
  return String(typeof value === "boolean" ? Number(value) : value);
}

function decode(text: string, type: number): Value {
  switch (type) {
    case OID.int2:
    case OID.int4:
    case OID.int8:
      return BigInt(text);
    // The text is the shortest for a Float, and as a Double would be another number.
    case OID.float4:
      return Math.fround(Number(text));
    case OID.float8:
      return Number(text);
    case OID.numeric:
      return { decimal: text };
    case OID.bool:
      return text === "t" ? 1n : 0n;
    case OID.bytea:
      return new Uint8Array(Buffer.from(text.slice(2), "hex"));
    default:
      return text;
  }
}

/** By SQLSTATE. */
function kindOf({ code = "", severity }: ServerError): FailureKind {
  if (severity === undefined || /^(08[^P]|57P0)/.test(code)) return "connection";
  if (/^(23|2200[13H])/.test(code)) return "constraint";
  if (/^(40|55P03)/.test(code)) return "busy";
  return code.startsWith("42") && code !== "42501" ? "syntax" : "other";
}

export function postgresFailure(error: ServerError): SqlFailure {
  const kind = kindOf(error);
  const message = kind === "connection" ? `The connection was lost: ${error.message}` : error.message;
  return new SqlFailure(kind, message, null, error.code);
}

export class Exchange {
  /** The first word of what the server says that it did. */
  verb = "";
  private readonly text: string;
  /** Undefined if the statement is only to be checked. */
  private readonly args: readonly Argument[] | undefined;
  private readonly stream: RowStream;
  private readonly onError: (failure: SqlFailure) => void;
  private types: number[] = [];

  constructor(text: string, args: readonly Argument[] | undefined, stream: RowStream, onError: Exchange["onError"]) {
    this.text = text;
    this.args = args;
    this.stream = stream;
    this.onError = onError;
  }

  submit(wire: Wire): void {
    const { text, args } = this;
    wire.stream.cork();
    wire.parse({ text, types: args?.map(oidOf) ?? [] });
    if (args) {
      wire.bind({ values: args.map(encode) });
      wire.describe({ type: "P", name: "" });
      wire.execute({});
    }
    wire.sync();
    wire.stream.uncork();
  }

  handleRowDescription({ fields }: { fields: { dataTypeID: number }[] }): void {
    this.types = fields.map((field) => field.dataTypeID);
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    this.stream.add(fields.map((text, index) => (text === null ? null : decode(text, this.types[index]))));
  }

  handleCommandComplete({ text }: { text: string }): void {
    const words = text.split(" ");
    [this.verb] = words;
    if (["INSERT", "UPDATE", "DELETE", "MERGE"].includes(this.verb)) this.stream.cursor.changes = Number(words.at(-1));
  }

  handleError(error: ServerError): void {
    this.onError(postgresFailure(error));
  }

  handleCopyInResponse(wire: Wire): void {
    wire.sendCopyFail("COPY FROM STDIN is not supported");
    wire.sync();
  }

  /** The link ends the stream, since pg leaves this call out after an error. */
  handleReadyForQuery(): void {}
  handleEmptyQuery(): void {}
  handleCopyData(): void {}
}
