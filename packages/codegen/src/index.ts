export { type Mark, sourceMapOf } from "./emit/source-map.ts";
export { generate, regenerate } from "./generate.ts";
export type { GeneratedProgram, GenerateOptions, ProgramModule, TraceTable } from "./generated.ts";
export type { Observer } from "./ir/ir.ts";
export { functionWord } from "./lower/identifiers.ts";
export { type Entry, type Increment, OpenProgram } from "./open/open-program.ts";
export type { Earlier, Ledger } from "./reuse/ledger.ts";
