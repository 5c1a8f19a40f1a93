import type { Diagnostic, Syntax } from "@stormc/parser";
import { checkBody, globalInitializer, globalStarter } from "./body/functions.ts";
import { membersOf } from "./definitions/members.ts";
import { append, Package } from "./definitions/package.ts";
import { instantiateFunction, instantiateType } from "./definitions/templates.ts";
import { descend } from "./definitions/uses.ts";
import type { Decorator, Extensions, TypeFamily } from "./extension.ts";
import { type Global, isLibrary, type NamedThread, type StormFunction, type TypeTemplate } from "./model/entities.ts";
import { errorType, type Type } from "./model/type.ts";
import type { Body } from "./model/typed.ts";
import type { PackageSource } from "./package-source.ts";

const MOST_SUGGESTIONS = 100;

export function sortedWithoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const unique = new Map(diagnostics.map((d) => [`${d.span.file.path}\0${d.span.start}\0${d.message}`, d]));
  const byPath = (a: string, b: string): number => (a === b ? 0 : a < b ? -1 : 1);
  return [...unique.values()].sort((a, b) => byPath(a.span.file.path, b.span.file.path) || a.span.start - b.span.start);
}

/** The name tree of one program. Packages are read, and bodies checked, only when they are asked for. */
export class Program {
  readonly root: Package;
  readonly core: Package;
  readonly syntaxes: readonly Syntax[];
  readonly decorators: readonly Decorator[];
  readonly families: readonly TypeFamily[];
  /** Those whose meaning depends on all that is in some package, and so holds only until the next edit, anywhere. */
  readonly surveyors = new Set<StormFunction | Global>();
  protected readonly all: Diagnostic[] = [];
  private readonly fatal: Diagnostic[] = [];
  private readonly packages: Package[] = [];
  private validated = 0;
  private suggestions = 0;
  protected readonly bodies = new Map<StormFunction, Body>();
  protected readonly initializers = new Map<Global, StormFunction>();
  private readonly starters = new Map<Global, StormFunction>();
  private checking: StormFunction | undefined;
  private readonly closures = new Map<StormFunction, Type[]>();
  private readonly closureOwners = new Map<Type, StormFunction>();
  private readonly trusted = new Set<Package>();
  private readonly generatedInUse = new Set<StormFunction>();

  constructor(root: PackageSource, extensions?: Extensions) {
    this.decorators = extensions?.decorators ?? [];
    this.families = extensions?.families ?? [];
    this.syntaxes = extensions?.syntaxes ?? [];
    this.root = new Package(this, root, []);
    const core = this.root.child("core");
    if (!core) throw new Error("the root package has no core");
    this.core = core;
  }

  /** Checks every body in a package and in its sub-packages. */
  checkPackage(path: readonly string[]): void {
    const start = descend(this.root, path);
    this.checkPackages(start ? [start] : []);
  }

  protected checkPackages(packages: Package[]): void {
    for (const pkg of packages) {
      pkg.load();
      this.validateLoaded();
      for (const named of pkg.allNamed()) if (named.kind === "type") this.checkType(named);
      for (const callable of pkg.callableNames().flatMap((name) => pkg.callables(name))) {
        if (callable.kind === "function") this.checkWritten(callable);
        else if (callable.kind === "global") this.body(this.initializer(callable));
      }
      packages.push(...pkg.childNames().flatMap((name) => pkg.child(name) ?? []));
    }
    // A generated constructor can be wrong, but only one that is called counts.
    for (const fn of this.generatedInUse) this.body(fn);
  }

  findEntry(path: readonly string[], name: string): StormFunction | undefined {
    const callables = descend(this.root, path)?.callables(name) ?? [];
    this.validateLoaded();
    return callables.find((found): found is StormFunction => found.kind === "function" && found.params.length === 0);
  }

  diagnostics(): Diagnostic[] {
    return sortedWithoutRepeats(this.all);
  }

  /** The errors that stop a program before it starts: syntax, uses and signatures. */
  loadErrors(): Diagnostic[] {
    return sortedWithoutRepeats(this.fatal);
  }

  bodyErrors(fn: StormFunction): readonly Diagnostic[] {
    return sortedWithoutRepeats(this.body(fn).errors);
  }

  body(fn: StormFunction): Body {
    let body = this.bodies.get(fn);
    if (!body) {
      const outer = this.checking;
      this.checking = fn;
      body = checkBody(fn);
      this.checking = outer;
      this.bodies.set(fn, body);
      body.errors.forEach(this.report);
      this.validateLoaded();
    }
    return body;
  }

  /** The program's own packages that have been loaded so far, in that order. */
  loadedPackages(): readonly Package[] {
    return this.packages;
  }

  /** A function that gives the initial value of a global. */
  initializer(global: Global): StormFunction {
    let fn = this.initializers.get(global);
    if (!fn) {
      fn = globalInitializer(global);
      this.initializers.set(global, fn);
    }
    return fn;
  }

  /** A function that has a global initialized on its own thread. */
  starter(global: Global): StormFunction {
    const fn = this.starters.get(global) ?? globalStarter(global);
    this.starters.set(global, fn);
    return fn;
  }

  coreType(name: string, ...args: Type[]): Type {
    const named = this.core.named(name)[0];
    if (named?.kind === "type") return named;
    return (!args.includes(errorType) && instantiateType(this.coreTemplate(name), args)) || errorType;
  }

  /** A function of core, or of another package of the library, that the compiler calls on its own. */
  coreFunction(name: string, typeArgs: readonly Type[] = [], home = this.core): StormFunction {
    for (const found of home.callables(name)) {
      if (found.kind === "function") return found;
      if (found.kind !== "functionTemplate") continue;
      const fn = instantiateFunction(found, typeArgs, new Array(found.definition.params.length).fill(undefined));
      if (fn) return fn;
    }
    throw new Error(`core has no function named ${name}`);
  }

  coreTemplate(name: string): TypeTemplate {
    const [named] = this.core.named(name);
    if (named?.kind !== "typeTemplate") throw new Error(`core has no type named ${name}`);
    return named;
  }

  get compilerThread(): NamedThread | undefined {
    return this.core.named("Compiler").find((named) => named.kind === "thread");
  }

  readonly report = (diagnostic: Diagnostic): void => {
    this.all.push(diagnostic);
  };

  readonly reportLoadError = (diagnostic: Diagnostic): void => {
    this.all.push(diagnostic);
    this.fatal.push(diagnostic);
  };

  packageLoaded(pkg: Package): void {
    if (pkg !== this.root) this.packages.push(pkg);
  }

  /** Looking for a similar name takes time in step with the program, so only the first errors get that help. */
  maySuggest(): boolean {
    return this.suggestions++ < MOST_SUGGESTIONS;
  }

  noteCall(fn: StormFunction): void {
    if (fn.implementation.kind === "generated" && !isLibrary(fn)) this.generatedInUse.add(fn);
  }

  /** Says that the body which is being checked lists what a package holds. */
  noteSurvey(): void {
    if (this.checking) this.surveyors.add(this.checking.initializes ?? this.checking);
  }

  noteClosure(type: Type): void {
    if (!this.checking) return;
    append(this.closures, this.checking, type);
    this.closureOwners.set(type, this.checking);
  }

  /** The function in whose body the class of a function object was made. */
  ownerOf(closure: Type): StormFunction | undefined {
    return this.closureOwners.get(closure);
  }

  /** The classes of the function objects in a body, in an order that depends on that body alone. */
  closuresIn(fn: StormFunction): readonly Type[] {
    this.body(fn);
    return this.closures.get(fn) ?? [];
  }

  /** Says that a package is known to load without errors, so that only what is needed of it is resolved. */
  trust(pkg: Package): void {
    this.trusted.add(pkg);
  }

  protected validateLoaded(): void {
    while (this.validated < this.packages.length) {
      const pkg = this.packages[this.validated++];
      if (!this.trusted.has(pkg)) pkg.validate();
    }
  }

  private checkWritten(fn: StormFunction): void {
    if (fn.implementation.kind === "block" && !isLibrary(fn)) this.body(fn);
  }

  private checkType(type: Type): void {
    const members = membersOf(type);
    if (!members) return;
    members.errors();
    for (const name of members.functionNames()) for (const fn of type.functions(name)) this.checkWritten(fn);
    for (const nested of members.allNamed()) if (nested.kind === "type") this.checkType(nested);
  }
}
