import { positionOf, type Span } from "@stormc/parser";
import { GENERATOR, generate, type Options } from "astring";
import type * as es from "estree";
import { SourceMapGenerator } from "source-map/lib/source-map-generator.js";
import type { Site } from "../ir/ir.ts";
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

/** Prints groups of declarations, noting where each credited node lands. */
export function print(groups: Iterable<es.Statement[]>, sites: SiteTable): Printed {
  const pieces: string[] = [];
  const mappings: number[] = [];
  const marks: Mark[] = [];
  let line = 1;
  let column = 0;
  const output = {
    write(text: string): void {
      pieces.push(text);
      // Strings are escaped, so a line break is only ever the last thing that astring writes at once.
      if (text.endsWith("\n")) {
        line++;
        column = 0;
      } else column += text.length;
    },
  };
  const note = ({ span, site, traced }: Origin): void => {
    const number = traced ? sites.indexOf(site) : undefined;
    if (number !== undefined && number !== mappings.at(-1)) mappings.push(line, column, number);
    if (span !== marks.at(-1)?.span || (span && line !== marks.at(-1)?.line)) marks.push({ line, column, span });
  };
  const generator: Record<string, unknown> = { ...GENERATOR };
  for (const type of CREDITED_TYPES) {
    const plain = GENERATOR[type] as (node: es.Node, state: unknown) => void;
    generator[type] = function (this: unknown, node: es.Node & Credited, state: unknown): void {
      if (node.origin) note(node.origin);
      plain.call(this, node, state);
    };
  }
  const options = { generator, output } as unknown as Options;
  for (const body of groups) {
    if (pieces.length > 0) output.write("\n");
    generate({ type: "Program", body } as es.Program, options);
  }
  return { code: pieces.join(""), mappings, sourceMap: (...args) => sourceMapOf(marks, ...args) };
}
