import { positionOf, type Span } from "@stormc/parser";
import { GENERATOR, generate, type Options } from "astring";
import type * as es from "estree";
import { SourceMapGenerator } from "source-map/lib/source-map-generator.js";
import type { Site } from "../ir/ir.ts";
import type { Chunk } from "../reuse/ledger.ts";
import type { SiteTable } from "./sites.ts";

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
  "BreakStatement",
  "ContinueStatement",
] as const;

interface Mark {
  readonly line: number;
  readonly column: number;
  readonly span: Span | undefined;
}

export interface Printed {
  readonly code: string;
  /** The triples of a `TraceTable`. */
  readonly mappings: number[];
  sourceMap(file: string, lineOffset: number, sourceName: (path: string) => string): string;
}

function sourceMapOf(
  marks: readonly Mark[],
  file: string,
  lineOffset: number,
  sourceName: (path: string) => string,
): string {
  const map = new SourceMapGenerator({ file, skipValidation: true });
  const names = new Map<Span["file"], string>();
  for (const { line, column, span } of marks) {
    const generated = { line: line + lineOffset, column };
    if (!span) {
      // A mapping with no source ends the one before it.
      map.addMapping({ generated } as Parameters<typeof map.addMapping>[0]);
      continue;
    }
    const source = names.get(span.file) ?? sourceName(span.file.path);
    if (!names.has(span.file)) map.setSourceContent(source, span.file.text);
    names.set(span.file, source);
    const position = positionOf(span.file, span.start);
    map.addMapping({ generated, source, original: { line: position.line, column: position.column - 1 } });
  }
  return map.toString();
}

/** Prints groups of declarations one after another, with a blank line between them. */
export class Printer {
  private readonly chunks: Chunk[] = [];
  private readonly marks: Mark[] = [];
  private readonly sites: SiteTable;
  private readonly options: Options;
  private linesBefore = 0;
  private pieces: string[] = [];
  private mappings: number[] = [];
  private line = 1;
  private column = 0;

  constructor(sites: SiteTable) {
    this.sites = sites;
    const note = (origin: Origin): void => this.note(origin);
    const generator: Record<string, unknown> = { ...GENERATOR };
    for (const type of CREDITED_TYPES) {
      const plain = GENERATOR[type] as (node: es.Node, state: unknown) => void;
      generator[type] = function (this: unknown, node: es.Node & Credited, state: unknown): void {
        if (node.origin) note(node.origin);
        plain.call(this, node, state);
      };
    }
    this.options = { generator, output: this } as unknown as Options;
  }

  print(body: es.Statement[]): Chunk {
    this.pieces = [];
    this.mappings = [];
    this.line = 1;
    generate({ type: "Program", body } as es.Program, this.options);
    return this.add({ code: this.pieces.join(""), lines: this.line, mappings: this.mappings });
  }

  add(chunk: Chunk): Chunk {
    this.chunks.push(chunk);
    this.linesBefore += chunk.lines;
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
    let before = 0;
    for (const { mappings, lines } of this.chunks) {
      for (let at = 0; at < mappings.length; at += 3) {
        if (mappings[at + 2] !== all.at(-1)) all.push(before + mappings[at], mappings[at + 1], mappings[at + 2]);
      }
      before += lines;
    }
    const code = this.chunks.map((chunk) => chunk.code).join("\n");
    return { code, mappings: all, sourceMap: (...args) => sourceMapOf(this.marks, ...args) };
  }

  private note({ span, site, traced }: Origin): void {
    const { mappings, marks, column } = this;
    const number = traced ? this.sites.indexOf(site) : undefined;
    if (number !== undefined && number !== mappings.at(-1)) mappings.push(this.line, column, number);
    const line = this.linesBefore + this.line;
    if (span !== marks.at(-1)?.span || (span && line !== marks.at(-1)?.line)) marks.push({ line, column, span });
  }
}
