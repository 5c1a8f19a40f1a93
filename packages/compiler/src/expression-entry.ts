import type { InputProgram, Step } from "@stormc/checker";
import { parseInput } from "@stormc/parser";

/** The `main` for `-c`, which takes whatever one input of the top loop may hold. */
export function expressionEntry(program: InputProgram, text: string): Pick<Step, "body" | "errors"> {
  const input = parseInput({ path: "<command line>", text }, program.syntaxes, []);
  return input.diagnostics.length > 0 ? { body: undefined, errors: input.diagnostics } : program.wholeProgram(input);
}
