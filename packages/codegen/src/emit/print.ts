import type { Span } from "@stormc/parser";
import { GENERATOR, generate, type Options } from "astring";
import type * as es from "estree";
import type { Site } from "../ir/ir.ts";
import type { Chunk } from "../reuse/ledger.ts";
import type { SiteTable } from "./sites.ts";
import type { Mark } from "./source-map.ts";

/** What a node is credited to. `traced` marks the nodes that V8 can give as the position of a frame. */
interface Origin {
  readonly span: Span | undefined;
  readonly site: Site | undefined;
  readonly traced: boolean;
}

type Credited = { origin?: Origin };

/** Credits a call or a function to a site, or to the library. */
export function located<Tree extends es.Node>(node: Tree, site: Site | undefined): Tree {
  (node as Credited).origin = { span: site?.span, site, traced: true };
  return node;
}

/** Credits a statement to its source, for debuggers. */
export function mapped<Tree extends es.Node>(node: Tree, span: Span | undefined): Tree {
  if (span) (node as Credited).origin = { span, site: undefined, traced: false };
  return node;
}

const CREDITED_TYPES = [
  "CallExpression",
  "YieldExpression",
  "FunctionDeclaration",
  "VariableDeclaration",
  "ExpressionStatement",
  "IfStatement",
  "ForStatement",
  "WhileStatement",
  "ReturnStatement",
  "ThrowStatement",
  "TryStatement",
  "BreakStatement",
  "ContinueStatement",
] as const;

/** The span of a `try` stops with its body. Its handlers are a chain of tests of the exception's class. */
function withHandlers(span: Span | undefined, { handler }: es.TryStatement): Span | undefined {
  let whole = span;
  for (let at = handler?.body.body[0]; at?.type === "IfStatement"; at = at.alternate ?? undefined) {
    const body = at.consequent.type === "BlockStatement" ? at.consequent.body : [at.consequent];
    const last = (body.at(-1) as Credited | undefined)?.origin?.span;
    if (whole && last?.file === whole.file && last.end > whole.end) whole = { ...whole, end: last.end };
  }
  return whole;
}

export interface Printed {
  readonly code: string;
  /** The triples of a `TraceTable`. */
  readonly mappings: number[];
  readonly marks: readonly Mark[];
}

/** Prints groups of declarations one after another, with a blank line between them. */
export class Printer {
  private readonly chunks: Chunk[] = [];
  private readonly sites: SiteTable;
  private readonly options: Options;
  private readonly makesMarks: boolean;
  private marks: Mark[] = [];
  private pieces: string[] = [];
  private mappings: number[] = [];
  private line = 1;
  private column = 0;
  /** The source of the statement or the function that is being printed. */
  private around: Span | undefined;
  /** What follows the condition of the latest `if`. It may have no braces. */
  private bareBranch: es.Node | undefined;

  constructor(sites: SiteTable, makesMarks = false) {
    this.makesMarks = makesMarks;
    this.sites = sites;
    const printer = this;
    const generator: Record<string, unknown> = { ...GENERATOR };
    for (const type of CREDITED_TYPES) {
      const plain = GENERATOR[type] as (node: es.Node, state: unknown) => void;
      generator[type] = function (this: unknown, node: es.Node & Credited, state: unknown): void {
        const outer = printer.around;
        const isBranch = node === printer.bareBranch;
        if (isBranch) printer.noteBranchStart([node]);
        if (node.type === "IfStatement") printer.bareBranch = node.consequent;
        if (node.origin) printer.note(node.origin);
        if (node.origin && type !== "CallExpression" && type !== "YieldExpression") printer.around = node.origin.span;
        if (node.type === "TryStatement") printer.around = withHandlers(printer.around, node);
        plain.call(this, node, state);
        if (type === "FunctionDeclaration") printer.noteEnd(printer.around);
        printer.around = outer;
        if (isBranch) printer.noteBranchEnd([node]);
      };
    }
    generator.BlockStatement = function (this: unknown, node: es.BlockStatement, state: unknown): void {
      printer.noteBranchStart(node.body);
      (GENERATOR.BlockStatement as (node: es.Node, state: unknown) => void).call(this, node, state);
      printer.noteBranchEnd(node.body);
    };
    this.options = { generator, output: this } as unknown as Options;
  }

  print(body: es.Statement[]): Chunk {
    this.pieces = [];
    this.mappings = [];
    this.marks = [];
    this.line = 1;
    generate({ type: "Program", body } as es.Program, this.options);
    const marks = this.makesMarks ? this.marks : undefined;
    return this.add({ code: this.pieces.join(""), lines: this.line, mappings: this.mappings, marks });
  }

  add(chunk: Chunk): Chunk {
    this.chunks.push(chunk);
    return chunk;
  }

  /** For astring. */
  write(text: string): void {
    this.pieces.push(text);
    // Strings are escaped, so a line break is only ever the last thing that astring writes at once.
    if (text.endsWith("\n")) {
      this.line++;
      this.column = 0;
    } else this.column += text.length;
  }

  finish(): Printed {
    const all: number[] = [];
    const allMarks: Mark[] = [];
    let before = 0;
    for (const { mappings, lines, marks = [] } of this.chunks) {
      for (const mark of marks)
        if (mark.span || allMarks.length === 0 || allMarks.at(-1)?.span)
          allMarks.push({ ...mark, line: before + mark.line });
      for (let at = 0; at < mappings.length; at += 3) {
        if (mappings[at + 2] !== all.at(-1)) all.push(before + mappings[at], mappings[at + 1], mappings[at + 2]);
      }
      before += lines;
    }
    const code = this.chunks.map((chunk) => chunk.code).join("\n");
    return { code, mappings: all, marks: allMarks };
  }

  private note({ span, site, traced }: Origin): void {
    const { mappings, marks, line, column } = this;
    const number = traced ? this.sites.indexOf(site) : undefined;
    if (number !== undefined && number !== mappings.at(-1)) mappings.push(this.line, column, number);
    if (!this.makesMarks) return;
    const last = marks.at(-1);
    if (!last || span !== last.span || (span && line !== last.line)) marks.push({ line, column, span });
  }

  /** Tools for coverage need to know where a block or a function ends. Its closing brace has just been printed. */
  private noteEnd(span: Span | undefined): void {
    if (!span || !this.makesMarks) return;
    const { line } = this;
    const column = this.column - 1;
    if (this.marks.at(-1)?.isEnd && this.marks.at(-1)?.line === line) this.marks.pop();
    this.marks.push({ line, column, span, isEnd: true });
  }

  /** What has been inlined into a branch lies elsewhere in the source, and says nothing of where the branch is. */
  private isInside({ origin }: Credited): boolean {
    const [span, { around }] = [origin?.span, this];
    return !!span && span.file === around?.file && span.start >= around.start && span.end <= around.end;
  }

  /** A line counts as not run only if all of it does, so the branch takes in the start of its first line. */
  private noteBranchStart(body: readonly (es.Node & Credited)[]): void {
    if (!this.makesMarks) return;
    const first = body.find((statement) => this.isInside(statement))?.origin?.span;
    if (!first || !this.around) return;
    const start = first.file.text.lastIndexOf("\n", first.start) + 1;
    if (start <= this.around.start) return;
    this.marks.push({ line: this.line, column: this.column, span: { ...first, start } });
  }

  private noteBranchEnd(body: readonly (es.Node & Credited)[]): void {
    this.noteEnd(body.findLast((statement) => this.isInside(statement))?.origin?.span ?? this.around);
  }
}
