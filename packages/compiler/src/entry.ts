import { descend, type Package, type Program, type StormFunction } from "@stormc/checker";
import { CommandError, MissingMain } from "./command-error.ts";
import { packageName, splitName } from "./name-tree.ts";
import type { ProgramRequest } from "./request.ts";
import { findApplication } from "./targets/application.ts";
import { testEntry } from "./test-entry.ts";

export function findEntry(program: Program, request: ProgramRequest): StormFunction | undefined {
  if (request.tests) return testEntry(program, request.imports, request.tests);
  if (request.entry !== undefined) {
    const name = splitName(request.entry);
    return program.findEntry(name.slice(0, -1), name.at(-1) ?? "");
  }
  for (const item of request.imports) {
    const main = item.searchMain && program.findEntry(packageName(item), "main");
    if (main) return main;
  }
  return undefined;
}

export function missingEntry(program: Program, request: ProgramRequest): CommandError {
  const { entry, imports } = request;
  if (entry !== undefined) {
    const packages = imports.map((item) => packageName(item).join(".")).join(", ");
    const hint = packages
      ? `write PACKAGE.FUNCTION; imported packages: ${packages}`
      : "import its package with -i PATH";
    return new CommandError(`there is no function '${entry}' without parameters`, hint);
  }
  const searched = imports.filter((item) => item.searchMain).map((item) => `'${item.path}'`);
  if (searched.length === 0) return new CommandError("nothing to run", "name a function with -f PACKAGE.FUNCTION");
  if (findApplication(descend(program.root, exportedName(request) ?? []) as Package, ".")) {
    return new CommandError(`${searched[0]} has named servers, and no 'main'`, "start them with stormc serve");
  }
  return new MissingMain(
    `there is no function 'main' without parameters in ${searched.join(" or ")}`,
    "add void main() { ... }, which reads its arguments with argv(), or name another function with -f",
  );
}

/** The package that a build exports. */
export function exportedName({ imports }: ProgramRequest): string[] | undefined {
  const exported = imports.find((item) => item.searchMain) ?? imports[0];
  return exported && packageName(exported);
}
