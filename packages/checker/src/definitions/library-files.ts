// The library is the same for every program, so a process that compiles again, as under --watch, reads each file once.

import { parse, type SourceFile, type Syntax } from "@stormc/parser";
import { definedNames } from "./library-index.ts";

type Parsed = ReturnType<typeof parse>;

const names = new WeakMap<SourceFile, ReadonlySet<string>>();
const trees = new WeakMap<SourceFile, { readonly syntaxes: readonly Syntax[]; readonly parsed: Parsed }>();

export function namesInLibraryFile(file: SourceFile): ReadonlySet<string> {
  const known = names.get(file) ?? definedNames(file.text);
  names.set(file, known);
  return known;
}

export function parseLibraryFile(file: SourceFile, syntaxes: readonly Syntax[]): Parsed {
  const known = trees.get(file);
  if (known?.syntaxes === syntaxes) return known.parsed;
  const parsed = parse(file, { library: true, syntaxes });
  trees.set(file, { syntaxes, parsed });
  return parsed;
}
