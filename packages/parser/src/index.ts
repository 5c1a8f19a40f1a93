export type * as ast from "./ast.ts";
export { NESTING_LIMIT } from "./cursor.ts";
export { type Diagnostic, defineError, type Wording } from "./diagnostic.ts";
export * as grammar from "./grammar.ts";
export { type Input, type InputItem, parseInput } from "./input.ts";
export { parse } from "./parse.ts";
export { renderDiagnostic } from "./render.ts";
export { type Position, positionOf, type SourceFile, type Span } from "./source.ts";
export { libraryPath, type Preamble, type Syntax } from "./syntax.ts";
