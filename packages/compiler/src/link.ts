import type { GeneratedProgram } from "@stormc/codegen";
import { type JsImport, withoutImports } from "./imports.ts";
import type { RuntimeTable } from "./library.ts";
import { moduleTexts } from "./link-modules.ts";
import { type Executable, scriptName } from "./load.ts";

export interface LinkedRuntime {
  readonly code: string;
  /** The names that the runtime provides, with what each is called inside `code`. The rest are JavaScript's. */
  readonly bindings: { readonly name: string; readonly local: string }[];
}

/** Picks the declarations that `names` reach. */
export function linkRuntime(table: RuntimeTable, names: readonly string[]): LinkedRuntime {
  const exported = new Map(table.exports);
  const bindings: LinkedRuntime["bindings"] = [];
  const reached = new Set<number>();
  for (const name of new Set(withoutImports(names))) {
    const index = exported.get(name);
    if (index !== undefined) {
      bindings.push({ name, local: table.declarations[index].name });
      reached.add(index);
    } else if (!(name in globalThis)) {
      throw new Error(`generated code uses '${name}', which the runtime does not export`);
    }
  }
  for (const index of reached) for (const needed of table.declarations[index].needs) reached.add(needed);
  const code = [...reached].sort((a, b) => a - b).map((index) => `${table.declarations[index].code}\n`);
  return { code: code.join(""), bindings };
}

/** The body of a function that gives the bindings as an object. */
export function runtimeBody({ code, bindings }: LinkedRuntime): string {
  return `${code}return { ${bindings.map(({ name, local }) => `${name}: ${local}`).join(", ")} };`;
}

/** Declares the bindings as constants, and keeps the runtime's other names in a scope of their own. */
export function runtimeConstants(runtime: LinkedRuntime): string {
  const names = runtime.bindings.map(({ name }) => name).join(", ");
  return `const { ${names} } = (function () {\n${runtimeBody(runtime)}\n})();`;
}

export function runnerName(program: GeneratedProgram): string {
  return program.blocking ? "runBlockingProgram" : "runProgram";
}

/** The function of the runtime that runs the program in a worker, if it needs one. */
export function supervisorName(program: GeneratedProgram): Executable["supervisor"] {
  return program.threaded ? "superviseThreads" : program.deepStack ? "runOnDeepStack" : undefined;
}

export function countLines(text: string): number {
  return text.split("\n").length - 1;
}

/** The table of traces for `locatedCode`. What follows the program is none of its functions. */
export function locatedTraces({ code, traces }: GeneratedProgram): string {
  return JSON.stringify({ ...traces, mappings: [...traces.mappings, countLines(code.trimEnd()) + 2, 0, -1] });
}

/**
 * A program that finds its own place in a module or a bundle, and leaves it in `$script`. Its code starts on the second
 * line. `reader` is an expression that gives the table of traces.
 */
export function locatedCode(
  program: GeneratedProgram,
  locateScript = "$runtime.locateScript",
  reader = JSON.stringify(locatedTraces(program)),
): string {
  const code = program.code.trimEnd();
  // The program may have an `Error` of its own.
  return `const $top = new globalThis.Error();
${code}
const $script = ${locateScript}($top, new globalThis.Error(), ${countLines(code) + 2}, () => ${reader});
`;
}

/** `new Function` puts this many lines above the body. */
const functionHeaderLines = 2;

/** What goes around a program that starts once its modules are loaded. It starts outside the Promise, as others do. */
function afterImporting(runner: string, imports: readonly JsImport[]): [before: string, after: string] {
  const names = imports.map(({ name }) => name).join(", ");
  const loading = `importModules(${JSON.stringify(imports).replace(/[\u2028\u2029]/g, escapeUnit)})`;
  const before = `($launch) => ${loading}.then(([${names}]) => process.nextTick(${runner}, (function () {`;
  return [before, "})(), $launch))"];
}

/** V8 counts these two as line ends, and positions in traces go by lines. */
function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16)}`;
}

/**
 * Joins a program and its runtime into one function body. Each has a scope of its own, so that neither can hide a
 * name from the other, and the runtime's exports are constants to V8. A large program's code is in its modules instead.
 */
export function linkExecutable(
  program: GeneratedProgram,
  table: RuntimeTable,
  imports: readonly JsImport[] = [],
): Executable<string> {
  const runner = runnerName(program);
  const { modules } = program;
  const loaders = [...(imports.length > 0 ? ["importModules"] : []), ...(modules.length > 0 ? ["ProgramModules"] : [])];
  const runtime = linkRuntime(table, [...program.freeNames, runner, ...loaders]);
  const shared = [...runtime.bindings, ...imports].map(({ name }) => name);
  const loading = `new ProgramModules($moduleText, { ${shared.join(", ")} }).load(${modules.length - 1})`;
  const code = modules.length > 0 ? `return ${loading}.${program.entry};` : `${program.code}\nreturn ${program.entry};`;
  const [before, after] =
    imports.length > 0 ? afterImporting(runner, imports) : [`${runner}.bind(null, (function () {`, "})())"];
  const head = `"use strict";
${runtimeConstants(runtime)}
return ${before}
`;
  return {
    body: `${head}${code}\n${after};\n//# sourceURL=${scriptName}`,
    lineOffset: functionHeaderLines + countLines(head),
    traces: JSON.stringify(program.traces),
    modules: modules.length > 0 ? moduleTexts(modules, new Set(shared), program.entry) : [],
    supervisor: supervisorName(program),
    deferredErrors: program.deferredErrors.length,
  };
}
