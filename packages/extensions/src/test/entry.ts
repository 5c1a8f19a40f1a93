// The library's functions that a test run starts at, in place of `main`.
import type { Package, Program, StormFunction } from "@stormc/checker";
import type { ast, grammar, Span } from "@stormc/parser";
import { deferred } from "../nodes.ts";
import { reportingPlaces } from "./check.ts";
import { qualifiedName, type Suite, suiteList, testList } from "./listing.ts";

const requests = new WeakMap<Program, (span: Span) => ast.Expr>();

/** In the library alone, `requestedTests` stands for the list of what the command line asks for. */
export function parseRequestedTests(cursor: grammar.Cursor): ast.Expr | undefined {
  if (!cursor.library || !cursor.at("requestedTests")) return undefined;
  const span = cursor.spanOf(cursor.advance());
  return deferred(span, ({ context }) => {
    const { program } = context.file.package;
    const list = requests.get(program);
    program.noteSurvey();
    if (!list) throw new Error("no tests were requested");
    return list(span);
  });
}

/** For `-t` and `-T`. */
export function suitesEntry(library: Package, suites: readonly Suite[]): StormFunction {
  requests.set(library.program, (span) => suiteList(span, suites));
  return library.program.coreFunction("runAsStorm", [], library);
}

/** For `stormc test`. No test's body may have been checked yet. */
export function testsEntry(library: Package, tests: readonly StormFunction[]): StormFunction {
  reportingPlaces.add(library.program);
  requests.set(library.program, (span) => testList(span, tests, qualifiedName));
  return library.program.coreFunction("runEach", [], library);
}
