// Runs a generated program in every way that stormc can, and compares each with what the evaluator says.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Verifier } from "../../../../codegen/test/verifier/verifier.mjs";
import { sourceParts } from "../model/source.mjs";
import { runProcess } from "./installation.mjs";
import { TopLoop } from "./top-loop.mjs";

export const MODES = ["optimised", "unoptimised", "built", "parallel", "top-loop"];

export function firstDifference(expected, actual, parts) {
  const part = parts.find((name) => expected[name] !== actual[name]);
  if (!part) return undefined;
  const [left, right] = [expected, actual].map((result) => String(result[part]).split("\n"));
  let line = 0;
  while (left[line] === right[line]) line++;
  return `${part}, line ${line + 1}:\n  expected ${left[line]}\n  but got  ${right[line]}`;
}

export class Examiner {
  /** `storm` is the command of the real Storm, for the mode of that name. `verify` has each pass checked. */
  constructor(installation, { storm, verify = true } = {}) {
    const path = join(installation.scratch, "random.bs");
    const observer = () => (verify ? new Verifier() : undefined);
    this.path = path;
    this.topLoop = new TopLoop(installation);
    this.runners = {
      // Modules so small that most calls go from one to another.
      optimised: () => installation.run(path, { observer: observer(), moduleSize: 3 }),
      unoptimised: () => installation.run(path, { optimize: false, observer: observer() }),
      built: () => installation.runBuilt(path),
      parallel: () => installation.run(path, { parallel: true }),
      "top-loop": (program) => this.topLoop.run(program),
      storm() {
        const result = runProcess(storm, [path], {}, 10_000);
        // An error in a body is an exception there, which the program may have caught.
        const [rejection] = /^@.* error:.*/im.exec(`${result.output}${result.errors}`) ?? [];
        return rejection ? { rejection } : result;
      },
    };
  }

  /** Gives nothing if all is well, or else the `mode` and the `kind` of the first problem, with its `details`. */
  async findProblem(program, modes = MODES) {
    const { uses, definitions } = sourceParts(program);
    let first;
    for (const mode of modes) {
      // There, such a thread goes on between the inputs.
      if (mode === "top-loop" && program.expected.leavesThreads) continue;
      // A build would compile every public function a second time, for JavaScript to import.
      writeFileSync(this.path, `${[...uses, mode === "built" ? "package:" : "", ...definitions].join("\n")}\n`);
      const result = await this.runners[mode](program);
      if (result.rejection) return { mode, kind: "is rejected", details: result.rejection };
      if (result.fault) return { mode, kind: "fails", details: result.fault };
      const wrong = firstDifference(program.expected, result, ["output", "exitCode"]);
      if (wrong)
        return {
          mode,
          kind: result.exitCode === program.expected.exitCode ? "is wrong" : "ends wrongly",
          details: `${wrong}\n${result.errors}`,
        };
      if (!/optimised|parallel/.test(mode)) continue;
      // The evaluator knows nothing of traces, but no pass may change one.
      first ??= result;
      const changed = firstDifference(first, result, ["errors"]);
      if (changed) return { mode, kind: "has another trace", details: changed };
    }
    return undefined;
  }

  close() {
    this.topLoop.close();
  }
}
