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

/** The spans of kept code are copies. */
function keyOf({ file, start, end }: Span): string {
  return `${start} ${end} ${file.path}`;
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

/** The first and the last line of each function in the code, by its name. */
function functionLines(code: string): Map<string, [first: number, last: number]> {
  const lines = code.split("\n");
  const found = new Map<string, [number, number]>();
  for (const [at, text] of lines.entries()) {
    const name = /^function\*? ([^(]+)\(.*\{$/.exec(text)?.[1];
    if (name) found.set(name, [at + 1, lines.indexOf("}", at) + 1]);
  }
  return found;
}

/** The marks for a function from line `first` to the brace at `column` of line `last`. */
function marksAround(span: Span, first: number, last: number, column: number): Mark[] {
  return [
    { line: first, column: 0, span: fromLineStart(span) },
    { line: last, column, span, isEnd: true },
    { line: last, column: column + 1, span: undefined },
  ];
}

export class SourceMaps {
  private readonly definitions: ast.Definition[];

  constructor(
    program: Program,
    private readonly testCode: TestCode,
  ) {
    this.definitions = program.loadedPackages().flatMap((pkg) => pkg.definitions());
  }

  /**
   * Maps a function of the output to the whole of each definition. That is its own code; or the export's glue, if it has
   * been inlined only there; or an empty stand-in, if nothing reaches it.
   */
  complete(program: GeneratedProgram): GeneratedProgram {
    const functions = this.definitions.filter((each) => !this.testCode.includes(each)).flatMap(functionsIn);
    const extents = new Map(
      functions.map(({ name, span }) => [keyOf(name.span), { name: name.span, whole: fromLineStart(span) }]),
    );
    const [hosts, lines] = [program.hosts(), functionLines(program.code)];
    const nameAt = new Map([...lines].flatMap(([name, ends]) => ends.map((line) => [line, name] as const)));
    const marks = program.marks.map((mark): Mark => {
      const [extent, name] = [mark.span && extents.get(keyOf(mark.span)), nameAt.get(mark.line)];
      // A copy or a piece that the optimiser has made of a function must not stand for the whole of it.
      const isAuxiliary = extent && name && !hosts.get(extent.name)?.includes(name);
      return extent ? { ...mark, span: isAuxiliary ? undefined : extent.whole } : mark;
    });
    const mappedLines = new Set(marks.flatMap(({ span, line }) => (span ? line : [])));
    const code = [program.code.trimEnd()];
    const added: Mark[] = [];
    let line = countLines(code[0]) + 2;
    for (const { name, span, visibility } of functions) {
      const [host, ...others] = hosts.get(name.span) ?? [];
      const [first, last] = lines.get(host) ?? [];
      if (!hosts.has(name.span) && !this.testCode.hasTests(span.file)) {
        const standIn = `function $unreached${code.length}() {}`;
        added.push(...marksAround(span, line, line++, standIn.length - 1));
        code.push(standIn);
      } else if (first && last && !mappedLines.has(first) && visibility === "public") {
        if (others.length > 0 || host === program.entry) continue;
        added.push(...marksAround(span, first, last, 0));
        mappedLines.add(first);
      }
    }
    const taken = new Set(added.map((mark) => mark.line));
    const all = [...marks.filter((mark) => !taken.has(mark.line)), ...added, { line, column: 0, span: undefined }];
    return { ...program, code: `${code.join("\n")}\n`, marks: all };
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
