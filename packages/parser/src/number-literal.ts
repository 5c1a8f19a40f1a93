import type { Expr, NumberSuffix } from "./ast.ts";
import { malformedNumber } from "./errors.ts";
import type { SourceFile, Span } from "./source.ts";
import { makeToken, matchEnd, type Token } from "./token.ts";

export const UNITS: ReadonlySet<string> = new Set(["h", "min", "s", "ms", "us", "ns", "deg", "rad"]);

const DIGITS = /0x[0-9A-Fa-f]+|\d+(?:\.\d+)?/y;
const LETTERS = /[eE][-+]\d+|\w*/y;
const HEX_SUFFIX = /^_[bnw]/;
const FRACTION_SUFFIX = /^[fd]/;
const INTEGER_SUFFIX = /^[binlwfd]/;

function suffixPattern(digits: string): RegExp {
  if (digits.startsWith("0x")) return HEX_SUFFIX;
  return digits.includes(".") ? FRACTION_SUFFIX : INTEGER_SUFFIX;
}

function hintFor(digits: string, letters: string): string {
  if (digits.startsWith("0x")) return "the suffixes of a hexadecimal number are _b, _n and _w";
  if (/^[eE][-+]?\d/.test(letters)) return "numbers have no exponent form; write all the digits, as in 1000000000.0";
  if (/^_\d/.test(letters)) return "digits cannot be grouped with underscores";
  if (digits === "0" && /^([bBoO]\d|[xX])/.test(letters)) return "numbers are decimal, or hexadecimal as in 0x1F";
  if (digits.includes(".")) return "the suffixes of a fraction are f (Float) and d (Double)";
  return "the suffixes are b, i, n, l, w, f and d, in lower case; a name cannot start with a digit";
}

/** Reads a number with its suffix. A unit that follows without a space, as in `2ms`, is left for the next token. */
export function scanNumber(file: SourceFile, start: number): Token {
  const { text } = file;
  const digitsEnd = matchEnd(DIGITS, text, start);
  const digits = text.slice(start, digitsEnd);
  const letters = text.slice(digitsEnd, matchEnd(LETTERS, text, digitsEnd));
  if (letters === "" || UNITS.has(letters)) return makeToken("number", "", digits, start, digitsEnd);

  const suffix = suffixPattern(digits).exec(letters)?.[0] ?? "";
  if (letters === suffix || UNITS.has(letters.slice(suffix.length))) {
    return makeToken("number", "", digits + suffix, start, digitsEnd + suffix.length);
  }

  const end = digitsEnd + letters.length;
  const token = makeToken("number", "", digits, start, end);
  token.problem = malformedNumber({ file, start, end }, { text: digits + letters, hint: hintFor(digits, letters) });
  return token;
}

/** The literal for the content of a number token. Whether it fits a type is the checker's question. */
export function numberLiteral(content: string, negative: boolean, span: Span): Expr {
  const hex = content.startsWith("0x");
  const last = content[content.length - 1];
  const suffixed = hex ? content.includes("_") : last > "9";
  const suffix = suffixed ? (last as NumberSuffix) : undefined;
  const digits = suffixed ? content.slice(0, hex ? -2 : -1) : content;
  if (digits.includes(".")) {
    const value = negative ? -Number(digits) : Number(digits);
    return { kind: "fraction", span, value, suffix: suffix as "f" | "d" | undefined };
  }
  return { kind: "integer", span, value: negative ? -BigInt(digits) : BigInt(digits), hex, suffix };
}
