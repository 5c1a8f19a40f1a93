// The files of a build.
import type { GeneratedProgram } from "@stormc/codegen";
import type { CompiledLibrary } from "./exports/library.ts";
import { type PackageFiles, packageFiles } from "./exports/package-files.ts";
import type { RuntimeTable } from "./library.ts";
import { countLines, linkRuntime, runnerName, supervisorName } from "./link.ts";

/** How the modules name what is outside the build. */
export interface Addresses {
  /** A source's address in the map. */
  source(path: string): string;
  /** The statements that import the modules among a program's free names. */
  imports(program: GeneratedProgram): string;
}

export interface Build {
  /** By name, apart from package.json. */
  readonly files: Map<string, string>;
  readonly exports: PackageFiles["exports"];
}

/** V8 reads an imported binding from its cell at each use, but folds a constant into the code. */
export function headOf(program: GeneratedProgram, table: RuntimeTable, addresses: Addresses): string {
  const names = linkRuntime(table, program.freeNames).bindings.map(({ name }) => name);
  // No Storm identifier has a dollar sign, so the program cannot declare this name.
  const runtime = `import * as $runtime from "./runtime.js";\n`;
  return `${runtime}${addresses.imports(program)}\nconst { ${names.join(", ")} } = $runtime;\n\n`;
}

function startInWorker(supervisor: string): string {
  return `import { ${supervisor} } from "./runtime.js";

// This program has OS threads or is recursive, so it runs in workers, which can have a large stack.
${supervisor}({ code: new URL("worker.js", import.meta.url), arguments: globalThis.process?.argv?.slice(2) ?? [] });
`;
}

/** Adds the program's files, and gives what they need of the runtime. */
function addProgram(
  files: Build["files"],
  program: GeneratedProgram,
  table: RuntimeTable,
  addresses: Addresses,
): string[] {
  const runner = runnerName(program);
  const supervisor = supervisorName(program);
  const head = headOf(program, table, addresses);
  const lineOffset = countLines(head);
  const tail = `export default ${program.entry};\n//# sourceMappingURL=program.js.map\n`;
  const start = `import entry from "./program.js";
import { builtLaunch, ${runner} } from "./runtime.js";

const program = new URL("program.js", import.meta.url);
const traces = new URL("traces.json", import.meta.url);
${runner}(entry, builtLaunch(program, ${lineOffset}, traces));
`;
  files.set("program.js", `${head}${program.code.trimEnd()}\n\n${tail}`);
  files.set("program.js.map", program.sourceMap("program.js", lineOffset, addresses.source));
  files.set("traces.json", JSON.stringify(program.traces));
  files.set("main.js", supervisor ? startInWorker(supervisor) : start);
  const names = [...program.freeNames, runner, "builtLaunch"];
  if (!supervisor) return names;
  if (addresses.imports(program) === "") {
    files.set("worker.js", start);
    return [...names, supervisor];
  }
  // A module may print while it loads.
  files.set("console.js", `import { shareConsole } from "./runtime.js";\n\nshareConsole();\n`);
  files.set("worker.js", `import "./console.js";\n${start}`);
  return [...names, supervisor, "shareConsole"];
}

/** The program and the library are compiled apart, and share only the runtime. */
export function buildModules(
  { program, library }: { readonly program?: GeneratedProgram; readonly library?: CompiledLibrary },
  table: RuntimeTable,
  addresses: Addresses,
): Build {
  let build: Build = { files: new Map(), exports: {} };
  const names: string[] = [];
  if (library) {
    names.push(...library.runtimeNames());
    let head = headOf(library.program, table, addresses);
    if (linkRuntime(table, names).code.includes("requirePackage(")) {
      names.push("setPackageOrigins");
      head += "$runtime.setPackageOrigins([import.meta.url]);\n\n";
    }
    build = packageFiles(library, head, addresses.source);
  }
  if (program) names.push(...addProgram(build.files, program, table, addresses));
  build.files.set("runtime.js", runtimeModule(table, names));
  return build;
}

export function runtimeModule(table: RuntimeTable, names: readonly string[]): string {
  const runtime = linkRuntime(table, names);
  const exports = runtime.bindings.map(({ name, local }) => (name === local ? name : `${local} as ${name}`));
  return `${runtime.code}export { ${exports.join(", ")} };\n`;
}
