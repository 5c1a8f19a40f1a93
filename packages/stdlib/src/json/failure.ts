// What error messages say about a text or a value. None of this runs while all goes well.
import { admitText } from "@stormc/runtime";
import { countCodePoints } from "../text/code-points.ts";
import type { Plain } from "./plain.ts";

export class JsonFailure {
  /** Both count from 1, and the column counts characters. */
  readonly line: number = 1;
  readonly column: number;

  /** `before` is the text up to the fault. */
  constructor(
    readonly reason: string,
    before: string,
  ) {
    const lineBreaks = /\r\n?|\n/g;
    let lineStart = before.startsWith("\ufeff") ? 1 : 0;
    for (; lineBreaks.test(before); lineStart = lineBreaks.lastIndex) this.line++;
    this.column = countCodePoints(admitText(before.slice(lineStart))) + 1;
  }
}

function foundAt(text: string, at: number): string {
  const point = text.codePointAt(at);
  if (point === undefined) return "the end of the text";
  if (point < 32 || point > 126) return `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
  const found = /^[A-Za-z]+/.exec(text.slice(at, at + 20))?.[0] ?? text[at];
  return found === "'" ? "a single quote" : `'${found}'`;
}

export function unexpectedJson(text: string, at: number, expected: string): JsonFailure {
  return new JsonFailure(`Expected ${expected}, but found ${foundAt(text, at)}`, text.slice(0, at));
}

/** The first fault in the string whose opening quote is at `quote`. */
export function badJsonString(text: string, quote: number): JsonFailure {
  for (let at = quote + 1; at < text.length; at++) {
    if (text[at] < " ") return new JsonFailure(`${foundAt(text, at)} must be escaped in a string`, text.slice(0, at));
    if (text[at] !== "\\" || ++at === text.length) continue;
    if (!'"\\/bfnrtu'.includes(text[at])) return unexpectedJson(text, at, "one of \" \\ / b f n r t u after '\\'");
    if (text[at] !== "u") continue;
    const digits = text.slice(at + 1, at + 5).search(/[^0-9a-f]|$/i);
    if (digits < 4) return unexpectedJson(text, at + 1 + digits, "four hexadecimal digits after '\\u'");
  }
  return new JsonFailure("This string never ends", text.slice(0, quote));
}

/** The first fault in bytes that are not UTF-8. It is the first U+FFFD in their text that they do not spell out. */
export function badJsonEncoding(bytes: Uint8Array): JsonFailure {
  const mark = bytes[0] * 256 + bytes[1];
  if (mark === 0xfffe || mark === 0xfeff) return new JsonFailure("The text is UTF-16, but JSON must be UTF-8", "");
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  let at = 0;
  for (let offset = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit === 0xfffd && !(bytes[offset] === 0xef && bytes[offset + 1] === 0xbf && bytes[offset + 2] === 0xbd)) break;
    const isSurrogate = unit >= 0xd800 && unit < 0xe000;
    offset += unit < 0x80 ? 1 : unit < 0x800 || isSurrogate ? 2 : 3;
  }
  return new JsonFailure("The text is not valid UTF-8", text.slice(0, at));
}

/** The start of some data, for a message. It has at most about `budget.parts` parts, however large the data is. */
export function jsonExcerpt(data: Plain, budget: { parts: number }): Plain {
  if (typeof data === "string") return data.slice(0, budget.parts);
  if (typeof data !== "object" || data === null || "whole" in data) return data;
  const parts = Array.isArray(data) ? data : data.values;
  const values: Plain[] = [];
  while (values.length < parts.length && budget.parts > 0) {
    budget.parts--;
    values.push(jsonExcerpt(parts[values.length], budget));
  }
  return Array.isArray(data) ? values : { keys: data.keys.slice(0, values.length), values };
}
