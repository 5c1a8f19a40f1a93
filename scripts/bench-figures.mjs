// The figures other than running speed. Times are of whole processes, with nothing subtracted.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { clusterFigures } from "./bench-cluster.mjs";
import { editFigures } from "./bench-edits.mjs";
import { exportFigures } from "./bench-exports.mjs";
import { httpFigures } from "./bench-http.mjs";
import { jsonFigures } from "./bench-json.mjs";
import {
  node,
  race,
  runOnce,
  scratch,
  startTable,
  storm,
  stormc,
  timeRow,
  withEmptyCache,
  withMemory,
  writeScratch,
} from "./bench-measure.mjs";
import { moduleFigures } from "./bench-modules.mjs";
import { parallelFigures } from "./bench-parallel.mjs";
import { groupsFor, mainSource, outputOf } from "./bench-sources.mjs";
import { sqlFigures } from "./bench-sql.mjs";
import { threadFigures } from "./bench-threads.mjs";
import { topLoopFigures } from "./bench-top-loop.mjs";
import { webFigures } from "./bench-web.mjs";

const greeting = "Hello, world!\n";
const helloPath = () => writeScratch("hello.bs", 'void main() { print("Hello, world!"); }\n');

function hello(runs) {
  const path = helloPath();
  const empty = node(writeScratch("empty.js", ""));
  // The cold run fills the cache for the warm one.
  const contenders = { cold: withEmptyCache(stormc("run", path)), warm: stormc("run", path), storm: storm(path) };
  const best = race({ ...contenders, empty: { ...empty, expected: "" } }, greeting, 3 * runs);
  return [
    timeRow("Hello world, warm cache", best.warm, "an empty Node script", best.empty),
    timeRow("Hello world, empty cache", best.cold, "Storm", best.storm),
  ];
}

function compile(runs) {
  const [small, large] = [10_000, 100_000].map((lines) => {
    const groups = groupsFor(lines);
    const path = writeScratch(
      `lines${lines}.bs`,
      [...groups.map(({ source }) => source), mainSource(groups)].join("\n"),
    );
    const contenders = {
      stormc: withEmptyCache(withMemory(stormc("run", path))),
      storm: lines === 10_000 && storm(path),
    };
    return race(contenders, outputOf(groups), runs);
  });
  return [
    timeRow("10,000 lines, empty cache", small.stormc, "Storm", small.storm),
    timeRow("100,000 lines, empty cache", large.stormc, "10,000 lines", small.stormc),
    ["100,000 lines, peak memory", `${large.stormc.megabytes.toFixed(0)} MB`],
  ];
}

const printingStorm = `void main() {
    for (Nat i = 0; i < 1000000; i++)
        print("line \${i}");
}
`;
const printingScript = `const { writeSync } = require("node:fs");
let pending = "";
function flush() {
  const bytes = Buffer.from(pending);
  pending = "";
  for (let offset = 0; offset < bytes.length; ) {
    try {
      offset += writeSync(1, bytes, offset);
    } catch (error) {
      if (error.code !== "EAGAIN") throw error;
    }
  }
}
for (let i = 0; i < 1000000; i++) {
  pending += "line " + i + "\\n";
  if (pending.length >= 65536) flush();
}
flush();
`;

function print(runs) {
  const expected = Array.from({ length: 1_000_000 }, (_, i) => `line ${i}\n`).join("");
  const contenders = {
    stormc: stormc("run", writeScratch("printing.bs", printingStorm)),
    js: node(writeScratch("printing.js", printingScript)),
  };
  runOnce(contenders.stormc, expected);
  const best = race(contenders, expected, runs);
  return [timeRow("A million lines into a pipe", best.stormc, "buffered fs.writeSync", best.js)];
}

function size() {
  const folder = join(scratch, "built");
  runOnce(stormc("build", helloPath(), "-o", folder), "");
  runOnce(node(join(folder, "main.js")), greeting);
  const bytes = readdirSync(folder).reduce((sum, file) => sum + statSync(join(folder, file)).size, 0);
  return [["A built hello world, all files", `${(bytes / 1000).toFixed(1)} kB`]];
}

const figures = {
  hello,
  compile,
  ...editFigures,
  ...moduleFigures,
  ...topLoopFigures,
  print,
  size,
  ...threadFigures,
  ...parallelFigures,
  ...jsonFigures,
  ...httpFigures,
  ...exportFigures,
  ...sqlFigures,
  ...clusterFigures,
  ...webFigures,
};

export const figureNames = Object.keys(figures);

export async function benchFigures(names, runs) {
  const printRow = startTable(["Figure", "stormc", "Compared with".padStart(21), "Which takes", "Ratio"], 30);
  for (const name of names) (await figures[name](runs)).forEach(printRow);
}
