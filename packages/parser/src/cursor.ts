import type { Name, NamePart, Path } from "./ast.ts";
import { pairBrackets } from "./brackets.ts";
import { type CommentReading, docComment } from "./comment.ts";
import type { Diagnostic } from "./diagnostic.ts";
import * as errors from "./errors.ts";
import { FOREIGN_OPERATORS, habitHint } from "./hints.ts";
import { type Extent, tokenize } from "./lexer.ts";
import { countUpTo, positionOf, type SourceFile, type Span } from "./source.ts";
import type { Syntax } from "./syntax.ts";
import type { Token } from "./token.ts";

/** How deep a syntax tree may be, so that every later stage can recurse over it. */
export const NESTING_LIMIT = 256;

/** Thrown after an error has been reported, to reach the nearest place that can recover. */
export const ABANDON_CONSTRUCT = Symbol("abandon construct");
/** Like `ABANDON_CONSTRUCT`, but passes by the statements of a function, which would each fail the same way. */
export const ABANDON_NESTING = Symbol("abandon nesting");

function describe(token: Token): string {
  switch (token.kind) {
    case "word":
    case "symbol":
      return `'${token.text.length > 40 ? `${token.text.slice(0, 40)}...` : token.text}'`;
    case "number":
      return "a number";
    case "char":
      return "a character";
    case "string":
    case "stringStart":
      return "a string";
    case "stringMiddle":
    case "stringEnd":
      return "the end of the interpolation";
    case "formats":
      return "a format";
    case "code":
      return "JavaScript";
    case "invalid":
      return "invalid text";
    case "end":
      return "the end of the file";
  }
}

/** The parser's state: its place among the tokens, how deep it is, and what it has reported. */
export class Cursor {
  readonly diagnostics: Diagnostic[] = [];
  readonly qualified: Path[] = [];
  readonly soundBodies: number[] = [];
  /** How many of the blocks that the lexer was to skip have not yet been met as bodies. */
  skipped: number;
  /** Those that the file has switched on. */
  readonly syntaxes: Syntax[] = [];
  readonly tokens: readonly Token[];
  token: Token;
  index = 0;
  /** The levels that are open around the current token. */
  depth = 0;
  /** The deepest level in the operand being read. Each `.member` after it pushes all of it one level down. */
  peak = 0;
  /** Counts errors, including those that were not worth reporting. */
  failures = 0;
  /** The `use` of the macro package has been reported, so what it would allow is not. */
  macrosReported = false;
  /** For each `<` that has been examined, the index of the `>` that would close it as a list of types, or -1. */
  readonly angleClosers = new Map<number, number>();
  private lastErrorIndex = -1;
  /** The offsets of the braces that had no partner. */
  private readonly badBraces: number[];

  constructor(
    readonly file: SourceFile,
    readonly library: boolean,
    comments: CommentReading,
    extent?: Extent,
  ) {
    this.skipped = (extent?.skipping?.length ?? 0) / 2;
    this.tokens = pairBrackets(file, tokenize(file, library, comments, extent), (problem) =>
      this.diagnostics.push(problem),
    );
    this.token = this.tokens[0];
    this.badBraces = this.diagnostics.map((problem) => problem.span.start).sort((a, b) => a - b);
    const runaway = this.tokens[this.tokens.length - 1].problem;
    if (runaway !== undefined) this.diagnostics.push(runaway);
  }

  /** Whether the text of `span` had its braces repaired, or was cut short. */
  hasBadBrace(span: Span): boolean {
    const closer = this.peek(-1);
    const inside = countUpTo(this.badBraces, span.end) - countUpTo(this.badBraces, span.start - 1);
    return inside > 0 || closer.start === closer.end;
  }

  tokenAt(index: number): Token {
    return this.tokens[index < this.tokens.length ? index : this.tokens.length - 1];
  }

  peek(ahead: number): Token {
    return this.tokenAt(this.index + ahead);
  }

  moveTo(index: number): void {
    this.index = Math.min(index, this.tokens.length - 1);
    this.token = this.tokens[this.index];
  }

  advance(): Token {
    const { token } = this;
    if (token.kind !== "end") this.token = this.tokens[++this.index];
    return token;
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.token = this.tokens[++this.index];
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`'${text}'`);
  }

  /** Whether the token `ahead` of this one directly follows the one before it. */
  glued(ahead: number): boolean {
    return this.peek(ahead - 1).end === this.peek(ahead).start;
  }

  startsLine(index: number): boolean {
    const lineAt = (offset: number): number => positionOf(this.file, offset).line;
    return index === 0 || lineAt(this.tokenAt(index - 1).end) < lineAt(this.tokenAt(index).start);
  }

  spanOf(token: Token): Span {
    return { file: this.file, start: token.start, end: token.end };
  }

  /** The name that began at `start` and ends here. */
  path(start: number, parts: readonly NamePart[]): Path {
    const path = { span: this.spanFrom(start), parts, shorthand: false };
    if (parts.length > 1) this.qualified.push(path);
    return path;
  }

  /** From `start` to the end of the last token that was taken. */
  spanFrom(start: number): Span {
    return { file: this.file, start, end: Math.max(start, this.tokens[this.index - 1].end) };
  }

  /** The documentation in front of the current token. */
  doc(): string | undefined {
    const startsFile = this.index === 0;
    return docComment(this.file.text.slice(startsFile ? 0 : this.peek(-1).end, this.token.start), startsFile);
  }

  name(what: string): Name {
    if (this.token.kind !== "word") this.unexpected(what);
    const token = this.advance();
    return { span: this.spanOf(token), text: token.text };
  }

  /** Takes `count` tokens as one name, such as the operator `>>=`. */
  joinedName(count: number): Name {
    const { start } = this.token;
    let text = "";
    for (let taken = 0; taken < count; taken++) text += this.advance().text;
    return { span: this.spanFrom(start), text };
  }

  /** Takes a keyword that Storm wants a space after. */
  spacedKeyword(): void {
    const keyword = this.advance();
    if (this.glued(0)) this.report(errors.missingSpace(this.spanOf(keyword), { after: keyword.text }));
  }

  /** Opens a level of nesting. The caller closes it with `leave`; after an error, whoever recovers resets `depth`. */
  enter(): void {
    this.reach(++this.depth);
  }

  leave(): void {
    this.depth--;
  }

  /** From here, `peak` leaves out what came before. The result is for `endOperand`, which counts that again. */
  beginOperand(): number {
    const { peak } = this;
    this.peak = this.depth;
    return peak;
  }

  endOperand(outerPeak: number): void {
    if (outerPeak > this.peak) this.peak = outerPeak;
  }

  reach(level: number): void {
    if (level > this.peak) this.peak = level;
    if (level <= NESTING_LIMIT) return;
    this.report(errors.tooDeep(this.spanOf(this.token), { limit: NESTING_LIMIT }));
    throw ABANDON_NESTING;
  }

  /** Keeps quiet about a second error at one token, and about text that ends early for a reason already given. */
  report(diagnostic: Diagnostic): void {
    this.failures++;
    const { token } = this;
    const suppliedByRepair = token.text === "}" && token.start === token.end;
    const cutShort = token.kind === "end" && token.problem !== undefined;
    if (this.index !== this.lastErrorIndex && !suppliedByRepair && !cutShort) this.diagnostics.push(diagnostic);
    this.lastErrorIndex = this.index;
  }

  fail(diagnostic: Diagnostic): never {
    this.report(diagnostic);
    throw ABANDON_CONSTRUCT;
  }

  unexpected(expected: string, advice?: string): never {
    const { token } = this;
    const span = this.spanOf(token);
    if (token.kind === "invalid" && token.problem !== undefined) this.fail(token.problem);
    const replacement = FOREIGN_OPERATORS.get(token.text);
    if (replacement !== undefined) this.fail(errors.foreignOperator(span, { operator: token.text, hint: replacement }));
    const hint = advice ?? habitHint(this.tokens, this.index);
    this.fail(errors.unexpectedToken(span, { expected, found: describe(token), hint }));
  }

  /** Takes the closer of the bracket `opener`, and blames the opener if the statement ends without one. */
  close(opener: Token, expected: string): void {
    const closer = opener.text === "(" ? ")" : "]";
    if (this.accept(closer)) return;
    if (opener.closer < 0 && (this.at(";") || this.at("{") || this.at("}") || this.startsLine(this.index))) {
      this.fail(errors.unclosedBracket(this.spanOf(opener), { opener: opener.text, closer }));
    }
    this.unexpected(expected);
  }

  /** Takes a semicolon. If one is missing at the end of a line or block, reports that and carries on. */
  semicolon(): void {
    if (this.accept(";")) return;
    const { token } = this;
    const endsLine = this.startsLine(this.index) && token.kind !== "invalid" && token.text !== "{";
    if (!endsLine && token.text !== "}" && token.kind !== "end") this.unexpected("';'");
    const previous = this.peek(-1);
    let hint: string | undefined;
    if (previous.text === "}") hint = "a statement that only ends in a block still needs its semicolon";
    else if (previous.text === ";") hint = "that semicolon ends the branch; give the branches braces and end with };";
    else if (token.text === "}") hint = "the last expression of a block needs one too, and is still the block's value";
    const span = { file: this.file, start: previous.end, end: previous.end };
    this.report(errors.missingSemicolon(span, { found: describe(token), hint }));
  }
}
