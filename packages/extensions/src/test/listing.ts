// Finds a program's tests, and writes them as the library's `Test` and `Suite` objects.
import type { Package, Program, StormFunction } from "@stormc/checker";
import { type ast, libraryPath, positionOf, type Span } from "@stormc/parser";
import { callLibrary, text } from "../nodes.ts";

export interface Suite {
  /** How far it is below the package that was asked for. */
  readonly depth: number;
  readonly tests: StormFunction[];
}

/** The library's `test`, unless the program has put a package of its own there. */
export function testPackage(program: Program): Package | undefined {
  const found = program.root.child("test");
  return found?.library ? found : undefined;
}

export function placeText({ file, start }: Span): string {
  const { line, column } = positionOf(file, start);
  return `${file.path}:${line}:${column}`;
}

/** As in Storm, any function is a test if it takes nothing and gives a TestResult. */
function testsIn(pkg: Package): StormFunction[] {
  if (pkg.library) return [];
  const [resultType] = testPackage(pkg.program)?.named("TestResult") ?? [];
  const functions = pkg
    .callableNames()
    .flatMap((name) => pkg.callables(name).filter((each) => each.kind === "function"));
  return functions.filter(({ params, result }) => params.length === 0 && result === resultType);
}

/** Each package comes after those below it. */
export function findSuites(pkg: Package, recursive: boolean, depth = 0): Suite[] {
  const children = recursive ? pkg.childNames().flatMap((name) => pkg.child(name) ?? []) : [];
  return [...children.flatMap((child) => findSuites(child, true, depth + 1)), { depth, tests: testsIn(pkg) }];
}

export function qualifiedName(test: StormFunction): string {
  return [...test.context.file.package.path, test.name].join(":");
}

export function testList(
  span: Span,
  tests: readonly StormFunction[],
  nameOf: (test: StormFunction) => string,
): ast.Expr {
  const items = tests.map((test) => {
    // A folder's name need not be an identifier, and may even hold a colon.
    const parts = [...test.context.file.package.path, test.name].map((part) => ({ span, text: part, typeArgs: [] }));
    const body: ast.Expr = { kind: "name", span, path: { span, parts, shorthand: false, fromRoot: true }, args: [] };
    const run: ast.Expr = { kind: "lambda", span, params: [], body };
    return callLibrary(span, "test:Test", text(span, nameOf(test)), text(span, placeText(test.span)), run);
  });
  return { kind: "array", span, element: libraryPath(span, "test:Test"), items };
}

export function suiteList(span: Span, suites: readonly Suite[]): ast.Expr {
  const items = suites.map(({ depth, tests }) => {
    const level: ast.Expr = { kind: "integer", span, value: BigInt(depth), hex: false, suffix: "n" };
    return callLibrary(
      span,
      "test:Suite",
      level,
      testList(span, tests, ({ name }) => name),
    );
  });
  return { kind: "array", span, element: libraryPath(span, "test:Suite"), items };
}
