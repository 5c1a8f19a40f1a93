import type { Import } from "@stormc/compiler";
import { type RunCommand, splitArguments } from "./command.ts";

const commandNames = [
  "run",
  "repl",
  "build",
  "serve",
  "check",
  "test",
  "types",
  "explain",
  "completion",
  "cache",
  "worker",
  "help",
];

/**
 * Reads a well-formed `run` without yargs, which takes longer to load than a cached program takes to start.
 * For anything else, mistakes included, it gives nothing.
 */
export function parseQuickRun(commandLine: readonly string[]): RunCommand | undefined {
  const [words, programArguments] = splitArguments(commandLine);
  const explicit = words[0] === "run";
  if (words.some((word) => word.includes("://"))) return undefined;
  const imports: Import[] = [];
  let entry: string | undefined;
  let optimize = true;
  let parallel: "quietly" | undefined;
  const isValue = (at: number): boolean => at < words.length && words[at] !== "" && !words[at].startsWith("-");
  for (let at = explicit ? 1 : 0; at < words.length; at++) {
    const word = words[at];
    if (word === "--no-optimize") optimize = false;
    else if (word === "--parallel") parallel = "quietly";
    else if (word === "-i" && isValue(at + 1)) imports.push({ path: words[++at], searchMain: false });
    else if (word === "-I" && isValue(at + 1) && isValue(at + 2)) {
      imports.push({ name: words[++at], path: words[++at], searchMain: false });
    } else if (word === "-f" && isValue(at + 1) && entry === undefined) entry = words[++at];
    else if (isValue(at) && (explicit || !commandNames.includes(word))) imports.push({ path: word, searchMain: true });
    else return undefined;
  }
  if (imports.length === 0) return undefined;
  return { kind: "run", program: { imports, entry, optimize, parallel }, arguments: programArguments };
}
