const TOP_LEVEL_LINE = /^[^\s/}].*/gm;
const DEFINED_NAME = /\b(?:class|value|enum|thread) (\w+)|(\w+) on \w|([^\s(]+)\(/g;

/**
 * The names that a library file may define, found without parsing it: a program needs few of the files, and
 * parsing all of them would be most of a small program's compile time. The library starts each definition at the
 * start of a line, with its name on that line. A name too many only costs time.
 */
export function definedNames(text: string): Set<string> {
  const names = new Set<string>();
  for (const [line] of text.matchAll(TOP_LEVEL_LINE)) {
    const header = line.split(/[{`]/, 1)[0];
    for (const [, type, global, fn] of header.matchAll(DEFINED_NAME)) names.add(type ?? global ?? fn);
  }
  return names;
}
