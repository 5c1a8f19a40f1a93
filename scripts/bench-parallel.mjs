// The figures of `use parallel;` and --parallel.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { race, runOnce, stormc, timeRow } from "./bench-measure.mjs";
import { suites } from "./bench-programs.mjs";

const folder = fileURLToPath(new URL("../test-fixtures/benchmarks", import.meta.url));

/** Fills the cache first. */
function warmRace(contenders, stem, runs) {
  const expected = readFileSync(`${stem}.out`, "utf8");
  for (const contender of Object.values(contenders)) runOnce(contender, expected);
  return race(contenders, expected, runs);
}

function spreading(runs) {
  return ["primes", "image", "halves"].flatMap((name) => {
    const stem = join(folder, "parallel", name);
    const contenders = {
      serial: stormc("run", `${stem}.bs`),
      "--parallel": stormc("run", `${stem}.bs`, "--parallel"),
      "use parallel": stormc("run", `${stem}-library.bs`),
    };
    const { serial, ...spread } = warmRace(contenders, stem, runs);
    return Object.entries(spread).map(([how, result]) => timeRow(`${name}, serial`, serial, how, result));
  });
}

/** Every program of the main table, which mostly has nothing to gain. */
function unspread(runs) {
  return [...suites.programs.keys()].map((name) => {
    const stem = join(folder, name);
    const best = warmRace(
      { plain: stormc("run", `${stem}.bs`), flagged: stormc("run", `${stem}.bs`, "--parallel") },
      stem,
      runs,
    );
    return timeRow(`${name} with --parallel`, best.flagged, "without", best.plain);
  });
}

export const parallelFigures = { spreading, unspread };
