import type { ast, SourceFile, Span } from "@stormc/parser";
import type { Program } from "../program.ts";
import { similarName } from "../suggestions.ts";
import { hiddenPackage, unknownPackage } from "./errors.ts";
import { libraryPackages } from "./missing-use.ts";
import type { Package } from "./package.ts";

export function descend(from: Package, names: readonly string[]): Package | undefined {
  let at: Package | undefined = from;
  for (const name of names) at = at?.child(name);
  return at;
}

/** A `use` or an export names a package from the root, or else from `core`. */
export function packageNamed({ root, core }: Program, names: readonly string[]): Package | undefined {
  return descend(root, names) ?? descend(core, names);
}

function findPackage(names: readonly string[], span: Span, separator: string, from: Package): Package | undefined {
  const { root, reportLoadError } = from.program;
  const found = packageNamed(from.program, names);
  if (found) return found;
  const elsewhere =
    names.length === 1 ? libraryPackages(from.program).find(({ path }) => path.at(-1) === names[0]) : undefined;
  const last = similarName(names[names.length - 1], descend(root, names.slice(0, -1))?.childNames() ?? []);
  reportLoadError(
    unknownPackage(span, {
      name: names.join(separator),
      similar: elsewhere?.path.join(separator) ?? (last && [...names.slice(0, -1), last].join(separator)),
      absolute: descend(from, names)?.path.join(separator),
    }),
  );
  return undefined;
}

/** The packages that a file's `use` statements bring in. Those named directly come before their exports. */
export function resolveUses(uses: readonly ast.Path[], from: Package): { packages: Package[]; failed: boolean } {
  const packages = new Set<Package>();
  let failed = false;
  for (const path of uses) {
    const names = path.parts.map((part) => part.text);
    const found = findPackage(names, path.span, ":", from);
    const hidesSyntax =
      found && !found.library && from.program.syntaxes.some((each) => each.package === names.join(":"));
    if (hidesSyntax && found === from)
      from.program.reportLoadError(hiddenPackage(path.span, { name: names.join(":") }));
    if (found) packages.add(found);
    else failed = true;
  }
  // A Set's iteration takes in what is added meanwhile, so exports of exports are found too.
  for (const used of packages) for (const exported of used.exports()) packages.add(exported);
  return { packages: [...packages], failed };
}

/** An `export` file holds one dotted package name on each line. A comment starts with `#` or `//`. */
export function readExports(file: SourceFile, from: Package): Package[] {
  const packages: Package[] = [];
  for (const line of file.text.matchAll(/[^\r\n]+/g)) {
    const name = line[0].replace(/(#|\/\/).*/, "").trim();
    if (name === "") continue;
    const start = line.index + line[0].indexOf(name);
    const found = findPackage(name.split("."), { file, start, end: start + name.length }, ".", from);
    if (found) packages.push(found);
  }
  return packages;
}
