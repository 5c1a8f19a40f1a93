import type { Diagnostic } from "./diagnostic.ts";
import { STRAY_BRACE, UNCLOSED_BRACKET } from "./errors.ts";
import { countUpTo, positionOf, type SourceFile } from "./source.ts";
import type { Token } from "./token.ts";

/**
 * Drops the errors that a brace without a partner is likely to have caused. A stray `}` means that a block ended
 * early, which spoils the rest of its definition. An unclosed bracket spoils only its own line, since indentation
 * shows where it should have ended. The diagnostics are in source order.
 */
export function withoutEchoes(file: SourceFile, tokens: readonly Token[], diagnostics: Diagnostic[]): Diagnostic[] {
  if (diagnostics.length < 2) return diagnostics;
  const definitionStarts = tokens
    .filter((token, index) => token.kind === "word" && tokens[index + 1].text !== ":")
    .map((token) => token.start)
    .filter((start) => positionOf(file, start).column === 1);
  const definitionOf = ({ span }: Diagnostic): number => countUpTo(definitionStarts, span.start);
  const lineOf = ({ span }: Diagnostic): number => positionOf(file, span.start).line;
  const spoiledDefinitions = new Set(diagnostics.filter(({ code }) => code === STRAY_BRACE).map(definitionOf));
  const spoiledLines = new Set(diagnostics.filter(({ code }) => code === UNCLOSED_BRACKET).map(lineOf));

  return diagnostics.filter((diagnostic, index) => {
    if (index === 0) return true;
    const previous = diagnostics[index - 1];
    const definition = definitionOf(diagnostic);
    if (spoiledDefinitions.has(definition) && definitionOf(previous) === definition) return false;
    return !spoiledLines.has(lineOf(diagnostic)) || lineOf(previous) !== lineOf(diagnostic);
  });
}
