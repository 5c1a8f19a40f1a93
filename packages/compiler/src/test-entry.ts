import { descend, type Package, type Program, type StormFunction } from "@stormc/checker";
import { findSuites, qualifiedName, suitesEntry, testPackage, testsEntry } from "@stormc/extensions";
import { CommandError } from "./command-error.ts";
import { packageName, splitName } from "./name-tree.ts";
import type { Import, TestRequest } from "./request.ts";

function listed(texts: readonly string[]): string {
  return texts.map((text) => `'${text}'`).join(" or ");
}

/** The function that runs the tests. Nothing if an error in the sources may have hidden them. */
export function testEntry(
  program: Program,
  imports: readonly Import[],
  request: TestRequest,
): StormFunction | undefined {
  const library = testPackage(program);
  if (!library) {
    const message = "a package named 'test' hides the library's package of that name";
    throw new CommandError(message, "give it another name with -I NAME PATH");
  }
  if (request.style === "storm") {
    const pkg = descend(program.root, splitName(request.package));
    if (!pkg) throw new CommandError(`there is no package named '${request.package}'`, "import it with -i PATH");
    return suitesEntry(library, findSuites(pkg, request.recursive));
  }

  const searched = imports.filter((item) => item.searchMain);
  const suites = searched.flatMap((item) => findSuites(descend(program.root, packageName(item)) as Package, true));
  const all = [...new Set(suites.flatMap(({ tests }) => tests))];
  const { filters } = request;
  const tests = all.filter(
    (test) => filters.length === 0 || filters.some((part) => qualifiedName(test).includes(part)),
  );
  if (tests.length > 0) return testsEntry(library, tests);
  if (program.loadErrors().length > 0) return undefined;
  if (all.length === 0) {
    const hint = "after 'use test;', a test is written test Name { check 1 + 1 == 2; }";
    throw new CommandError(`there are no tests in ${listed(searched.map(({ path }) => path))}`, hint);
  }
  const hint = `the filter is looked for in full names, such as ${qualifiedName(all[0])}`;
  throw new CommandError(`no test has a name that contains ${listed(filters)}`, hint);
}
