// The text inside string, character and `str { }` literals.

import type { Format } from "./ast.ts";
import { badCharLiteral, unterminatedChar } from "./errors.ts";
import type { SourceFile } from "./source.ts";
import { makeToken, matchEnd, type Token } from "./token.ts";

const ESCAPE = /\\(x[0-9A-Fa-f]{2}|\r\n|.)/gs;
const ESCAPED: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", v: "\v", 0: "\0", "\\": "\\" };

/** Resolves escapes. `quotable` holds the characters that this kind of literal lets a backslash protect. */
export function resolveEscapes(raw: string, quotable: string): string {
  if (!raw.includes("\\")) return raw;
  return raw.replace(ESCAPE, (whole, code: string) => {
    if (code.length === 3) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
    // Storm keeps the backslash of an escape that it does not know.
    return ESCAPED[code] ?? (quotable.includes(code) ? code : whole);
  });
}

const STRING_STOP = /["$\\\n]/g;

/** Where a run of plain text in a string stops: at a quote, a dollar sign, a line break or the end. */
export function plainTextEnd(text: string, start: number): number {
  STRING_STOP.lastIndex = start;
  while (STRING_STOP.test(text)) {
    const found = STRING_STOP.lastIndex - 1;
    if (text[found] !== "\\") return found;
    STRING_STOP.lastIndex += text.startsWith("\r\n", found + 1) ? 2 : 1;
  }
  return text.length;
}

// The bound keeps a line full of stray apostrophes from being read once for each of them.
const QUOTED = /'(?:[^'\\\n]|\\.){0,500}'/y;
const UNCLOSED_CHAR = /'\\?[^\s;)]?/uy;

export function scanChar(file: SourceFile, start: number): Token {
  const { text } = file;
  const end = matchEnd(QUOTED, text, start);
  if (end === start) {
    const token = makeToken("invalid", "", "", start, matchEnd(UNCLOSED_CHAR, text, start));
    token.problem = unterminatedChar({ file, start, end: token.end });
    return token;
  }
  const content = resolveEscapes(text.slice(start + 1, end - 1), "'");
  const token = makeToken("char", "", content, start, end);
  const count = [...content].length;
  if (count !== 1) token.problem = badCharLiteral({ file, start, end }, { count });
  return token;
}

const FORMAT = /[ \t\r\n]*(?:([ds.]?)(\d+)|f(.)|([lrx]))/suy;
const BLANKS = /[ \t\r\n]*/y;
const COUNTED = { "": "width", d: "significant", ".": "fixed", s: "scientific" } as const;
const FLAGS = { l: "left", r: "right", x: "hex" } as const;

/** Reads the formats that follow a comma in an interpolation. `end` is past any blanks after the last one. */
export function scanFormats(text: string, start: number): { formats: Format[]; end: number } {
  const formats: Format[] = [];
  let end = start;
  FORMAT.lastIndex = start;
  for (let match = FORMAT.exec(text); match !== null; match = FORMAT.exec(text)) {
    const [, letter, digits, fill, flag] = match;
    if (digits !== undefined) formats.push({ kind: COUNTED[letter as keyof typeof COUNTED], value: Number(digits) });
    else if (fill !== undefined) formats.push({ kind: "fill", codepoint: fill.codePointAt(0) ?? 0 });
    else formats.push({ kind: FLAGS[flag as keyof typeof FLAGS] });
    end = FORMAT.lastIndex;
  }
  return { formats, end: matchEnd(BLANKS, text, end) };
}

// Braces in quotes and in line comments do not count.
const RAW_BRACE = /[{}]|\/\/[^\r\n]*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'|\\"/g;

/** The offset of the brace that closes a `str {` whose content begins at `start`, or -1. */
export function rawStringEnd(text: string, start: number): number {
  let depth = 1;
  RAW_BRACE.lastIndex = start;
  for (let match = RAW_BRACE.exec(text); match !== null; match = RAW_BRACE.exec(text)) {
    if (match[0] === "{") depth++;
    else if (match[0] === "}" && --depth === 0) return match.index;
  }
  return -1;
}

/** The value of `str { content }`: the lines without their common indentation, and without outer blank lines. */
export function rawStringValue(content: string): string {
  const lines = content.split(/\r\n?|\n/);
  const indents = lines.map((line) => line.search(/[^ \t]/));
  const common = indents.reduce((least, indent) => (indent < 0 ? least : Math.min(least, indent)), Infinity);
  const first = indents.findIndex((indent) => indent >= 0);
  const last = indents.findLastIndex((indent) => indent >= 0);
  return lines
    .map((line, index) => (indents[index] < 0 ? "" : line.slice(common)))
    .slice(first, last + 1)
    .join("\n");
}
