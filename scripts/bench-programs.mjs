// The table of benchmarks: stormc against each program's JavaScript twin, and against Storm.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  node,
  race,
  runOnce,
  scratch,
  startTable,
  storm,
  stormc,
  stormPath,
  withMemory,
  writeScratch,
} from "./bench-measure.mjs";

const folder = fileURLToPath(new URL("../test-fixtures/benchmarks", import.meta.url));

function programsIn(subfolder) {
  const files = readdirSync(join(folder, subfolder)).filter((file) => file.endsWith(".bs"));
  return new Map(files.sort().map((file) => [basename(file, ".bs"), join(folder, subfolder, basename(file, ".bs"))]));
}

/** Each suite has a table. It gives the path of each program by its name, without an extension. */
export const suites = { programs: programsIn("."), everyday: programsIn("everyday"), fields: programsIn("fields") };

function measure(stem, expected, runs) {
  const contenders = {
    stormc: withMemory(stormc("run", `${stem}.bs`)),
    js: withMemory(node(`${stem}.js`)),
    storm: storm(`${stem}.bs`),
  };
  // Fills the cache, so that even a single run leaves compiling out.
  runOnce(contenders.stormc, expected);
  return race(contenders, expected, runs);
}

function measureStartUp(runs) {
  writeScratch("ready.bs", 'void main() { print("ready"); }\n');
  writeScratch("ready.js", 'require("node:fs").writeSync(1, "ready\\n");\n');
  return measure(join(scratch, "ready"), "ready\n", runs);
}

function mapContenders(results, change) {
  return Object.fromEntries(Object.entries(results).map(([name, result]) => [name, change(result, name)]));
}

function geometricMeans(rows) {
  const mean = (name, unit) => Math.exp(rows.reduce((sum, row) => sum + Math.log(row[name][unit]), 0) / rows.length);
  return mapContenders(rows[0], (_, name) => ({
    milliseconds: mean(name, "milliseconds"),
    megabytes: mean(name, "megabytes"),
  }));
}

const figure = (name, unit) => (row) => row[name][unit].toFixed(0);
const ratio = (name, unit) => (row) => (row.stormc[unit] / row[name][unit]).toFixed(2);
const columns = [
  ["stormc ms", figure("stormc", "milliseconds")],
  ["JS ms", figure("js", "milliseconds")],
  stormPath && ["Storm ms", figure("storm", "milliseconds")],
  ["stormc / JS", ratio("js", "milliseconds")],
  stormPath && ["stormc / Storm", ratio("storm", "milliseconds")],
  ["stormc MB", figure("stormc", "megabytes")],
  ["JS MB", figure("js", "megabytes")],
  ["Memory ratio", ratio("js", "megabytes")],
].filter(Boolean);

/** Prints the table, and gives its rows as `[label, results]`, without the start-up. */
export function benchPrograms(programs, runs) {
  const printRow = startTable(["Program", ...columns.map(([title]) => title)], 14);
  const show = (label, row) => {
    printRow([label, ...columns.map(([, cell]) => cell(row))]);
    return [label, row];
  };
  const [, startUp] = show("start-up", measureStartUp(3 * runs));
  const rows = programs.map(([name, stem]) => {
    const whole = measure(stem, readFileSync(`${stem}.out`, "utf8"), runs);
    const lessStartUp = ({ milliseconds, megabytes }, contender) => ({
      milliseconds: Math.max(1, milliseconds - startUp[contender].milliseconds),
      megabytes,
    });
    return show(name, mapContenders(whole, lessStartUp));
  });
  return [...rows, show("geometric mean", geometricMeans(rows.map(([, row]) => row)))];
}
