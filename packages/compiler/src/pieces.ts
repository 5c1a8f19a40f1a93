import type { GeneratedProgram } from "@stormc/codegen";
import type { RuntimeTable } from "./library.ts";
import { linkRuntime, runtimeConstants } from "./link.ts";

const SETTINGS = "pieceSettings";

/**
 * Gives a program the script for its pool's workers. That is a text inside the program, so that it goes wherever the
 * program does: into the cache, a build, a bundle, or to a cluster.
 */
export function withPieceScript(
  program: GeneratedProgram,
  table: RuntimeTable,
  threads: number | undefined,
): GeneratedProgram {
  const { pieces } = program;
  if (!pieces) return program;
  // A piece may hold a loop that could spread, and does not on a worker.
  const names = pieces.freeNames.filter((name) => name !== SETTINGS);
  const runtime = linkRuntime(table, [...names, "PieceProgram"]);
  const script = `(function () {
"use strict";
${runtimeConstants(runtime)}
return new PieceProgram(...(function () {
${pieces.code}
return [${pieces.runner}, ${pieces.shapes}];
})());
})()`;
  return {
    ...program,
    code: `${program.code}\nconst ${SETTINGS} = ${JSON.stringify({ script, threads })};\n`,
    freeNames: program.freeNames.filter((name) => name !== SETTINGS),
  };
}
