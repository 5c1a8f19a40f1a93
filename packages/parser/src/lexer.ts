import { type CommentReading, nestedCommentEnd, shortestCommentEnd } from "./comment.ts";
import type { Diagnostic } from "./diagnostic.ts";
import * as errors from "./errors.ts";
import { characterHint } from "./hints.ts";
import { INTERNAL_MARK } from "./internal-name.ts";
import { scanNumber } from "./number-literal.ts";
import type { SourceFile, Span } from "./source.ts";
import { plainTextEnd, rawStringEnd, rawStringValue, resolveEscapes, scanChar, scanFormats } from "./string-literal.ts";
import { makeToken, matchEnd, type Token } from "./token.ts";

// Patterns do the scanning because they run as machine code at once, while a loop starts out interpreted.
const BLANKS = /[ \t\r\n]*/y;
const LINE = /[^\r\n]*/y;
const WORD_REST = /\w*/y;
const SYMBOL = /[(){};,.#?~>]|\[\]?|\]|::?|\+\+|--|->|=>|&&|\|\||(?:<<|[-+*/%&|^<=!])=?/y;
/** Not a multiplication that a comment follows. */
const CLOSER = /\*\/(?![*/])/y;
const RAW_OPENER = /[ \t\r\n]*\{[ \t]*[\r\n]/y;
const BEFORE_TYPE_BODY = new Set(["class", "value", "enum", "extends", "on"]);

const SPACE = 32;

/** What each ASCII character starts. A mark is a symbol by itself, whatever follows. */
const ROLES = Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[A-Za-z_]/.test(character)) return "word";
  return /\d/.test(character) ? "number" : "(){};,.".includes(character) ? "mark" : "other";
});

/** A `${` whose `}` has not been seen. */
interface OpenInterpolation {
  readonly dollar: number;
  /** The index of the string's first token. */
  readonly firstToken: number;
  openBraces: number;
  /** Parentheses and square brackets, inside which a comma cannot start the formats. */
  openBrackets: number;
}

/** What to read of a file, if not all. */
export interface Extent {
  readonly within?: Span;
  /** The start and the end of each block that is to give only its braces. */
  readonly skipping?: readonly number[];
}

class Lexer {
  private readonly tokens: Token[] = [];
  private readonly interpolations: OpenInterpolation[] = [];
  /** For each opener inside a comment that no closer has been paired with: the number of tokens before that comment. */
  private readonly innerOpeners: number[] = [];
  private readonly text: string;
  private at: number;
  private readonly skipping: readonly number[];
  /** The index in `skipping` of the next start. */
  private nextSkip = 0;
  /** Text before this offset is being read for the second time, after an interpolation ran away. */
  private rereadUntil = 0;
  /** An error that swallowed the rest of the file. */
  private runaway: Diagnostic | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly library: boolean,
    private readonly comments: CommentReading,
    { within, skipping = [] }: Extent,
  ) {
    this.text = within ? file.text.slice(0, within.end) : file.text;
    this.at = within?.start ?? 0;
    this.skipping = skipping;
  }

  run(): Token[] {
    const { text } = this;
    // The line that names a script's interpreter.
    if (this.at === 0 && text.startsWith("#!")) this.at = matchEnd(LINE, text, 0);
    for (;;) {
      const start = this.afterBlanks();
      if (this.interpolations.length > 0 && this.interpolationRanAway(start)) this.abandonString(start);
      else if (start < text.length) this.scan(start);
      else break;
    }
    const lastEnd = this.tokens.at(-1)?.end ?? 0;
    const end = makeToken("end", "", "", lastEnd, lastEnd);
    end.problem = this.runaway;
    this.tokens.push(end);
    return this.tokens;
  }

  /** Most tokens follow one space or none, which is sooner seen than matched. */
  private afterBlanks(): number {
    const { text } = this;
    const at = text.charCodeAt(this.at) === SPACE ? this.at + 1 : this.at;
    return text.charCodeAt(at) > SPACE ? at : matchEnd(BLANKS, text, at);
  }

  private span(start: number, end: number): Span {
    return { file: this.file, start, end };
  }

  private add(token: Token): void {
    this.tokens.push(token);
    this.at = token.end;
  }

  private addInvalid(start: number, end: number, problem: Diagnostic): void {
    const token = makeToken("invalid", "", "", start, end);
    token.problem = problem;
    this.add(token);
  }

  private giveUp(problem: Diagnostic): void {
    this.runaway = problem;
    this.at = this.text.length;
  }

  private scan(start: number): void {
    const { text } = this;
    const first = text[start];
    const role = ROLES[text.charCodeAt(start)];
    if (role === "word") this.scanWord(start);
    else if (first === "{" && this.isSkipped(start)) this.skipBody(start);
    else if (role === "mark" && this.interpolations.length === 0)
      this.add(makeToken("symbol", first, "", start, start + 1));
    else if (role === "number") this.add(scanNumber(this.file, start));
    else if (first === '"') this.scanStringText(start, this.tokens.length);
    else if (first === "'") this.add(scanChar(this.file, start));
    else if (first === "/" && text[start + 1] === "/") this.at = matchEnd(LINE, text, start);
    else if (first === "/" && text[start + 1] === "*") this.skipBlockComment(start);
    else if (first === "*" && this.atLateCloser(start)) this.drawOutComment(start);
    else if (first === INTERNAL_MARK && this.library) this.scanWord(start);
    else if (first === "`" && this.library) this.scanCode(start);
    else if (this.interpolations.length === 0 || !this.scanInInterpolation(start)) this.scanSymbol(start);
  }

  private isSkipped(start: number): boolean {
    while (this.nextSkip < this.skipping.length && this.skipping[this.nextSkip] < start) this.nextSkip += 2;
    return this.nextSkip < this.skipping.length && this.skipping[this.nextSkip] === start;
  }

  private skipBody(start: number): void {
    const end = this.skipping[this.nextSkip + 1];
    this.add(makeToken("symbol", "{", this.text.slice(start + 1, end), start, start + 1));
    this.add(makeToken("symbol", "}", "", end - 1, end));
  }

  private skipBlockComment(start: number): void {
    const { text, comments } = this;
    this.at = comments === "nested" ? nestedCommentEnd(text, start) : shortestCommentEnd(text, start);
    if (this.at < 0) this.giveUp(errors.unterminatedComment(this.span(start, start + 2)));
    else if (comments === "shortest" && this.interpolations.length === 0) {
      for (const _ of text.slice(start + 2, this.at).matchAll(/\/\*/g)) this.innerOpeners.push(this.tokens.length);
    }
  }

  private atLateCloser(start: number): boolean {
    const expected = this.innerOpeners.length > 0 && this.interpolations.length === 0;
    return expected && matchEnd(CLOSER, this.text, start) > start;
  }

  /** The latest inner opener did open a nested comment, so all that was read since is comment too. */
  private drawOutComment(closer: number): void {
    this.tokens.length = this.innerOpeners.pop() as number;
    this.at = closer + 2;
  }

  private scanWord(start: number): void {
    const end = matchEnd(WORD_REST, this.text, start + 1);
    const word = this.text.slice(start, end);
    if (word !== "str" || !this.scanRawString(start, end)) this.add(makeToken("word", word, "", start, end));
  }

  private scanRawString(start: number, wordEnd: number): boolean {
    const { text } = this;
    const contentStart = matchEnd(RAW_OPENER, text, wordEnd);
    if (contentStart === wordEnd || BEFORE_TYPE_BODY.has(this.tokens.at(-1)?.text ?? "")) return false;
    const close = rawStringEnd(text, contentStart);
    if (close < 0) this.giveUp(errors.unclosedBracket(this.span(start, wordEnd), { opener: "str {", closer: "}" }));
    else this.add(makeToken("string", "", rawStringValue(text.slice(contentStart, close)), start, close + 1));
    return true;
  }

  private scanSymbol(start: number): void {
    const { text } = this;
    const end = matchEnd(SYMBOL, text, start);
    if (end > start) {
      this.add(makeToken("symbol", text.slice(start, end), "", start, end));
      return;
    }
    const codepoint = text.codePointAt(start) ?? 0;
    const character = String.fromCodePoint(codepoint);
    const span = this.span(start, start + character.length);
    const hint = characterHint(character);
    this.addInvalid(start, span.end, errors.strayCharacter(span, { character, codepoint, hint }));
  }

  private scanCode(start: number): void {
    const close = this.text.indexOf("`", start + 1);
    if (close < 0) this.giveUp(errors.unclosedBracket(this.span(start, start + 1), { opener: "`", closer: "`" }));
    else this.add(makeToken("code", "", this.text.slice(start + 1, close), start, close + 1));
  }

  /** Handles the characters that can end an interpolation. False if this one is an ordinary symbol. */
  private scanInInterpolation(start: number): boolean {
    const { text } = this;
    const open = this.interpolations[this.interpolations.length - 1];
    if (text[start] === "(" || (text[start] === "[" && text[start + 1] !== "]")) open.openBrackets++;
    else if (text[start] === ")" || text[start] === "]") open.openBrackets--;
    else if (text[start] === "{") open.openBraces++;
    else if (text[start] === "}" && open.openBraces > 0) open.openBraces--;
    else if (text[start] === "}") {
      this.scanStringText(start, open.firstToken);
      return true;
    } else if (text[start] === "," && open.openBraces === 0 && open.openBrackets <= 0) {
      const { formats, end } = scanFormats(text, start + 1);
      if (formats.length === 0 || text[end] !== "}") return false;
      this.add(makeToken("formats", "", text.slice(start + 1, end), start, end));
      return true;
    }
    return false;
  }

  /** Reads from an opening quote, or from the brace that ends an interpolation, to the next `${` or quote. */
  private scanStringText(start: number, firstToken: number): void {
    const { text } = this;
    const opens = text[start] === '"';
    let problem: Diagnostic | undefined;
    let stop = plainTextEnd(text, start + 1);
    while (text[stop] === "$" && text[stop + 1] !== "{") {
      problem ??= errors.bareDollar(this.span(stop, stop + 1));
      stop = plainTextEnd(text, stop + 1);
    }

    const closes = text[stop] === '"';
    if (!closes && text[stop] !== "$") {
      if (this.interpolations.length > 0) this.abandonString(stop);
      else this.skipBrokenString(start, stop, errors.unterminatedString(this.span(start, start + 1)));
      return;
    }

    if (!opens) this.interpolations.pop();
    if (!closes) this.interpolations.push({ dollar: stop, firstToken, openBraces: 0, openBrackets: 0 });
    const firstKind = closes ? "string" : "stringStart";
    const laterKind = closes ? "stringEnd" : "stringMiddle";
    const content = resolveEscapes(text.slice(start + 1, stop), '"$');
    const token = makeToken(opens ? firstKind : laterKind, "", content, start, stop + (closes ? 1 : 2));
    token.problem = problem;
    this.add(token);
  }

  /** On a second reading an interpolation must end on its own line, which keeps rereading linear. */
  private interpolationRanAway(next: number): boolean {
    if (next >= this.text.length) return true;
    return this.at < this.rereadUntil && this.text.slice(this.at, next).includes("\n");
  }

  /** Replaces the outermost open string by one invalid token, and goes on from the end of its line. */
  private abandonString(reached: number): void {
    const { dollar, firstToken } = this.interpolations[0];
    const { start } = this.tokens[firstToken];
    this.tokens.length = firstToken;
    this.interpolations.length = 0;
    this.rereadUntil = Math.max(this.rereadUntil, reached);
    const problem = errors.unterminatedInterpolation(this.span(dollar, dollar + 2));
    this.skipBrokenString(start, matchEnd(LINE, this.text, dollar), problem);
  }

  /** Punctuation at the end of the line was probably meant as code, and recovery needs it. */
  private skipBrokenString(start: number, lineEnd: number, problem: Diagnostic): void {
    const { text } = this;
    let end = lineEnd;
    while (end > start + 1 && " \t\r;){}".includes(text[end - 1])) end--;
    if (text[end] === "}" || text[end] === "{") end++;
    this.addInvalid(start, end, problem);
  }
}

/** The tokens of a file. The last is always `end`, and its problem is whatever swallowed the rest of the text. */
export function tokenize(file: SourceFile, library: boolean, comments: CommentReading, extent: Extent = {}): Token[] {
  return new Lexer(file, library, comments, extent).run();
}
