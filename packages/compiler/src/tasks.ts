import { resolve } from "node:path";
import { descend, InputProgram, type Package, Program, type StormFunction } from "@stormc/checker";
import { type GeneratedProgram, type GenerateOptions, generate, regenerate } from "@stormc/codegen";
import { extensions, locatePackages, surveysPackages } from "@stormc/extensions";
import type { Diagnostic } from "@stormc/parser";
import { CommandError, MissingMain } from "./command-error.ts";
import { libraryDependencies } from "./dependencies.ts";
import { type Edits, findEdits, type Memory, remember } from "./edits.ts";
import { CompiledLibrary } from "./exports/library.ts";
import { type SingleModule, singleModule } from "./exports/single-module.ts";
import { expressionEntry } from "./expression-entry.ts";
import {
  importedDependencies,
  importStatements,
  type JsImport,
  jsImports,
  noteLocalFiles,
  relativeUrl,
} from "./imports.ts";
import { type Input, InputReader } from "./inputs.ts";
import type { Library } from "./library.ts";
import { linkExecutable } from "./link.ts";
import type { Executable } from "./load.ts";
import { buildModules } from "./modules.ts";
import { nameTree, packageName, splitName } from "./name-tree.ts";
import { writeBuild } from "./output-folder.ts";
import { packageLocator } from "./package-places.ts";
import { withPieceScript } from "./pieces.ts";
import { commandFailure, type Failure, sourceFailure } from "./report.ts";
import type { ProgramRequest } from "./request.ts";
import { findApplication } from "./targets/application.ts";
import { buildForTargets, type Workshop } from "./targets/build.ts";
import { libraryFor } from "./targets/library.ts";
import { testEntry } from "./test-entry.ts";

export type Task =
  | { readonly kind: "run"; readonly program: ProgramRequest; readonly memory?: string }
  | { readonly kind: "module"; readonly program: ProgramRequest; readonly folder?: string }
  | { readonly kind: "check"; readonly program: ProgramRequest }
  | { readonly kind: "build"; readonly program: ProgramRequest; readonly output?: string; readonly emitIr: boolean };

export interface TaskOptions {
  readonly colour: boolean;
  /** The folder that holds the built stormc. */
  readonly installation: string;
  /** Set when the compiler itself needed a deep stack. V8 will then need one to read the code. */
  readonly deepStack: boolean;
}

/** Plain data, so that it can come back from a worker. */
export type Outcome =
  | (Failure & { readonly inputs?: Input[] })
  // `servers` are the named servers that a build has written, in the order of their ports.
  | { readonly kind: "done"; readonly output: string; readonly inputs?: Input[]; readonly servers?: string[] }
  | { readonly kind: "module"; readonly module: SingleModule; readonly inputs: Input[] }
  | {
      readonly kind: "compiled";
      readonly executable: Executable;
      readonly inputs: Input[];
      /** For the task after an edit. */
      readonly memory: string | undefined;
      /** After an edit, the names of the program's functions that got fresh code. */
      readonly recompiled: string[] | undefined;
    };

/** Does what a command asks of the compiler. It throws only for a fault of its own, or when the stack runs out. */
export function performTask(task: Task, library: Library, options: TaskOptions): Outcome {
  const reader = new InputReader();
  return { inputs: reader.inputs, ...attemptTask(task, library, options, reader) };
}

function attemptTask(task: Task, library: Library, options: TaskOptions, reader: InputReader): Outcome {
  try {
    const compilation = new Compilation(
      task.program,
      libraryFor(library, task.program.target),
      options,
      reader,
      "output" in task ? task.output : undefined,
    );
    switch (task.kind) {
      case "run":
        return (
          (task.memory && new Compilation(task.program, library, options).recompile(task.memory)) ||
          compilation.compile()
        );
      case "check":
        return compilation.check() ?? { kind: "done", output: "" };
      case "module":
        return compilation.check() ?? compilation.module(task.folder);
      case "build": {
        const open = (program: ProgramRequest): Workshop =>
          new Compilation(program, libraryFor(library, program.target), options, reader, task.output);
        const settings = { ...task, ...options, reader, open };
        return (
          compilation.check() ?? buildForTargets(compilation, settings) ?? compilation.build(task.output, task.emitIr)
        );
      }
    }
  } catch (error) {
    if (error instanceof MissingMain) return { ...commandFailure(error), lacksMain: true };
    if (error instanceof CommandError) return commandFailure(error);
    throw error;
  }
}

class Compilation {
  readonly program: Program;

  constructor(
    readonly request: ProgramRequest,
    readonly library: Library,
    private readonly options: TaskOptions,
    private readonly reader = new InputReader(),
    buildFolder?: string,
  ) {
    const root = nameTree(library.root, request.imports, this.reader);
    this.program = new (request.expression === undefined ? Program : InputProgram)(root, extensions);
    locatePackages(this.program, packageLocator(request.imports, buildFolder));
  }

  /** Checks only what the entry reaches. Errors in other bodies than the entry's wait until they are called. */
  compile(): Outcome {
    const { expression, tests } = this.request;
    const typed = this.program instanceof InputProgram ? expressionEntry(this.program, expression ?? "") : undefined;
    if (typed?.errors.length) return sourceFailure(typed.errors, this.options.colour);
    const entry = typed?.body ?? this.findEntry();
    const unloadable = this.failure(this.program.loadErrors());
    if (unloadable) return unloadable;
    if (!entry) throw this.missingEntry();
    const generated = this.generate(entry, { record: !tests && !typed });
    const fatal = this.fatalErrors(entry, generated);
    return (fatal.length > 0 && this.failure([...fatal, ...generated.deferredErrors])) || this.link(generated);
  }

  /** Compiles only what has been affected since `memory` was made. Whatever goes wrong is left to `compile`. */
  recompile(memory: string): Outcome | undefined {
    const edits = findEdits(this.program, JSON.parse(memory) as Memory);
    const entry = edits && this.findEntry();
    if (!edits || !entry || this.program.loadErrors().length > 0) return undefined;
    const generated = regenerate(this.program, entry, { ...this.settings, record: true }, edits);
    return generated && this.fatalErrors(entry, generated).length === 0 ? this.link(generated, edits) : undefined;
  }

  check(): Outcome | undefined {
    for (const item of this.request.imports) this.program.checkPackage(packageName(item));
    return this.failure(this.program.diagnostics());
  }

  /** A package with a `main` is built both to run and to be imported. */
  build(folder: string | undefined, emitIr: boolean): Outcome {
    const { request } = this;
    const entry = this.findEntry();
    if (!entry && request.entry !== undefined) throw this.missingEntry();
    const program = entry && this.withStack(this.generate(entry));
    const failure = this.failure([...this.program.diagnostics(), ...(program?.deferredErrors ?? [])]);
    if (failure) return failure;
    const library = this.compileLibrary(true);
    if (!(library instanceof CompiledLibrary)) return library;
    if (folder !== undefined) {
      const build = buildModules({ program, library }, this.library.runtime, {
        source: (path) => this.sourceName(path, (file) => relativeUrl(folder, file)),
        imports: (generated) => importStatements(this.importsOf(generated), folder),
      });
      const imported = [program, library.program].flatMap((generated) => (generated ? this.importsOf(generated) : []));
      writeBuild(folder, this.exportedName().join("-"), build, [
        ...libraryDependencies(build.files.get("runtime.js") ?? "", this.options.installation),
        ...importedDependencies(imported),
      ]);
    }
    const shown = program ?? library.program;
    return { kind: "done", output: this.explanationOf(shown) + (emitIr ? shown.intermediateForm() : "") };
  }

  module(folder: string | undefined): Outcome {
    const library = this.compileLibrary(false);
    if (!(library instanceof CompiledLibrary)) return library;
    const module = singleModule(library, this.library.runtime, {
      folder,
      installation: this.options.installation,
      imports: this.importsOf(library.program),
      sourceName: (path) => this.sourceName(path, resolve),
    });
    return { kind: "module", module, inputs: this.reader.inputs };
  }

  private get settings(): GenerateOptions {
    return { optimize: this.request.optimize, parallel: this.request.parallel !== undefined };
  }

  generate(entry: StormFunction, options?: Partial<GenerateOptions>): GeneratedProgram {
    const generated = generate(this.program, entry, { ...this.settings, ...options });
    return withPieceScript(generated, this.library.runtime, this.request.threads);
  }

  explanationOf(generated: GeneratedProgram): string {
    return this.request.parallel === "explained" ? generated.explanation() : "";
  }

  exportedName(): string[] {
    const { imports } = this.request;
    const exported = imports.find((item) => item.searchMain) ?? imports[0];
    if (!exported) throw this.missingEntry();
    return packageName(exported);
  }

  private compileLibrary(subPackages: boolean): CompiledLibrary | Outcome {
    const pkg = descend(this.program.root, this.exportedName()) as Package;
    const library = new CompiledLibrary(pkg, {
      generate: (main, outermost) => this.generate(main, { outermost }),
      subPackages,
    });
    return this.failure(library.program.deferredErrors) ?? library;
  }

  sourceName(path: string, onDisk: (path: string) => string): string {
    return this.reader.inputs.some((input) => input.path === path) ? onDisk(path) : `stormc:${path}`;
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
    const ledger = this.options.deepStack || surveysPackages(this.program) ? undefined : generated.ledger;
    const linked = linkExecutable(this.withStack(generated), this.library.runtime, this.importsOf(generated));
    return {
      kind: "compiled",
      executable: { ...linked, explanation: this.explanationOf(generated) },
      memory: ledger && JSON.stringify(remember(this.program, ledger, edits)),
      inputs: this.reader.inputs,
      recompiled: edits && generated.compiled(),
    };
  }

  withStack(generated: GeneratedProgram): GeneratedProgram {
    return this.options.deepStack ? Object.create(generated, { deepStack: { value: true } }) : generated;
  }

  findEntry(): StormFunction | undefined {
    if (this.request.tests) return testEntry(this.program, this.request.imports, this.request.tests);
    if (this.request.entry !== undefined) {
      const name = splitName(this.request.entry);
      return this.program.findEntry(name.slice(0, -1), name.at(-1) ?? "");
    }
    for (const item of this.request.imports) {
      const main = item.searchMain && this.program.findEntry(packageName(item), "main");
      if (main) return main;
    }
    return undefined;
  }

  missingEntry(): CommandError {
    const { entry, imports } = this.request;
    if (entry !== undefined) {
      const packages = imports.map((item) => packageName(item).join(".")).join(", ");
      const hint = packages
        ? `write PACKAGE.FUNCTION; imported packages: ${packages}`
        : "import its package with -i PATH";
      return new CommandError(`there is no function '${entry}' without parameters`, hint);
    }
    const searched = imports.filter((item) => item.searchMain).map((item) => `'${item.path}'`);
    if (searched.length === 0) return new CommandError("nothing to run", "name a function with -f PACKAGE.FUNCTION");
    if (findApplication(descend(this.program.root, this.exportedName()) as Package, ".")) {
      return new CommandError(`${searched[0]} has named servers, and no 'main'`, "start them with stormc serve");
    }
    return new MissingMain(
      `there is no function 'main' without parameters in ${searched.join(" or ")}`,
      "add void main() { ... }, which reads its arguments with argv(), or name another function with -f",
    );
  }

  private failure(diagnostics: readonly Diagnostic[]): Outcome | undefined {
    if (diagnostics.length === 0) return undefined;
    return sourceFailure(diagnostics, this.options.colour);
  }
}
