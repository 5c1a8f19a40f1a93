import type { ast, Diagnostic, Input, SourceFile } from "@stormc/parser";
import { checkExpr } from "../body/expressions.ts";
import type { Package } from "../definitions/package.ts";
import { descend } from "../definitions/uses.ts";
import type { Global, StormFunction } from "../model/entities.ts";
import type { Type } from "../model/type.ts";
import { Program, sortedWithoutRepeats } from "../program.ts";
import { InputPackage } from "./input-package.ts";
import {
  compilesAtTop,
  declareVariable,
  declaringIfNeeded,
  printingFunction,
  statementFunction,
  topScope,
  variableText,
} from "./statements.ts";

/** A part of an input, checked. Later steps see it only once it has been kept. */
export interface Step {
  readonly package: InputPackage;
  readonly errors: readonly Diagnostic[];
  /** To be initialized before the step is kept. */
  readonly globals: readonly Global[];
  /** Runs after that, and gives the text to show, or null. */
  readonly body: StormFunction | undefined;
}

type Origin = Pick<Input, "file" | "qualified">;

function pathsIn(pkg: Package): string[] {
  const { files, exports, diagnostics } = pkg.contents();
  return [...files, ...(exports ? [exports] : []), ...diagnostics.map(({ span }) => span.file)].map(({ path }) => path);
}

/** A program that grows by what is typed at the top loop. */
export class InputProgram extends Program {
  private steps = 0;
  private kept = this.newPackage(
    { path: "<start>", text: "" },
    { uses: [], definitions: [], qualified: [] },
    undefined,
  );
  private open: InputPackage | undefined;

  /** The step that is being checked, or else the last that was kept. */
  get newest(): InputPackage {
    return this.open ?? this.kept;
  }

  /** Loads an imported package, and gives the errors that keep it from being used. */
  loadImport(path: readonly string[]): Diagnostic[] {
    const pkg = descend(this.root, path);
    return pkg ? this.loadErrorsFrom(pkg) : [];
  }

  define(origin: Origin, uses: readonly ast.Path[], definitions: readonly ast.Definition[]): Step {
    return this.step(origin, uses, definitions, () => undefined);
  }

  execute(origin: Origin, written: ast.Expr, shown: boolean): Step {
    return this.step(origin, [], [], (pkg) => {
      const statement = declaringIfNeeded(written, (expr) => compilesAtTop(pkg.context, expr));
      if (statement.kind !== "declare") return statementFunction(pkg.context, statement, shown);
      const { global, initializer } = declareVariable(pkg.context, statement);
      if (this.body(initializer).errors.length > 0) return undefined;
      this.initializers.set(global, initializer);
      pkg.addVariable(global);
      return shown ? variableText(global) : undefined;
    });
  }

  /** Makes a whole input into a program. Its `body` is the `main`, and prints the value. */
  wholeProgram(input: Input): Step {
    const { file, items } = input;
    const uses = items.flatMap((item) => (item.kind === "use" ? item.path : []));
    const definitions = items.flatMap((item) => (item.kind === "definition" ? item.definition : []));
    const statements = items.flatMap((item) => (item.kind === "statement" ? item.statement : []));
    const span = { file, start: 0, end: file.text.length };
    const step = this.step(input, uses, definitions, (pkg) => printingFunction(pkg.context, span, statements));
    this.keep(step);
    return step;
  }

  typeOf(origin: Origin, expr: ast.Expr): { type: Type; errors: readonly Diagnostic[] } {
    let type: Type | undefined;
    const { errors } = this.step(origin, [], [], ({ context }) => {
      const scope = topScope(context, expr.span);
      type = checkExpr(scope, expr).type;
      scope.frame.errors.forEach(this.report);
      return undefined;
    });
    return { type: type as Type, errors };
  }

  keep(step: Step): void {
    this.kept = step.package;
  }

  /** Does something as if the step had been kept. */
  within<Result>({ package: pkg }: Step, work: () => Result): Result {
    this.open = pkg;
    try {
      return work();
    } finally {
      this.open = undefined;
    }
  }

  /** Has a body that depends on the whole program checked anew. */
  forgetBody(fn: StormFunction): void {
    this.bodies.delete(fn);
  }

  /** The newest step offers all that counts of the others. */
  override loadedPackages(): readonly Package[] {
    return [this.newest, ...super.loadedPackages().filter((pkg) => !(pkg instanceof InputPackage))];
  }

  override maySuggest(): boolean {
    return true;
  }

  private newPackage(file: SourceFile, syntax: ast.FileSyntax, before: InputPackage | undefined): InputPackage {
    return new InputPackage(this, String(++this.steps), file, syntax, before);
  }

  private step(
    { file, qualified }: Origin,
    uses: readonly ast.Path[],
    definitions: readonly ast.Definition[],
    build: (pkg: InputPackage) => StormFunction | undefined,
  ): Step {
    const pkg = this.newPackage(file, { uses, definitions, qualified }, this.kept);
    const known = this.all.length;
    this.open = pkg;
    try {
      const unusable = this.loadErrorsFrom(pkg);
      if (definitions.length > 0) this.checkPackages([pkg]);
      const body = build(pkg);
      if (body) this.body(body);
      const errors = sortedWithoutRepeats([...unusable, ...this.all.slice(known)]);
      return { package: pkg, errors, globals: pkg.globals(), body };
    } finally {
      this.open = undefined;
    }
  }

  /** A package reports its errors only as it is loaded, but they count against every step that leads to it. */
  private loadErrorsFrom(start: Package): Diagnostic[] {
    const reached = new Set([start]);
    for (const pkg of reached) for (const other of pkg.mentions()) if (!other.library) reached.add(other);
    this.validateLoaded();
    const paths = new Set([...reached].flatMap(pathsIn));
    return this.loadErrors().filter(({ span }) => paths.has(span.file.path));
  }
}
