// Finds the syntax errors that a `use` would mend, by parsing the file again with each package's syntax switched on.

import type { Diagnostic } from "./diagnostic.ts";
import { UNEXPECTED_TOKEN } from "./errors.ts";
import type { SourceFile } from "./source.ts";
import type { Syntax } from "./syntax.ts";

/** In characters. A longer file gets its errors sooner, and without this help. */
const LONGEST_RETRIED = 200_000;

/** `errorsWith` gives the errors that the file would have if it used one more package. */
export function withUseHints(
  file: SourceFile,
  diagnostics: Diagnostic[],
  unused: readonly Syntax[],
  errorsWith: (syntax: Syntax) => readonly Diagnostic[],
): Diagnostic[] {
  if (diagnostics.length === 0 || file.text.length > LONGEST_RETRIED) return diagnostics;
  const open = new Set(diagnostics.filter(({ code }) => code === UNEXPECTED_TOKEN));
  const hints = new Map<Diagnostic, string>();
  for (const syntax of unused) {
    if (open.size === 0) break;
    const remaining = new Set(errorsWith(syntax).map(({ span }) => span.start));
    for (const diagnostic of open) {
      if (remaining.has(diagnostic.span.start)) continue;
      hints.set(diagnostic, `this syntax needs 'use ${syntax.package};' at the top of the file`);
      open.delete(diagnostic);
    }
  }
  return diagnostics.map((each) => (hints.has(each) ? { ...each, hint: hints.get(each) } : each));
}
