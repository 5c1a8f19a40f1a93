import { type Diagnostic, positionOf, renderDiagnostic } from "@stormc/parser";

function isEncodingError({ code }: Diagnostic): boolean {
  return code === "E0002" || code === "E0003";
}

function lineOf({ span }: Diagnostic): string {
  return `${span.file.path}:${positionOf(span.file, span.start).line}`;
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  const [first, second] = [a.span.file.path, b.span.file.path];
  return first === second ? a.span.start - b.span.start : first < second ? -1 : 1;
}

/** Renders diagnostics in source order, each once, with a closing count. */
export function renderReport(diagnostics: readonly Diagnostic[], colour: boolean): string {
  // Whatever else is wrong on a line that could not be decoded follows from that.
  const undecoded = new Set(diagnostics.filter(isEncodingError).map(lineOf));
  const causes = diagnostics.filter((item) => isEncodingError(item) || !undecoded.has(lineOf(item)));
  const texts = new Set(causes.sort(byPlace).map((item) => `${renderDiagnostic(item, { colour }).trimEnd()}\n\n`));
  return `${[...texts].join("")}${texts.size} ${texts.size === 1 ? "error" : "errors"}\n`;
}
