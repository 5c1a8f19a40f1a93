// What is compiled to be imported, or to run without stormc.
import { descend, type Package } from "@stormc/checker";
import type { Compilation } from "./compilation.ts";
import { libraryDependencies } from "./dependencies.ts";
import type { Generate } from "./exports/glue.ts";
import { CompiledLibrary } from "./exports/library.ts";
import { namesAround, singleModule } from "./exports/single-module.ts";
import { relativeUrl } from "./imports.ts";
import { KeptBuild } from "./kept-build.ts";
import { LocalScripts } from "./local-scripts.ts";
import { buildModules } from "./modules.ts";
import { writeBuild } from "./output-folder.ts";
import { realPath } from "./real-path.ts";
import type { Outcome, Task } from "./tasks.ts";

/** A package with a `main` is built both to run and to be imported. */
export function buildPackage(
  compilation: Compilation,
  { output: folder, emitIr, memory }: Task & { kind: "build" },
): Outcome {
  const { request } = compilation;
  // Kept code has no intermediate form, and does not say whether V8 needs a deep stack to read it.
  const kept = new KeptBuild(compilation, emitIr || compilation.options.deepStack ? undefined : memory);
  const entry = compilation.findEntry();
  if (!entry && request.entry !== undefined) throw compilation.missingEntry();
  const program = entry && compilation.withStack(kept.generate("main", entry));
  const failure = compilation.failure([...compilation.program.diagnostics(), ...(program?.deferredErrors ?? [])]);
  if (failure) return failure;
  const library = compileLibrary(compilation, true, (main, outermost, text) => kept.generate(text, main, outermost));
  // An export that cannot be compiled says so when it is called, and is no reason to refuse a program.
  const unusable = program ? undefined : compilation.failure(library.program.deferredErrors);
  if (unusable) return unusable;
  if (folder !== undefined) {
    const imported = [program, library.program].flatMap((each) => (each ? compilation.importsOf(each) : []));
    const scripts = new LocalScripts(imported, folder, compilation.reader);
    const { files, exports } = buildModules({ program, library }, compilation.library.runtime, {
      map: compilation.sourceMaps((file) => relativeUrl(folder, file)),
      imports: (generated) => scripts.statements(compilation.importsOf(generated)),
    });
    writeBuild(
      folder,
      compilation.exportedName().join("-"),
      { files: new Map([...files, ...scripts.files]), exports },
      [
        ...libraryDependencies(files.get("runtime.js") ?? "", compilation.options.installation),
        ...scripts.dependencies,
      ],
    );
  }
  const shown = program ?? library.program;
  return {
    kind: "done",
    output: compilation.explanationOf(shown) + (emitIr ? shown.intermediateForm() : ""),
    ...kept.outcome(),
  };
}

export function buildModule(compilation: Compilation, folder: string | undefined): Outcome {
  const reservedNames = namesAround(compilation.library.runtime);
  const library = compileLibrary(compilation, false, (main, outermost) =>
    compilation.generateToShip(main, { outermost, reservedNames }),
  );
  const failure = compilation.failure(library.program.deferredErrors);
  if (failure) return failure;
  const module = singleModule(library, compilation.library.runtime, {
    folder,
    installation: compilation.options.installation,
    imports: compilation.importsOf(library.program),
    map: compilation.sourceMaps(realPath),
  });
  return { kind: "module", module, inputs: compilation.reader.inputs };
}

function compileLibrary(compilation: Compilation, subPackages: boolean, generate: Generate): CompiledLibrary {
  const pkg = descend(compilation.program.root, compilation.exportedName()) as Package;
  return new CompiledLibrary(pkg, {
    generate,
    subPackages,
  });
}
