// Builds that are more than one program for Node: those for another target, and those of applications.
import { join, relative, sep } from "node:path";
import { descend, type Package, type StormFunction } from "@stormc/checker";
import type { GeneratedProgram } from "@stormc/codegen";
import { serverEntry } from "@stormc/extensions";
import type { Diagnostic, Span } from "@stormc/parser";
import { CommandError } from "../command-error.ts";
import type { Compilation } from "../compilation.ts";
import { type Dependency, libraryDependencies } from "../dependencies.ts";
import { CompiledLibrary } from "../exports/library.ts";
import { relativeUrl } from "../imports.ts";
import type { InputReader } from "../inputs.ts";
import { LocalScripts } from "../local-scripts.ts";
import { type Addresses, type Build, buildModules } from "../modules.ts";
import { writeBuild } from "../output-folder.ts";
import { isInside, realPath } from "../real-path.ts";
import { sourceFailure } from "../report.ts";
import type { Import, ProgramRequest } from "../request.ts";
import type { Outcome } from "../tasks.ts";
import { type Application, findApplication } from "./application.ts";
import { packageErrors, reachErrors } from "./availability.ts";
import { workerServesNothing } from "./errors.ts";
import { publicFiles, publicFolder } from "./public-files.ts";
import { programModules } from "./start.ts";

export interface BuildSettings {
  readonly output?: string;
  readonly emitIr: boolean;
  readonly colour: boolean;
  readonly installation: string;
  readonly reader: InputReader;
  open(request: ProgramRequest): Compilation;
}

/** One program of a build, or its library. */
interface Part {
  readonly compilation: Compilation;
  /** Its folder in the build. Empty for the top. */
  readonly name: string;
  /** Where its package is on disk. */
  readonly path: string;
}

class Builder {
  readonly errors: Diagnostic[] = [];
  private readonly files = new Map<string, string | Uint8Array>();
  private readonly dependencies: Dependency[] = [];
  private printed = "";
  private exports: Build["exports"] = {};

  constructor(private readonly settings: BuildSettings) {}

  addProgram(part: Part, entry: StormFunction): void {
    const { compilation } = part;
    const { target } = compilation.request;
    const compile = (optimize: boolean): GeneratedProgram => compilation.generateToShip(entry, { optimize });
    const program = this.compileChecked(compilation, entry.context.file.package, entry.span, compile, (made) => made);
    if (!program) return;
    if (target === "worker" && !program.freeNames.includes("offerFetchHandler")) {
      this.errors.push(workerServesNothing(entry.span));
    }
    const { runtime } = compilation.library;
    const addresses = this.addresses(part, program);
    const modules = target
      ? programModules(program, target, runtime, addresses)
      : buildModules({ program: compilation.withStack(program) }, runtime, addresses).files;
    this.addModules(part, program, modules);
    if (target === "browser") this.addFiles(part, publicFiles(part.path, this.settings.reader));
  }

  addLibrary(part: Part, pkg: Package): void {
    const compile = (optimize: boolean): CompiledLibrary =>
      new CompiledLibrary(pkg, {
        generate: (main, outermost) => part.compilation.generateToShip(main, { optimize, outermost }),
        subPackages: true,
      });
    const start = { file: pkg.contents().files[0] ?? { path: part.path, text: "" }, start: 0, end: 0 };
    const library = this.compileChecked(part.compilation, pkg, start, compile, (made) => made.program);
    if (!library) return;
    const build = buildModules({ library }, part.compilation.library.runtime, this.addresses(part, library.program));
    this.exports = build.exports;
    this.addModules(part, library.program, build.files);
  }

  finish(name: string): Outcome & { kind: "done" | "failed" } {
    const { output, colour } = this.settings;
    if (this.errors.length > 0) return sourceFailure(this.errors, colour);
    if (output !== undefined) writeBuild(output, name, { files: this.files, exports: this.exports }, this.dependencies);
    return { kind: "done", output: this.printed };
  }

  /** The optimised code decides what is reached, so that `--no-optimize` refuses no more. */
  private compileChecked<Made>(
    compilation: Compilation,
    pkg: Package,
    start: Span,
    compile: (optimize: boolean) => Made,
    codeOf: (made: Made) => GeneratedProgram,
  ): Made | undefined {
    const { target, optimize } = compilation.request;
    const found = target ? packageErrors([pkg], target) : [];
    const made = found.length > 0 ? undefined : compile(optimize || target !== undefined);
    const generated = made && codeOf(made);
    if (generated) found.push(...compilation.program.diagnostics(), ...generated.deferredErrors);
    if (generated && target && found.length === 0) {
      const compiled = {
        generated,
        imports: compilation.importsOf(generated),
        unoptimised: () => codeOf(compile(false)),
      };
      found.push(...reachErrors(compiled, compilation.library.runtime, target, start));
    }
    this.errors.push(...found);
    if (found.length > 0) return undefined;
    return optimize || !target ? made : compile(false);
  }

  /** Adds the local files that it imports. */
  private addresses(part: Part, generated: GeneratedProgram): Addresses {
    const { compilation, name, path } = part;
    const folder = join(this.settings.output ?? ".", name);
    const served = realPath(publicFolder(path));
    // A page has a copy of its folder `public` already.
    const placeOf = (file: string): string | undefined =>
      compilation.request.target === "browser" && isInside(served, file)
        ? relative(served, file).split(sep).join("/")
        : undefined;
    const imports = compilation.importsOf(generated);
    const scripts = new LocalScripts(imports, folder, this.settings.reader, placeOf);
    this.addFiles(part, scripts.files);
    this.dependencies.push(...scripts.dependencies);
    return {
      map: compilation.sourceMaps((file) => relativeUrl(folder, file)),
      imports: () => scripts.statements(imports),
    };
  }

  private addModules(part: Part, generated: GeneratedProgram, modules: ReadonlyMap<string, string>): void {
    this.printed +=
      part.compilation.explanationOf(generated) + (this.settings.emitIr ? generated.intermediateForm() : "");
    this.addFiles(part, modules);
    this.dependencies.push(...libraryDependencies(modules.get("runtime.js") ?? "", this.settings.installation));
  }

  private addFiles({ name, path }: Part, files: ReadonlyMap<string, string | Uint8Array>): void {
    for (const [file, content] of files) {
      const placed = name === "" ? file : `${name}/${file}`;
      if (this.files.has(placed) || placed === "package.json") {
        throw new CommandError(`the build has a '${placed}' of its own`, `rename the file in '${publicFolder(path)}'`);
      }
      this.files.set(placed, content);
    }
  }
}

function addApplication(builder: Builder, own: Part, application: Application, settings: BuildSettings): void {
  const { compilation } = own;
  const { servers, pages, errors } = application;
  if (compilation.request.target === "browser") {
    throw new CommandError(
      `'${own.path}' has servers, which a browser cannot run`,
      "its pages are built with any target",
    );
  }
  builder.errors.push(...errors);
  if (errors.length > 0) return;
  for (const server of servers) builder.addProgram({ ...own, name: server.name }, serverEntry(server, servers));
  if (pages.length === 0) return;
  const browser = settings.open({ ...compilation.request, target: "browser" });
  for (const page of pages) {
    builder.addProgram(
      { ...page, compilation: browser },
      browser.program.findEntry(page.package, "main") as StormFunction,
    );
  }
}

/** Gives nothing for an ordinary build. The packages have been checked. */
export function buildForTargets(compilation: Compilation, settings: BuildSettings): Outcome | undefined {
  const { request, program } = compilation;
  const name = compilation.exportedName();
  const pkg = descend(program.root, name) as Package;
  const { path } = request.imports.find((item) => item.searchMain) ?? (request.imports[0] as Import);
  const application = request.entry === undefined ? findApplication(pkg, path) : undefined;
  if (!application && !request.target) return undefined;

  const builder = new Builder(settings);
  const own = { compilation, name: "", path };
  const entry = compilation.findEntry();
  if (application) addApplication(builder, own, application, settings);
  if (entry) builder.addProgram(own, entry);
  else if (request.entry !== undefined) throw compilation.missingEntry();
  else if (!application) builder.addLibrary(own, pkg);
  const outcome = builder.finish(name.join("-"));
  return outcome.kind === "done" ? { ...outcome, servers: application?.servers.map((each) => each.name) } : outcome;
}
