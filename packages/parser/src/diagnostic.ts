import type { Span } from "./source.ts";

export interface Wording {
  readonly message: string;
  /** Printed beside the carets in the source frame. */
  readonly label?: string;
  /** Supporting facts, one line each, such as the overloads that were tried. */
  readonly notes?: readonly string[];
  readonly hint?: string;
}

export interface Diagnostic extends Wording {
  readonly code: string;
  readonly span: Span;
}

/** Makes a catalogue entry, so that each diagnostic is worded once and callers supply only facts. */
export function defineError<Facts = void>(
  code: string,
  word: (facts: Facts) => Wording,
): (span: Span, facts: Facts) => Diagnostic {
  return (span, facts) => ({ code, span, ...word(facts) });
}
