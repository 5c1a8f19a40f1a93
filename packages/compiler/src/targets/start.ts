// The modules of a program that does not run on Node.
import type { GeneratedProgram } from "@stormc/codegen";
import type { RuntimeTable } from "../library.ts";
import { countLines, locatedTraces, runnerName } from "../link.ts";
import { type Addresses, headOf, programModule, runtimeModule } from "../modules.ts";
import type { Target } from "../request.ts";
import { mapComment } from "../source-maps.ts";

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

export function programModules(
  program: GeneratedProgram,
  target: Target,
  table: RuntimeTable,
  addresses: Addresses,
): Map<string, string> {
  const { runner, statement } = startOf(program, target);
  // A page fetches the table of traces if it comes to need it. The other hosts may have no way to read a file.
  const reader = target === "browser" ? '$runtime.readText(new URL("traces.json", import.meta.url))' : undefined;
  // Deno would move the positions in its stacks by the map, and the table of traces would no longer fit them.
  const mapped = target !== "deno";
  const head = headOf(program, table, addresses);
  const main = `import { entry, script } from "./program.js";
import { ${runner} } from "./runtime.js";

${statement}
`;
  const names = [...program.freeNames, runner, "locateScript", ...(target === "browser" ? ["readText"] : [])];
  const files = new Map([
    ["main.js", main],
    ["program.js", programModule(program, head, reader) + (mapped ? mapComment("program.js") : "")],
    ["runtime.js", runtimeModule(table, names)],
  ]);
  if (reader) files.set("traces.json", locatedTraces(program));
  if (mapped) files.set("program.js.map", addresses.map(program, "program.js", countLines(head) + 1));
  return files;
}
