export { generate } from "./generate.ts";
export type { GeneratedProgram, GenerateOptions, TraceTable } from "./generated.ts";
