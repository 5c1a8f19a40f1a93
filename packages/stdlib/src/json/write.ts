// Writes plain data as ASCII. Short pieces gather as bytes, since a string made of millions of them is slow to build.
import { asciiText, writeDigits } from "../text/ascii.ts";
import { Ascii } from "./characters.ts";
import type { Plain, PlainObject } from "./plain.ts";

const CHUNK = 65536;
/** The most bytes that one step writes before it looks for room again. */
const STEP = 1024;
/** So many characters fit in a step, even if each is a six-byte escape. */
const RUN = 160;
const NOT_VERBATIM = /[^ !#-[\]-\x7f]/;

let chunk: Uint8Array | undefined;

/** Without a branch, which could not be predicted. The shift gives all ones for a letter. */
function hexDigitUnit(digit: number): number {
  return digit + 48 + (((9 - digit) >> 31) & 7);
}

function writeEscape(bytes: Uint8Array, at: number, unit: number): number {
  bytes[at] = Ascii.backslash;
  if (unit === Ascii.quote || unit === Ascii.backslash) bytes[at + 1] = unit;
  else if (unit === Ascii.lineFeed) bytes[at + 1] = Ascii.n;
  else if (unit === Ascii.carriageReturn) bytes[at + 1] = Ascii.r;
  else {
    bytes[at + 1] = Ascii.u;
    bytes[at + 2] = hexDigitUnit(unit >> 12);
    bytes[at + 3] = hexDigitUnit((unit >> 8) & 15);
    bytes[at + 4] = hexDigitUnit((unit >> 4) & 15);
    bytes[at + 5] = hexDigitUnit(unit & 15);
    return at + 6;
  }
  return at + 2;
}

/** It keeps a fraction or an exponent, so that it is read back as a floating-point number. */
function wholeDoubleText(whole: number): string {
  if (Object.is(whole, -0)) return "-0.0";
  return Math.abs(whole) < 1e21 ? `${whole}.0` : `${whole}`;
}

/** The positions of keys, in the order of `<` on Str. */
function sortedPositions(keys: readonly string[]): number[] {
  return keys.map((_, at) => at).sort((a, b) => (keys[a] < keys[b] ? -1 : 1));
}

class JsonWriter {
  /** Whether every number so far was finite. */
  finite = true;
  private text = "";
  private used = 0;
  private level = 0;
  private readonly orders: Map<readonly string[], number[]> | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly indent: string | null,
    sortKeys: boolean,
  ) {
    this.orders = sortKeys ? new Map() : undefined;
  }

  flush(): string {
    this.text += asciiText(this.bytes, this.used);
    this.used = 0;
    return this.text;
  }

  value(data: Plain): void {
    if (typeof data === "string") this.string(data);
    else if (typeof data === "number") this.number(data);
    else if (typeof data !== "object" || data === null) this.ascii(`${data}`);
    else if (Array.isArray(data)) this.array(data);
    else if ("keys" in data) this.object(data);
    else this.ascii(wholeDoubleText(data.whole));
  }

  private makeRoom(): void {
    if (this.used > CHUNK - STEP) this.flush();
  }

  private byte(unit: number): void {
    this.makeRoom();
    this.bytes[this.used++] = unit;
  }

  /** A piece that is shorter than a step. */
  private ascii(piece: string): void {
    this.makeRoom();
    const { bytes, used } = this;
    for (let at = 0; at < piece.length; at++) bytes[used + at] = piece.charCodeAt(at);
    this.used = used + piece.length;
  }

  private verbatim(piece: string): void {
    this.text = this.flush() + piece;
  }

  private number(value: number): void {
    const size = Math.abs(value);
    const millionths = Math.round(size * 1e6);
    // No two decimals of up to 15 digits are the same double, so one that fits is the shortest.
    if (size < 1e9 && millionths / 1e6 === size) {
      this.shortDecimal(value < 0, millionths);
    } else {
      if (!Number.isFinite(value)) this.finite = false;
      // Other ways to the text go through a cache in V8, which doubles the cost.
      this.ascii(JSON.stringify(value));
    }
  }

  private shortDecimal(negative: boolean, millionths: number): void {
    this.makeRoom();
    const { bytes } = this;
    if (negative) bytes[this.used++] = Ascii.minus;
    const whole = (millionths / 1e6) | 0;
    let used = writeDigits(bytes, this.used, whole);
    let rest = (millionths - whole * 1e6) | 0;
    if (rest !== 0) bytes[used++] = Ascii.dot;
    for (; rest !== 0; rest = (rest % 100_000) * 10) bytes[used++] = Ascii.zero + ((rest / 100_000) | 0);
    this.used = used;
  }

  private string(text: string): void {
    this.byte(Ascii.quote);
    if (text.length > RUN && !NOT_VERBATIM.test(text)) this.verbatim(text);
    else for (let at = 0; at < text.length; at += RUN) this.run(text, at, Math.min(at + RUN, text.length));
    this.byte(Ascii.quote);
  }

  private run(text: string, start: number, end: number): void {
    this.makeRoom();
    const { bytes } = this;
    let { used } = this;
    for (let at = start; at < end; at++) {
      const unit = text.charCodeAt(at);
      if (unit >= Ascii.space && unit < 128 && unit !== Ascii.quote && unit !== Ascii.backslash) bytes[used++] = unit;
      else used = writeEscape(bytes, used, unit);
    }
    this.used = used;
  }

  private separator(unit: number): void {
    this.byte(unit);
    if (this.indent !== null) this.byte(Ascii.space);
  }

  private newLine(): void {
    const { indent } = this;
    if (indent === null) return;
    this.byte(Ascii.lineFeed);
    for (let level = 0; level < this.level; level++) {
      for (let at = 0; at < indent.length; at++) {
        const unit = indent.charCodeAt(at);
        if (unit < 128) this.byte(unit);
        else this.verbatim(indent[at]);
      }
    }
  }

  private array(items: readonly Plain[]): void {
    this.byte(Ascii.openBracket);
    for (let at = 0; at < items.length; at++) {
      if (at > 0) this.separator(Ascii.comma);
      this.value(items[at]);
    }
    this.byte(Ascii.closeBracket);
  }

  private orderOf(keys: readonly string[]): number[] | undefined {
    const { orders } = this;
    if (orders !== undefined && !orders.has(keys)) orders.set(keys, sortedPositions(keys));
    return orders?.get(keys);
  }

  private object({ keys, values }: PlainObject): void {
    const order = this.orderOf(keys);
    this.byte(Ascii.openBrace);
    this.level++;
    for (let at = 0; at < keys.length; at++) {
      const position = order === undefined ? at : order[at];
      if (at > 0) this.byte(Ascii.comma);
      this.newLine();
      this.string(keys[position]);
      this.separator(Ascii.colon);
      this.value(values[position]);
    }
    this.level--;
    this.newLine();
    this.byte(Ascii.closeBrace);
  }
}

/** `indent` is one level of indentation, or null for a single line. Gives null if a number is infinite or NaN. */
export function writeJson(data: Plain, indent: string | null, sortKeys: boolean): string | null {
  chunk ??= new Uint8Array(CHUNK);
  const writer = new JsonWriter(chunk, indent, sortKeys);
  writer.value(data);
  return writer.finite ? writer.flush() : null;
}
