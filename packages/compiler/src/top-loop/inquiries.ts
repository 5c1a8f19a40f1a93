// What the top loop can tell about the program without running any of it.
import { completions, helpFor, type InputProgram, type Type } from "@stormc/checker";
import { type Diagnostic, type Input, parseInput, type SourceFile } from "@stormc/parser";

export const overview = `Type statements, definitions or uses. The last semicolon may be left out.

  Int x = 20                     A variable, which lasts
  Int twice(Int n) { n * 2; }    A function; classes, values, enums and threads work too
  use core:io                    The names and the syntax of a package
  help NAME                      The documentation of a package, a type or a member: help Str:find
  type EXPRESSION                Its type; nothing is run
  exit                           Leaves, as does Ctrl-D

Tab completes a name, and Ctrl-C stops what is running.`;

const KEYWORDS = `assert break catch class continue else enum exit extends false for help null return spawn thread throw
  true try type unless use value var void while`.split(/\s+/);

export function readInput(program: InputProgram, file: SourceFile): Input {
  return parseInput(file, program.syntaxes, program.newest.usePaths);
}

/** Takes `Str:find`, `core.io` and `Array<Int>:push` alike. */
function partsOf(name: string): string[] {
  return name
    .replace(/(?<=\w)<.*>|\(.*\)$/g, "")
    .split(/[.:]/)
    .map((part) => part.trim())
    .filter((part) => part !== "");
}

export function documentation(program: InputProgram, name: string): string | undefined {
  return helpFor(program.newest.context, partsOf(name));
}

/** Gives no type for anything but one expression. */
export function typeOfInput(program: InputProgram, input: Input): { type?: Type; errors: readonly Diagnostic[] } {
  const [item, another] = input.items;
  if (input.diagnostics.length > 0 || another || item?.kind !== "statement") return { errors: input.diagnostics };
  return program.typeOf(input, item.statement);
}

/** The chain of names, calls, indexes and strings that `text` ends with. */
function lastOperand(text: string): string {
  const masked = text.replace(/"(\\.|[^"\\])*"/g, (string) => "_".repeat(string.length));
  let start = masked.length;
  for (let depth = 0; start > 0; start--) {
    const character = masked[start - 1];
    if (")]".includes(character)) depth++;
    else if (depth > 0) depth -= Number("([".includes(character));
    else if (!/[\w.:]/.test(character)) break;
  }
  return text.slice(start);
}

function candidates(program: InputProgram, before: string): string[] {
  const { context } = program.newest;
  const operand = lastOperand(before.slice(0, -1));
  if (before.endsWith(":") || (before.endsWith(".") && /^\s*help\s/.test(before))) {
    return completions(context, partsOf(operand));
  }
  if (/^\s*use\s+$/.test(before)) return program.root.childNames().toSorted();
  if (!before.endsWith(".")) return [...new Set([...completions(context, []), ...KEYWORDS])].sort();
  const { type, errors } = typeOfInput(program, readInput(program, { path: "<completion>", text: operand }));
  return type && errors.length === 0 ? completions(context, type) : [];
}

/** The word that a line ends with, and the names that it can be the start of. */
export function complete(program: InputProgram, line: string): { word: string; names: string[] } {
  const word = /\w*$/.exec(line)?.[0] ?? "";
  const before = line.slice(0, line.length - word.length);
  return { word, names: line.trim() === "" ? [] : candidates(program, before).filter((name) => name.startsWith(word)) };
}
