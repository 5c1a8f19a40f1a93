import { type Diagnostic, type Position, positionOf, renderDiagnostic } from "@stormc/parser";
import type { CommandError } from "./command-error.ts";

/** An error as `check --json` prints it. One that has no place in a source has no code either. */
export interface Problem {
  readonly severity: "error";
  readonly code: string | null;
  readonly message: string;
  readonly file: string | null;
  readonly start: Position | null;
  readonly end: Position | null;
  readonly label: string | null;
  readonly notes: readonly string[];
  readonly hint: string | null;
}

export interface Failure {
  readonly kind: "failed";
  readonly report: string;
  readonly problems?: readonly Problem[];
  /** Set if all that is wrong is that there is no `main`. */
  readonly lacksMain?: boolean;
}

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

function problemOf({ code, message, span, label, notes, hint }: Diagnostic): Problem {
  const place = {
    file: span.file.path,
    start: positionOf(span.file, span.start),
    end: positionOf(span.file, span.end),
  };
  return { severity: "error", code, message, ...place, label: label ?? null, notes: notes ?? [], hint: hint ?? null };
}

/** Renders diagnostics in source order, each once, with a closing count. */
export function sourceFailure(diagnostics: readonly Diagnostic[], colour: boolean): Failure {
  // Whatever else is wrong on a line that could not be decoded follows from that.
  const undecoded = new Set(diagnostics.filter(isEncodingError).map(lineOf));
  const causes = diagnostics.filter((item) => isEncodingError(item) || !undecoded.has(lineOf(item)));
  const texts = new Map(
    causes.sort(byPlace).map((item) => [`${renderDiagnostic(item, { colour }).trimEnd()}\n\n`, item]),
  );
  const report = `${[...texts.keys()].join("")}${texts.size} ${texts.size === 1 ? "error" : "errors"}\n`;
  return { kind: "failed", report, problems: [...texts.values()].map(problemOf) };
}

export function commandFailure({ message, summary, hint }: CommandError): Failure {
  const place = { file: null, start: null, end: null, label: null };
  const problem: Problem = { severity: "error", code: null, message: summary, ...place, notes: [], hint: hint ?? null };
  return { kind: "failed", report: `stormc: error: ${message}\n`, problems: [problem] };
}
