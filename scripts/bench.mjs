// Measures stormc against tuned JavaScript, and against Storm where there is one, and prints Markdown tables.
import { existsSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { drawChart } from "./bench-chart.mjs";
import { benchFigures, figureNames } from "./bench-figures.mjs";
import { BenchError, stormPath } from "./bench-measure.mjs";
import { benchPrograms, suites } from "./bench-programs.mjs";

const namesIn = (suite) => [...suites[suite].keys()];

const usage = `Usage: npm run bench -- [NAME...] [--runs N] [--chart FILE]
  NAME          what to measure; everything if there is none
${Object.keys(suites)
  .map((suite) => `                '${suite}', or any of: ${namesIn(suite).join(" ")}`)
  .join("\n")}
                'figures', or any of: ${figureNames.join(" ")}
  --runs N      take the best of N runs, or of 3N for start-up (3)
  --chart FILE  draw the times of the first table as an SVG file
Storm takes part if the variable STORM names it, or if 'storm' is on the PATH.`;

function readOptions() {
  try {
    const options = { runs: { type: "string", default: "3" }, chart: { type: "string" } };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const known = [...Object.keys(suites).flatMap((suite) => [suite, ...namesIn(suite)]), "figures", ...figureNames];
    const unknown = positionals.find((name) => !known.includes(name));
    if (unknown !== undefined) throw new Error(`There is no benchmark called '${unknown}'.`);
    if (!/^[1-9]\d*$/.test(values.runs)) throw new Error(`--runs takes a number from 1 up, not '${values.runs}'.`);

    const chosen = (all, names) =>
      positionals.length === 0 || positionals.includes(all)
        ? names
        : names.filter((name) => positionals.includes(name));
    const tables = Object.entries(suites)
      .map(([suite, paths]) => chosen(suite, namesIn(suite)).map((name) => [name, paths.get(name)]))
      .filter((programs) => programs.length > 0);
    const { chart } = values;
    if (chart && tables.length === 0) throw new Error("--chart needs at least one program.");
    if (chart && !existsSync(dirname(chart))) throw new Error(`--chart: there is no folder '${dirname(chart)}'.`);
    return { tables, figures: chosen("figures", figureNames), runs: Number(values.runs), chart };
  } catch (error) {
    console.error(`${error.message}\n\n${usage}`);
    process.exit(2);
  }
}

const { tables, figures, runs, chart } = readOptions();
const machine = `${process.platform} ${process.arch}, ${cpus().length} × ${cpus()[0]?.model.trim() ?? "unknown processor"}`;
console.log(`Node ${process.versions.node} on ${machine}. Best of ${runs}.`);
if (!stormPath) console.log("Storm was not found. Set STORM to its path to include it.");

try {
  for (const programs of tables) {
    const rows = benchPrograms(programs, runs);
    console.log("\nEach program's time is less the start-up in its column. MB is the peak resident memory.");
    if (chart && programs === tables[0]) writeFileSync(chart, drawChart(rows));
  }
  if (figures.length > 0) await benchFigures(figures, runs);
} catch (error) {
  if (!(error instanceof BenchError)) throw error;
  console.error(`\n${error.message}`);
  process.exitCode = 1;
}
