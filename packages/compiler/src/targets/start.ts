// The modules of a program that does not run on Node.
import type { GeneratedProgram } from "@stormc/codegen";
import type { RuntimeTable } from "../library.ts";
import { countLines, runnerName, selfLocation } from "../link.ts";
import { type Addresses, headOf, runtimeModule } from "../modules.ts";
import type { Target } from "../request.ts";

interface Start {
  /** The export of the runtime that takes the entry. */
  readonly runner: string;
  readonly statement: string;
}

function startOf(program: GeneratedProgram, target: Target): Start {
  if (target === "worker") return { runner: "workerOf", statement: "export default workerOf(entry, script);" };
  if (target === "browser") return { runner: "openPage", statement: "openPage(entry, script);" };
  const runner = runnerName(program);
  return { runner, statement: `${runner}(entry, { ...script, arguments: Deno.args, origins: [import.meta.url] });` };
}

/** A page fetches the table of traces if it comes to need it. The other hosts may have no way to read a file. */
function scriptOf(program: GeneratedProgram, target: Target): { text: string; files: [string, string][] } {
  const { table, locating } = selfLocation(program);
  return target === "browser"
    ? { text: locating('$runtime.readText(new URL("traces.json", import.meta.url))'), files: [["traces.json", table]] }
    : { text: locating(JSON.stringify(table)), files: [] };
}

export function programModules(
  program: GeneratedProgram,
  target: Target,
  table: RuntimeTable,
  addresses: Addresses,
): Map<string, string> {
  const { runner, statement } = startOf(program, target);
  const script = scriptOf(program, target);
  // Deno would move the positions in its stacks by the map, and the table of traces would no longer fit them.
  const mapped = target !== "deno";
  const head = `${headOf(program, table, addresses)}const $top = new Error();\n`;
  const tail = `const $script = ${script.text};
export { ${program.entry} as entry, $script as script };
${mapped ? "//# sourceMappingURL=program.js.map\n" : ""}`;
  const main = `import { entry, script } from "./program.js";
import { ${runner} } from "./runtime.js";

${statement}
`;
  const names = [...program.freeNames, runner, "locateScript", ...(target === "browser" ? ["readText"] : [])];
  const files = new Map([
    ["main.js", main],
    ["program.js", `${head}${program.code.trimEnd()}\n${tail}`],
    ["runtime.js", runtimeModule(table, names)],
    ...script.files,
  ]);
  if (mapped) files.set("program.js.map", program.sourceMap("program.js", countLines(head), addresses.source));
  return files;
}
