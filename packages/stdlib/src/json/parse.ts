// Reads RFC 8259 into plain data. JSON.parse cannot serve: it rounds large integers, takes 1.0 for 1, reorders keys and
// does not say where it failed. The code is bent for speed (benchmark: json).
import { Ascii } from "./characters.ts";
import { badJsonEncoding, badJsonString, JsonFailure, unexpectedJson } from "./failure.ts";
import { extendedLayout, type Layout, NEEDS_ESCAPE, rootLayout } from "./layouts.ts";
import { jsonDouble, jsonInteger, jsonNestingLimit, type Plain, type PlainObject } from "./plain.ts";

/** The powers of ten that a double holds exactly. */
const EXACT_TENS = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

/** Past this many characters, the engine's own searches beat a loop. */
const SHORT_STRING = 32;

const FREE_LAYOUTS = 512;
const TEXT_PER_LAYOUT = 512;

/** -1 past the end. A single read out of bounds would make V8 compile every later one as a call. */
function unitAt(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : -1;
}

function isDigitUnit(unit: number): boolean {
  return unit >= Ascii.zero && unit <= Ascii.nine;
}

class JsonParser {
  private readonly root = rootLayout();
  /** The parts of the containers that are open. Each is cut out at its exact size when its container ends. */
  private readonly parts: Plain[] = [null];
  private partCount = 0;
  private depth = 0;
  private at = 0;
  private newLayouts = 0;

  constructor(private readonly text: string) {}

  document(): Plain {
    if (unitAt(this.text, this.at) === 0xfeff) this.at++;
    const data = this.value(this.root);
    if (this.next() >= 0) throw this.unexpected("the end of the text");
    return data;
  }

  private unexpected(expected: string): JsonFailure {
    return unexpectedJson(this.text, this.at, expected);
  }

  private failure(reason: string, at: number): JsonFailure {
    return new JsonFailure(reason, this.text.slice(0, at));
  }

  /** Skips white space, and gives the character after it without taking it. */
  private next(): number {
    const unit = unitAt(this.text, this.at);
    return unit > Ascii.space ? unit : this.afterSpace();
  }

  private afterSpace(): number {
    const { text } = this;
    for (let at = this.at; ; at++) {
      const unit = unitAt(text, at);
      if (unit === Ascii.space || unit === Ascii.lineFeed || unit === Ascii.carriageReturn || unit === Ascii.tab)
        continue;
      this.at = at;
      return unit;
    }
  }

  /** `outer` ends in the key that the value belongs to. */
  private value(outer: Layout): Plain {
    const unit = this.next();
    if (unit === Ascii.quote) return this.string();
    if (isDigitUnit(unit) || unit === Ascii.minus) return this.number();
    if (unit === Ascii.openBrace) return this.object(outer);
    if (unit === Ascii.openBracket) return this.array(outer);
    if (unit === Ascii.t && this.takeWord("true")) return true;
    if (unit === Ascii.f && this.takeWord("false")) return false;
    if (unit === Ascii.n && this.takeWord("null")) return null;
    throw this.unexpected("a value");
  }

  private takeWord(word: string): boolean {
    const { text, at } = this;
    if (at + word.length > text.length) return false;
    for (let offset = 1; offset < word.length; offset++) {
      if (text.charCodeAt(at + offset) !== word.charCodeAt(offset)) return false;
    }
    this.at = at + word.length;
    return true;
  }

  /** Takes an opening bracket, and tells whether anything comes before `closer`. */
  private open(closer: number): boolean {
    if (++this.depth > jsonNestingLimit) {
      throw this.failure(`Arrays and objects are nested more than ${jsonNestingLimit} deep`, this.at);
    }
    this.at++;
    if (this.next() !== closer) return true;
    this.at++;
    this.depth--;
    return false;
  }

  /** Takes a comma or `closer`, and tells whether it was the comma. */
  private continues(closer: number): boolean {
    const unit = this.next();
    if (unit === closer) this.depth--;
    else if (unit !== Ascii.comma) throw this.unexpected(`',' or '${String.fromCharCode(closer)}'`);
    this.at++;
    return unit !== closer;
  }

  private addPart(part: Plain): void {
    this.parts[this.partCount++] = part;
  }

  private takeParts(first: number): Plain[] {
    // Unlike `slice`, this lets V8 learn that the arrays last, and make them where it need not move them.
    const { parts } = this;
    const taken: Plain[] = new Array(this.partCount - first);
    for (let at = 0; at < taken.length; at++) taken[at] = parts[first + at];
    this.partCount = first;
    return taken;
  }

  private array(outer: Layout): Plain[] {
    const first = this.partCount;
    for (let more = this.open(Ascii.closeBracket); more; more = this.continues(Ascii.closeBracket)) {
      this.addPart(this.value(outer));
    }
    return this.takeParts(first);
  }

  private object(outer: Layout): PlainObject {
    const first = this.partCount;
    let layout = this.root;
    let guess = outer.innerGuess;
    for (let more = this.open(Ascii.closeBrace); more; more = this.continues(Ascii.closeBrace)) {
      if (guess === undefined || !this.takeKey(guess.key)) {
        const key = this.key();
        guess = layout.extensions?.get(key) ?? this.newLayout(layout, key);
        if (guess === undefined) return this.irregularObject(layout, key, this.takeParts(first));
        if (layout === this.root) outer.innerGuess = guess;
        else layout.guess = guess;
      }
      layout = guess;
      this.colon();
      this.addPart(this.value(layout));
      guess = layout.guess;
    }
    return { keys: layout.keys, values: this.takeParts(first) };
  }

  /** A layout is dear, and the keys of an object that is used as a map never repeat. So new ones are rationed. */
  private newLayout(layout: Layout, key: string): Layout | undefined {
    if (this.newLayouts > FREE_LAYOUTS + this.at / TEXT_PER_LAYOUT) return undefined;
    const extended = extendedLayout(layout, key);
    if (extended !== undefined) this.newLayouts++;
    return extended;
  }

  /** The rest of an object that has no layout. A repeated key keeps its first place and its last value. */
  private irregularObject(known: Layout, nextKey: string, values: Plain[]): PlainObject {
    const keys = known.keys.slice();
    const positions = new Map<string, number>();
    for (let at = 0; at < keys.length; at++) positions.set(keys[at], at);
    for (let key = nextKey; ; key = this.key()) {
      let position = positions.get(key);
      if (position === undefined) {
        position = keys.push(key) - 1;
        positions.set(key, position);
      }
      this.colon();
      values[position] = this.value(known);
      if (!this.continues(Ascii.closeBrace)) return { keys, values };
    }
  }

  private key(): string {
    if (this.next() !== Ascii.quote) throw this.unexpected("a key in double quotes");
    return this.string();
  }

  private takeKey(key: string): boolean {
    if (this.next() !== Ascii.quote) return false;
    const { text } = this;
    const start = this.at + 1;
    if (unitAt(text, start + key.length) !== Ascii.quote) return false;
    for (let offset = 0; offset < key.length; offset++) {
      if (text.charCodeAt(start + offset) !== key.charCodeAt(offset)) return false;
    }
    this.at = start + key.length + 1;
    return true;
  }

  private colon(): void {
    if (this.next() !== Ascii.colon) throw this.unexpected("':'");
    this.at++;
  }

  private string(): string {
    const { text } = this;
    const start = this.at + 1;
    const limit = Math.min(start + SHORT_STRING, text.length);
    for (let at = start; at < limit; at++) {
      const unit = text.charCodeAt(at);
      if (unit === Ascii.quote) {
        this.at = at + 1;
        return text.slice(start, at);
      }
      if (unit === Ascii.backslash || unit < Ascii.space) return this.escapedString();
    }
    const end = text.indexOf('"', limit);
    const content = text.slice(start, end);
    if (end < 0 || NEEDS_ESCAPE.test(content)) return this.escapedString();
    this.at = end + 1;
    return content;
  }

  /** JSON.parse is right about a string, and quick. */
  private escapedString(): string {
    const { text, at: quote } = this;
    for (let end = text.indexOf('"', quote + 1); end >= 0; end = text.indexOf('"', end + 1)) {
      let run = end;
      while (text.charCodeAt(run - 1) === Ascii.backslash) run--;
      if ((end - run) % 2 === 1) continue;
      this.at = end + 1;
      try {
        return JSON.parse(text.slice(quote, end + 1));
      } catch {
        break;
      }
    }
    throw badJsonString(text, quote);
  }

  private number(): Plain {
    const { text, at: start } = this;
    const negative = text.charCodeAt(start) === Ascii.minus;
    const first = negative ? start + 1 : start;
    let at = first;
    let digits = 0;
    let unit = unitAt(text, at);
    for (; isDigitUnit(unit); unit = unitAt(text, ++at)) digits = digits * 10 + (unit - Ascii.zero);
    this.at = at;
    if (at === first) throw this.unexpected("a digit");
    if (at > first + 1 && text.charCodeAt(first) === Ascii.zero) {
      throw this.failure("A number may not have a leading zero", first);
    }
    if (unit === Ascii.dot || unit === Ascii.e || unit === Ascii.upperE) return this.fraction(start, digits);
    if (digits > Number.MAX_SAFE_INTEGER) return this.largeInteger(start);
    return negative ? 0 - digits : digits;
  }

  /** Exact if a Long or a Word holds it. */
  private largeInteger(start: number): Plain {
    if (this.at - start <= 20) {
      const exact = BigInt(this.text.slice(start, this.at));
      if (exact >= -0x8000000000000000n && exact <= 0xffffffffffffffffn) return jsonInteger(exact);
    }
    return this.roundedNumber(start);
  }

  /** Reads on from the end of the whole part, whose value is `whole`. */
  private fraction(start: number, whole: number): Plain {
    const { text } = this;
    let { at } = this;
    let digits = whole;
    let scale = 0;
    let unit = text.charCodeAt(at);
    if (unit === Ascii.dot) {
      const first = ++at;
      for (unit = unitAt(text, at); isDigitUnit(unit); unit = unitAt(text, ++at)) {
        digits = digits * 10 + (unit - Ascii.zero);
      }
      this.at = at;
      if (at === first) throw this.unexpected("a digit");
      scale = first - at;
    }
    if (unit === Ascii.e || unit === Ascii.upperE) scale += this.exponent();
    if (digits > Number.MAX_SAFE_INTEGER || Math.abs(scale) >= EXACT_TENS.length) return this.roundedNumber(start);
    // Both operands are exact, so the one operation rounds correctly.
    const size = scale < 0 ? digits / EXACT_TENS[-scale] : digits * EXACT_TENS[scale];
    return jsonDouble(text.charCodeAt(start) === Ascii.minus ? -size : size);
  }

  private exponent(): number {
    const { text } = this;
    const sign = unitAt(text, ++this.at);
    if (sign === Ascii.minus || sign === Ascii.plus) this.at++;
    if (!isDigitUnit(unitAt(text, this.at))) throw this.unexpected("a digit");
    let size = 0;
    while (isDigitUnit(unitAt(text, this.at))) size = size * 10 + (text.charCodeAt(this.at++) - Ascii.zero);
    return sign === Ascii.minus ? 0 - size : size;
  }

  private roundedNumber(start: number): Plain {
    const rounded = Number(this.text.slice(start, this.at));
    if (!Number.isFinite(rounded)) throw this.failure("This number is too large for a Double", start);
    return jsonDouble(rounded);
  }
}

export function parseJsonText(text: string): Plain | JsonFailure {
  try {
    return new JsonParser(text).document();
  } catch (thrown) {
    if (thrown instanceof JsonFailure) return thrown;
    throw thrown;
  }
}

let strictDecoder: InstanceType<typeof TextDecoder> | undefined;

export function parseJsonBytes(bytes: Uint8Array): Plain | JsonFailure {
  strictDecoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  let text: string;
  try {
    text = strictDecoder.decode(bytes);
  } catch (thrown) {
    const tooLong = (thrown as { code?: string }).code === "ERR_STRING_TOO_LONG";
    return tooLong ? new JsonFailure("The text is longer than a Str can be", "") : badJsonEncoding(bytes);
  }
  return parseJsonText(text);
}
