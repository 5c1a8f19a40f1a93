// Writes the `core:lang:Package` that a `named{}` stands for.
import { type Package, type PackageSource, Program } from "@stormc/checker";
import { type ast, renderDiagnostic, type Span } from "@stormc/parser";
import { callLibrary, text } from "../nodes.ts";
import { findSuites, suiteList, testPackage } from "../test/listing.ts";

export interface PackagePlace {
  readonly path: string;
  readonly isFolder: boolean;
  /** Whether `path` leads from the folder of a build. Otherwise it is absolute. */
  readonly fromBuild: boolean;
}

export type Locator = (packagePath: readonly string[]) => PackagePlace | undefined;

/** The members of a Package that need nothing of its contents. */
const PLAIN_MEMBERS = new Set(["url", "name", "identifier", "toS"]);

const locators = new WeakMap<Program, Locator>();
const trials = new WeakSet<Program>();
const knownErrors = new WeakMap<Package, string>();

/** Says where a program's packages are. Without this, none has a url. */
export function locatePackages(program: Program, locator: Locator): void {
  locators.set(program, locator);
}

function sourceOf(pkg: Package): PackageSource {
  return {
    library: pkg.library,
    contents: () => pkg.contents(),
    childNames: () => pkg.childNames(),
    child(name) {
      const child = pkg.child(name);
      return child && sourceOf(child);
    },
  };
}

/** Checks in a second program: this one is in the middle of a body, and must not stop for what is found. */
function errorsIn(pkg: Package): string {
  let errors = knownErrors.get(pkg);
  if (errors === undefined) {
    const trial = new Program(sourceOf(pkg.program.root), pkg.program);
    trials.add(trial);
    trial.checkPackage(pkg.path);
    const texts = trial.diagnostics().map((each) => renderDiagnostic(each, { colour: false }).trimEnd());
    errors = texts.join("\n\n");
    knownErrors.set(pkg, errors);
  }
  return errors;
}

function construct(span: Span, pkg: Package, errors: string): ast.Expr {
  const args = [text(span, pkg.path.join(".")), text(span, errors)];
  const place = locators.get(pkg.program)?.(pkg.path);
  if (!place) return callLibrary(span, "lang:bs:macro:packageWithoutUrl", ...args);
  const written = text(span, place.path);
  const path = place.fromBuild ? callLibrary(span, "lang:bs:macro:besideBuild", written) : written;
  return callLibrary(span, "lang:bs:macro:packageAt", ...args, path, { kind: "boolean", span, value: place.isFolder });
}

/** `member` is the one that is used straight away, if any. The object then holds only what that needs. */
export function packageObject(span: Span, pkg: Package, member: string | undefined): ast.Expr {
  const { program } = pkg;
  if (pkg.library || trials.has(program) || PLAIN_MEMBERS.has(member ?? "")) return construct(span, pkg, "");
  program.noteSurvey();
  const object = construct(span, pkg, errorsIn(pkg));
  if (member === "compile" || !testPackage(program)) return object;
  return callLibrary(span, "test:withTests", object, suiteList(span, findSuites(pkg, true)));
}
