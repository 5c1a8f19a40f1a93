// What the plugin does for any bundler.
import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { type ProgramRequest, writeDeclarations } from "@stormc/compiler";
import type { PluginOptions } from "../../../../entries/index.cjs";
import { CompileError } from "../compile-error.ts";
import { attemptModule, type Compilation, forwardingModule } from "../modules.ts";
import { packageFolder } from "../packages.ts";
import { requestOf } from "../request.ts";

/** Bundlers want a file, so a folder goes by this name inside it. Relative imports then start in the right place. */
const folderMark = ".bs";

export function isInDependency(path: string): boolean {
  return /[\\/]node_modules[\\/]/.test(path);
}

export const stormId = /\.bs$/;

/** The id of a folder that an import means. A file is left to the bundler, with its aliases and packages. */
export function resolveFolder(specifier: string, importer: string | undefined): string | undefined {
  if (!isAbsolute(specifier) && !(importer && /^\.{1,2}(\/|$)/.test(specifier))) return undefined;
  const path = resolve(dirname(importer ?? "."), specifier);
  const folder = packageFolder(basename(path) === folderMark ? dirname(path) : path);
  return folder && join(realpathSync(folder), folderMark).split(sep).join("/");
}

export class PackageCompiler {
  constructor(private readonly options: PluginOptions = {}) {
    // A mistake in the options shows when the configuration is read.
    this.requestFor("any.bs");
  }

  /**
   * A package with OS threads comes as a file of its own if `unbundled`, and is refused otherwise. A file that is
   * `partOfAnother` package gets no declarations.
   */
  compile(id: string, unbundled: boolean, partOfAnother = false): Compilation {
    const program = this.requestFor(id);
    const { path } = program.imports[0];
    const { result, inputs } = attemptModule(program, dirname(id));
    if (result instanceof CompileError) return { result, inputs };
    if (this.options.declarations && !partOfAnother && !isInDependency(id))
      writeDeclarations(path, result.declarations);
    if (!result.threaded) return { result, inputs };
    if (unbundled) return { result: { ...result, code: forwardingModule(program), map: "" }, inputs };
    const advice = "Write it with 'stormc build', and import that build as an external module.";
    return {
      result: new CompileError(`'${path}' has OS threads, so it needs Node and cannot be bundled. ${advice}`, []),
      inputs,
    };
  }

  private requestFor(id: string): ProgramRequest {
    const { declarations: _, ...options } = this.options;
    // Traces show paths as they are given, and a bundle should not tell where it was made.
    const request = requestOf(relative(".", basename(id) === folderMark ? dirname(id) : id) || ".", options);
    const [own, ...others] = request.imports;
    return { ...request, imports: [own, ...others.filter(({ path }) => resolve(path) !== resolve(own.path))] };
  }
}
