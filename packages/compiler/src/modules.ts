// The files of a build.
import type { GeneratedProgram } from "@stormc/codegen";
import type { CompiledLibrary } from "./exports/library.ts";
import { type PackageFiles, packageFiles } from "./exports/package-files.ts";
import type { RuntimeTable } from "./library.ts";
import { countLines, linkRuntime, locatedCode, runnerName, supervisorName } from "./link.ts";
import { mapComment } from "./source-maps.ts";

/** How the modules name what is outside the build. */
export interface Addresses {
  /** The source map for a program that is `lineOffset` lines down in `file`. */
  map(program: GeneratedProgram, file: string, lineOffset: number): string;
  /** The statements that import the modules among a program's free names. */
  imports(program: GeneratedProgram): string;
}

export interface Build {
  /** By name, apart from package.json. */
  readonly files: Map<string, string>;
  readonly exports: PackageFiles["exports"];
}

/**
 * V8 reads an imported binding from its cell at each use, but folds a constant into the code. A bundler would keep the
 * whole runtime for a destructuring.
 */
export function headOf(program: GeneratedProgram, table: RuntimeTable, addresses: Addresses): string {
  const { bindings } = linkRuntime(table, program.freeNames);
  // No Storm identifier has a dollar sign, so the program cannot declare this name.
  const runtime = `import * as $runtime from "./runtime.js";\n`;
  const constants = bindings.map(({ name }) => `const ${name} = $runtime.${name};\n`).join("");
  return `${runtime}${addresses.imports(program)}\n${constants}\n`;
}

/** It exports `entry` and `script`. `reader` is as for `locatedCode`. */
export function programModule(program: GeneratedProgram, head: string, reader?: string): string {
  return `${head}${locatedCode(program, undefined, reader)}export { ${program.entry} as entry, $script as script };\n`;
}

function workerStart(supervisor: string): string {
  return `import { callerAddress, startInWorkers, ${supervisor} } from "./runtime.js";

// This program has OS threads or is recursive, so it runs in workers, which can have a large stack.
startInWorkers(${supervisor}, callerAddress(), () => import("./worker.js"));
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
  const names = [...program.freeNames, runner, "builtLaunch", "callerAddress", "locateScript"];
  let start = `import { entry, script } from "./program.js";
import { builtLaunch, callerAddress, ${runner} } from "./runtime.js";

${runner}(entry, builtLaunch(script, callerAddress()));
`;
  if (addresses.imports(program) !== "") {
    // A module may print, or listen for a signal, while it loads.
    files.set("console.js", `import { shareConsole } from "./runtime.js";\n\nshareConsole();\n`);
    start = `import "./console.js";\n${start}`;
    names.push("shareConsole");
  }
  files.set("program.js", programModule(program, head) + mapComment("program.js"));
  files.set("program.js.map", addresses.map(program, "program.js", countLines(head) + 1));
  files.set("main.js", `#!/usr/bin/env node\n${supervisor ? workerStart(supervisor) : start}`);
  if (!supervisor) return names;
  files.set("worker.js", start);
  return [...names, supervisor, "startInWorkers"];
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
      names.push("setPackageOrigins", "callerAddress");
      head += "$runtime.setPackageOrigins([$runtime.callerAddress()]);\n\n";
    }
    const packaged = packageFiles(library, head, addresses.map);
    names.push(...packaged.runtimeNames);
    build = packaged;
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
