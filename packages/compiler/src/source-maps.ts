// The source maps of builds and imported modules. Besides debuggers they serve tools for coverage, which take a line as
// covered unless a function or a block that never ran is mapped to all of it.
import type { Program } from "@stormc/checker";
import { type GeneratedProgram, type Mark, sourceMapOf } from "@stormc/codegen";
import type { ast, SourceFile, Span } from "@stormc/parser";
import { countLines } from "./link.ts";
import type { TestCode } from "./test-code.ts";

export function mapComment(file: string): string {
  return `//# sourceMappingURL=${file}.map\n`;
}

function functionsIn(definition: ast.Definition | ast.Member): ast.FunctionDefinition[] {
  if (definition.kind === "class" || definition.kind === "value") return definition.members.flatMap(functionsIn);
  return definition.kind === "function" && definition.body.kind === "block" ? [definition] : [];
}

/** With all that precedes it on its line, such as its visibility, unless that is other code. */
function fromLineStart(span: Span): Span {
  const { text } = span.file;
  let start = span.start;
  while (start > 0 && /[ \t\w]/.test(text[start - 1])) start--;
  return start === 0 || text[start - 1] === "\n" ? { ...span, start } : span;
}

/** Tells whether any of the marks lies in a span. */
function markedIn(marks: readonly Mark[]): (span: Span) => boolean {
  const marked = new Map<SourceFile, Uint8Array>();
  for (const { span } of marks) {
    if (!span) continue;
    const offsets = marked.get(span.file) ?? new Uint8Array(span.file.text.length);
    marked.set(span.file, offsets);
    offsets[span.start] = 1;
  }
  return ({ file, start, end }) => marked.get(file)?.subarray(start, end).includes(1) ?? false;
}

/**
 * A function that has been inlined into its export's glue alone runs exactly when that does. This gives the marks that
 * map the glue to it. `inlined` are the extents of the public functions that have no code of their own.
 */
function glueMarks({ code, entry }: GeneratedProgram, marks: readonly Mark[], inlined: readonly Span[]): Mark[] {
  const lines = code.split("\n");
  const linesByFile = new Map<SourceFile, number[][]>();
  for (const { span, line } of marks) {
    if (!span) continue;
    const byOffset = linesByFile.get(span.file) ?? [];
    linesByFile.set(span.file, byOffset);
    byOffset[span.start] = [...(byOffset[span.start] ?? []), line];
  }
  const mappedLines = new Set(marks.flatMap(({ span, line }) => (span ? line : [])));
  return inlined.flatMap((span) => {
    const places = linesByFile.get(span.file)?.slice(span.start, span.end).flat() ?? [];
    if (places.length === 0) return [];
    let first = places[0];
    while (first > 1 && !lines[first - 1].startsWith("function")) first--;
    const last = lines.indexOf("}", first) + 1;
    const isGlue = !mappedLines.has(first) && !lines[first - 1].includes(` ${entry}(`);
    if (!isGlue || places.some((line) => line < first || line > last)) return [];
    mappedLines.add(first);
    return [
      { line: first, column: 0, span },
      { line: first + 1, column: 0, span: undefined },
      { line: last, column: 0, span, isEnd: true },
      { line: last + 1, column: 0, span: undefined },
    ];
  });
}

export class SourceMaps {
  private readonly definitions: ast.Definition[];

  constructor(
    program: Program,
    private readonly testCode: TestCode,
  ) {
    this.definitions = program.loadedPackages().flatMap((pkg) => pkg.definitions());
  }

  /** Maps each function to the whole of its definition, and gives one that was never compiled an empty stand-in. */
  complete(program: GeneratedProgram): GeneratedProgram {
    const functions = this.definitions.filter((each) => !this.testCode.includes(each)).flatMap(functionsIn);
    const extents = new Map(functions.map(({ name, span }) => [name.span, fromLineStart(span)]));
    let marks: Mark[] = program.marks.map((mark) => ({ ...mark, span: (mark.span && extents.get(mark.span)) ?? mark.span }));
    const isMarked = markedIn(marks);
    const compiled = new Set(program.marks.map(({ span }) => span));
    const inlined = functions.filter(({ name, visibility }) => visibility === "public" && !compiled.has(name.span));
    const glue = glueMarks(program, marks, inlined.map(({ span }) => fromLineStart(span)));
    const taken = new Set(glue.flatMap(({ line, span }) => (span && line) || []));
    marks = [...marks.filter(({ line }) => !taken.has(line)), ...glue];
    const unreached = functions.filter(
      ({ span }) => !isMarked(fromLineStart(span)) && !this.testCode.hasTests(span.file),
    );
    const code = [program.code.trimEnd()];
    let line = countLines(code[0]) + 2;
    for (const [at, { span }] of unreached.entries()) {
      const text = `function $unreached${at}() {}`;
      code.push(text);
      marks.push({ line, column: 0, span: fromLineStart(span) }, { line, column: text.length - 1, span, isEnd: true });
      line++;
    }
    marks.push({ line, column: 0, span: undefined });
    return { ...program, code: `${code.join("\n")}\n`, marks };
  }

  /** `nameOf` gives a source's address in the map, or nothing for a file of the library. */
  text(
    { marks }: GeneratedProgram,
    file: string,
    lineOffset: number,
    nameOf: (path: string) => string | undefined,
  ): string {
    return sourceMapOf(marks, file, lineOffset, (source) => {
      const name = nameOf(source.path);
      if (name === undefined) return undefined;
      return { name, content: this.testCode.hasTests(source) ? this.compiledPart(source, marks) : source.text };
    });
  }

  /** The text with blanks for all but the definitions that have been compiled. */
  private compiledPart(source: SourceFile, marks: readonly Mark[]): string {
    const isMarked = markedIn(marks);
    const blanks = (start: number, end?: number): string => source.text.slice(start, end).replace(/[^\n]/g, " ");
    let text = "";
    for (const definition of this.definitions.filter(({ span }) => span.file === source)) {
      const { start, end } = fromLineStart(definition.span);
      if (start >= text.length && isMarked({ file: source, start, end })) {
        text += blanks(text.length, start) + source.text.slice(start, end);
      }
    }
    return text + blanks(text.length);
  }
}
