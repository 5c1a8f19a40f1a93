import { positionOf, type SourceFile, type Span } from "@stormc/parser";
import { SourceMapGenerator } from "source-map/lib/source-map-generator.js";
import type { IrFunction } from "../ir/ir.ts";
import { allTaken } from "../ir/nodes.ts";
import type { Module } from "./module.ts";

/** A place in the output, and what the code from there on comes from. Without a span, that is the library. */
export interface Mark {
  readonly line: number;
  readonly column: number;
  readonly span: Span | undefined;
  /** Whether it stands for the span's last character, in place of its first. */
  readonly isEnd?: boolean;
}

export interface MapSource {
  readonly name: string;
  readonly content: string;
}

/** Debuggers and error reporters leave out what is under `node_modules`, and c8 what it is told to. */
const LIBRARY: MapSource = {
  name: "node_modules/stormc/library",
  content: "/* c8 ignore start */ // Code of stormc's library.\n",
};

/** The marks count lines from `lineOffset` lines down in `file`. `sourceOf` gives nothing for a file of the library. */
export function sourceMapOf(
  marks: readonly Mark[],
  file: string,
  lineOffset: number,
  sourceOf: (file: SourceFile) => MapSource | undefined,
): string {
  const map = new SourceMapGenerator({ file, skipValidation: true });
  const sources = new Map<SourceFile, MapSource | undefined>();
  for (const { line, column, span, isEnd } of marks) {
    if (span && !sources.has(span.file)) sources.set(span.file, sourceOf(span.file));
    const own = span && sources.get(span.file);
    const place = span && own ? positionOf(span.file, isEnd ? span.end - 1 : span.start) : { line: 1, column: 1 };
    const { name, content } = own ?? LIBRARY;
    const original = { line: place.line, column: place.column - 1 };
    map.addMapping({ generated: { line: line + lineOffset, column }, source: name, original });
    map.setSourceContent(name, content);
  }
  return map.toString();
}

/** See `GeneratedProgram.hosts`. */
export function hostsOf(
  lowered: readonly IrFunction[],
  emitted: readonly IrFunction[],
  module: Module,
): Map<Span, string[]> {
  const spans = new Map(lowered.flatMap(({ id, site }) => (site ? [[id, site.span] as const] : [])));
  const hosts = new Map([...spans.values()].map((span): [Span, string[]] => [span, []]));
  // An auxiliary function shares what its parent took, and is no second home for it.
  for (const fn of emitted.filter(({ id }) => module.program.catalogue.entry(id).kind !== "auxiliary")) {
    const { id } = fn;
    for (const part of new Set([id, ...(fn.kept?.took ?? allTaken(fn))]))
      hosts.get(spans.get(part) as Span)?.push(module.topLevel.get(id) as string);
  }
  return hosts;
}
