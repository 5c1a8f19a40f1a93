import { type Global, InputProgram, Program, type StormFunction } from "@stormc/checker";
import { type GeneratedProgram, type GenerateOptions, generate, regenerate } from "@stormc/codegen";
import { extensions, locatePackages } from "@stormc/extensions";
import type { Diagnostic } from "@stormc/parser";
import type { CommandError } from "./command-error.ts";
import { type Edits, findEdits, type Memory, remember } from "./edits.ts";
import { exportedName, findEntry, missingEntry } from "./entry.ts";
import { expressionEntry } from "./expression-entry.ts";
import { type JsImport, jsImports, noteLocalFiles } from "./imports.ts";
import { InputReader } from "./inputs.ts";
import type { Library } from "./library.ts";
import { linkExecutable } from "./link.ts";
import type { Addresses } from "./modules.ts";
import { nameTree, packageName } from "./name-tree.ts";
import { packageLocator } from "./package-places.ts";
import { withPieceScript } from "./pieces.ts";
import { sourceFailure } from "./report.ts";
import type { ProgramRequest } from "./request.ts";
import { SourceMaps } from "./source-maps.ts";
import type { Outcome, TaskOptions } from "./tasks.ts";
import { TestCode } from "./test-code.ts";

/** V8 takes about a millisecond to load this many. */
const functionsInModule = 100;

const runKey = "run";

interface Shipping {
  readonly maps: SourceMaps;
  readonly lazyGlobals: ReadonlySet<Global>;
}

/** One reading of a program's sources. */
export class Compilation {
  readonly program: Program;
  private shipped: Shipping | undefined;

  constructor(
    readonly request: ProgramRequest,
    readonly library: Library,
    readonly options: TaskOptions,
    readonly reader = new InputReader(),
    buildFolder?: string,
  ) {
    const root = nameTree(library.root, request.imports, this.reader);
    this.program = new (request.expression === undefined ? Program : InputProgram)(root, extensions);
    locatePackages(this.program, packageLocator(request.imports, buildFolder));
  }

  /** Checks only what the entry reaches. Errors in other bodies than the entry's wait until they are called. */
  compile(): Outcome {
    const { expression } = this.request;
    const typed = this.program instanceof InputProgram ? expressionEntry(this.program, expression ?? "") : undefined;
    if (typed?.errors.length) return sourceFailure(typed.errors, this.options.colour);
    const entry = typed?.body ?? this.findEntry();
    const unloadable = this.failure(this.program.loadErrors());
    if (unloadable) return unloadable;
    if (!entry) throw this.missingEntry();
    const generated = this.generate(entry, { record: !typed, moduleSize: this.moduleSize });
    const fatal = this.fatalErrors(entry, generated);
    return (fatal.length > 0 && this.failure([...fatal, ...generated.deferredErrors])) || this.link(generated);
  }

  /** Compiles only what has been affected since `memory` was made. Whatever goes wrong is left to `compile`. */
  recompile(memory: string): Outcome | undefined {
    const edits = findEdits(this.program, JSON.parse(memory) as Memory);
    const entry = edits && this.findEntry();
    const ledger = edits?.ledgers.get(runKey);
    if (!edits || !ledger || !entry || this.program.loadErrors().length > 0) return undefined;
    const generated = regenerate(
      this.program,
      entry,
      { ...this.settings, record: true, moduleSize: this.moduleSize },
      { ...edits, ledger },
    );
    return generated && this.fatalErrors(entry, generated).length === 0 ? this.link(generated, edits) : undefined;
  }

  check(): Outcome | undefined {
    for (const item of this.request.imports) this.program.checkPackage(packageName(item));
    return this.failure(this.program.diagnostics());
  }

  private get settings(): GenerateOptions {
    const { optimize, parallel } = this.request;
    return { optimize, parallel: parallel !== undefined, observer: this.options.observer };
  }

  private get moduleSize(): number {
    return this.options.moduleSize ?? functionsInModule;
  }

  generate(entry: StormFunction, options?: Partial<GenerateOptions>): GeneratedProgram {
    const generated = generate(this.program, entry, { ...this.settings, ...options });
    return withPieceScript(generated, this.library.runtime, this.request.threads);
  }

  explanationOf(generated: GeneratedProgram): string {
    return this.request.parallel === "explained" ? generated.explanation() : "";
  }

  exportedName(): string[] {
    const name = exportedName(this.request);
    if (!name) throw this.missingEntry();
    return name;
  }

  /** For a build or a module, which has a source map and no tests. The packages have been checked. */
  generateToShip(
    entry: StormFunction,
    options?: Partial<GenerateOptions>,
    compile = (all: GenerateOptions): GeneratedProgram => this.generate(entry, all),
  ): GeneratedProgram {
    const { maps, lazyGlobals } = this.shipping();
    return maps.complete(compile({ ...this.settings, ...options, lazyGlobals, marks: true }));
  }

  /** `addressOf` names the program's own sources. */
  sourceMaps(addressOf: (path: string) => string): Addresses["map"] {
    const own = new Set(this.reader.inputs.map(({ path }) => path));
    const nameOf = (path: string): string | undefined => (own.has(path) ? addressOf(path) : undefined);
    return (program, file, lineOffset) => this.shipping().maps.text(program, file, lineOffset, nameOf);
  }

  private shipping(): Shipping {
    if (!this.shipped) {
      const testCode = new TestCode(this.program);
      this.shipped = { maps: new SourceMaps(this.program, testCode), lazyGlobals: testCode.globals() };
    }
    return this.shipped;
  }

  importsOf({ freeNames }: GeneratedProgram): JsImport[] {
    const imports = jsImports(freeNames, this.reader.inputs);
    noteLocalFiles(imports, this.reader);
    return imports;
  }

  private fatalErrors(entry: StormFunction, { deferredErrors }: GeneratedProgram): Diagnostic[] {
    // A check that expects an exception would take a broken function for a working one.
    if (this.request.tests?.style === "stormc") return [...deferredErrors, ...this.program.loadErrors()];
    // Asking for the entry's errors would check its body, even if its code has been kept.
    const inEntry = deferredErrors.length > 0 ? this.program.bodyErrors(entry) : [];
    return [...inEntry, ...this.program.loadErrors()];
  }

  private link(generated: GeneratedProgram, edits?: Edits): Outcome {
    // V8 needs a deep stack for kept code too, and the next task would not know.
    const ledger = this.options.deepStack ? undefined : generated.ledger;
    const linked = linkExecutable(this.withStack(generated), this.library.runtime, this.importsOf(generated));
    return {
      kind: "compiled",
      executable: { ...linked, explanation: this.explanationOf(generated) },
      memory: ledger && JSON.stringify(remember(this.program, new Map([[runKey, ledger]]), edits)),
      inputs: this.reader.inputs,
      recompiled: edits && generated.compiled(),
    };
  }

  withStack(generated: GeneratedProgram): GeneratedProgram {
    return this.options.deepStack ? Object.create(generated, { deepStack: { value: true } }) : generated;
  }

  findEntry(): StormFunction | undefined {
    return findEntry(this.program, this.request);
  }

  missingEntry(): CommandError {
    return missingEntry(this.program, this.request);
  }

  failure(diagnostics: readonly Diagnostic[]): Outcome | undefined {
    if (diagnostics.length === 0) return undefined;
    return sourceFailure(diagnostics, this.options.colour);
  }
}
