import type { GeneratedProgram } from "@stormc/codegen";
import type { RuntimeTable } from "./library.ts";
import { countLines, linkRuntime, runnerName, supervisorName } from "./link.ts";

/** The files of a build by name, apart from package.json. `sourceName` gives a source's address in the map. */
export function programModules(
  program: GeneratedProgram,
  table: RuntimeTable,
  sourceName: (path: string) => string,
): Map<string, string> {
  const runner = runnerName(program);
  const supervisor = supervisorName(program);
  const launching = [runner, "builtLaunch", ...(supervisor ? [supervisor] : [])];
  const runtime = linkRuntime(table, [...program.freeNames, ...launching]);
  const exports = runtime.bindings.map(({ name, local }) => (name === local ? name : `${local} as ${name}`));

  const free = new Set(program.freeNames);
  const head = importConstants(runtime.bindings.map(({ name }) => name).filter((name) => free.has(name)));
  const lineOffset = countLines(head);
  const tail = `export default ${program.entry};\n//# sourceMappingURL=program.js.map\n`;

  const start = `import entry from "./program.js";
import { builtLaunch, ${runner} } from "./runtime.js";

const program = new URL("program.js", import.meta.url);
const traces = new URL("traces.json", import.meta.url);
${runner}(entry, builtLaunch(program, ${lineOffset}, traces));
`;
  const files = new Map([
    ["program.js", `${head}${program.code.trimEnd()}\n\n${tail}`],
    ["program.js.map", program.sourceMap("program.js", lineOffset, sourceName)],
    ["runtime.js", `${runtime.code}export { ${exports.join(", ")} };\n`],
    ["traces.json", JSON.stringify(program.traces)],
  ]);
  if (supervisor) files.set("worker.js", start);
  return files.set("main.js", supervisor ? startInWorker(supervisor) : start);
}

/** V8 reads an imported binding from its cell at each use, but folds a constant into the code. */
function importConstants(names: readonly string[]): string {
  // No Storm identifier has a dollar sign, so the program cannot declare this name.
  return `import * as $runtime from "./runtime.js";\n\nconst { ${names.join(", ")} } = $runtime;\n\n`;
}

function startInWorker(supervisor: string): string {
  return `import { ${supervisor} } from "./runtime.js";

// This program has OS threads or is recursive, so it runs in workers, which can have a large stack.
${supervisor}({ code: new URL("worker.js", import.meta.url), arguments: process.argv.slice(2) });
`;
}
