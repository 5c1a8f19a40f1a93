// Measures stormc against tuned JavaScript, and against Storm where there is one, and prints Markdown tables.
import { existsSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { drawChart } from "./bench-chart.mjs";
import { benchFigures, figureNames } from "./bench-figures.mjs";
import { BenchError, stormPath } from "./bench-measure.mjs";
import { benchPrograms, programNames } from "./bench-programs.mjs";

const usage = `Usage: npm run bench -- [NAME...] [--runs N] [--chart FILE]
  NAME          what to measure; everything if there is none
                'programs', or any of: ${programNames.join(" ")}
                'figures', or any of: ${figureNames.join(" ")}
  --runs N      take the best of N runs, or of 3N for start-up (3)
  --chart FILE  draw the programs' times as an SVG file
Storm takes part if the variable STORM names it, or if 'storm' is on the PATH.`;

function readOptions() {
  try {
    const options = { runs: { type: "string", default: "3" }, chart: { type: "string" } };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const known = ["programs", "figures", ...programNames, ...figureNames];
    const unknown = positionals.find((name) => !known.includes(name));
    if (unknown !== undefined) throw new Error(`There is no benchmark called '${unknown}'.`);
    if (!/^[1-9]\d*$/.test(values.runs)) throw new Error(`--runs takes a number from 1 up, not '${values.runs}'.`);

    const chosen = (all, names) =>
      positionals.length === 0 || positionals.includes(all)
        ? names
        : names.filter((name) => positionals.includes(name));
    const programs = chosen("programs", programNames);
    const { chart } = values;
    if (chart && programs.length === 0) throw new Error("--chart needs at least one program.");
    if (chart && !existsSync(dirname(chart))) throw new Error(`--chart: there is no folder '${dirname(chart)}'.`);
    return { programs, figures: chosen("figures", figureNames), runs: Number(values.runs), chart };
  } catch (error) {
    console.error(`${error.message}\n\n${usage}`);
    process.exit(2);
  }
}

const { programs, figures, runs, chart } = readOptions();
const machine = `${process.platform} ${process.arch}, ${cpus().length} × ${cpus()[0]?.model.trim() ?? "unknown processor"}`;
console.log(`Node ${process.versions.node} on ${machine}. Best of ${runs}.`);
if (!stormPath) console.log("Storm was not found. Set STORM to its path to include it.");

try {
  if (programs.length > 0) {
    const rows = benchPrograms(programs, runs);
    console.log("\nEach program's time is less the start-up in its column. MB is the peak resident memory.");
    if (chart) writeFileSync(chart, drawChart(rows));
  }
  if (figures.length > 0) benchFigures(figures, runs);
} catch (error) {
  if (!(error instanceof BenchError)) throw error;
  console.error(`\n${error.message}`);
  process.exitCode = 1;
}
