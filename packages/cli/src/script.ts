// A source with a `#!` line is started as `stormc FILE ARGS`, with no `--` between.
import { readFileSync } from "node:fs";

function isScript(path: string): boolean {
  try {
    return path.endsWith(".bs") && readFileSync(path, "latin1").startsWith("#!");
  } catch {
    return false;
  }
}

/** All that follows such a source is the program's own. */
export function withScriptArguments(words: readonly string[]): readonly string[] {
  const [first, ...rest] = words;
  return rest.length > 0 && rest[0] !== "--" && isScript(first) ? [first, "--", ...rest] : words;
}
