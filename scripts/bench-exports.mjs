// The cost of calling an exported function from JavaScript.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { BenchError, runOnce, scratch, stormc, writeScratch } from "./bench-measure.mjs";

const calls = 200_000_000;

// Each result feeds the next call, so none can be left out. The loop is warm before it is timed.
const caller = (module) => `import { step } from "${module}";
function repeat(count) {
  let state = 1;
  for (let i = 0; i < count; i++) state = step(state);
  return state;
}
for (let i = 0; i < 1000; i++) repeat(10000);
const start = performance.now();
const state = repeat(${calls});
console.log(JSON.stringify({ state, nanoseconds: ((performance.now() - start) * 1e6) / ${calls} }));
`;

function exported(runs) {
  const source = writeScratch("stepping.bs", "Int step(Int x) { x * 31 + 7; }\n");
  runOnce(stormc("build", source, "-o", join(scratch, "stepping")), "");
  writeScratch("stepping.mjs", "export function step(x) {\n  return (Math.imul(x, 31) + 7) | 0;\n}\n");
  const scripts = ["./stepping/index.js", "./stepping.mjs"].map((path, at) =>
    writeScratch(`caller${at}.mjs`, caller(path)),
  );
  const best = [Infinity, Infinity];
  for (let run = 0; run < runs; run++) {
    const results = scripts.map((script) => JSON.parse(execFileSync(process.execPath, [script], { encoding: "utf8" })));
    if (results[0].state !== results[1].state) throw new BenchError("The exported function gave the wrong result.");
    for (const [at, { nanoseconds }] of results.entries()) best[at] = Math.min(best[at], nanoseconds);
  }
  const [own, plain] = best.map((time) => `${time.toFixed(2)} ns`);
  return [["Calling an exported Int f(Int)", own, "a JavaScript function", plain, (best[0] / best[1]).toFixed(2)]];
}

export const exportFigures = { exported };
