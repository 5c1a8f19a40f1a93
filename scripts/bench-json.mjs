// Reading and writing 50 MB of JSON, against JSON.parse and JSON.stringify. Each side times its own calls.
import { rmSync } from "node:fs";
import { node, outputOf, stormc, timeRow, writeScratch } from "./bench-measure.mjs";

const SIZE = 50e6;

let seed = 1;
function below(limit) {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return Math.floor((seed / 2 ** 32) * limit);
}

const fraction = () => (below(2 ** 26) * 2 ** 26 + below(2 ** 26)) / 2 ** 52;
const phrase = (words, count) => Array.from({ length: count }, () => words[below(words.length)]).join(" ");
const PLAIN = ["storm", "over", "the", "harbour", "at", "midnight", "seventeen", "boats", "waited"];
const ESCAPED = [...PLAIN, '"quoted"', "line\n", "C:\\path", "\ttab"];
const FOREIGN = ["åskväder", "över", "буря", "в", "гавани", "嵐の夜", "港", "🌩️", "storm"];

const items = {
  records: (id) => ({
    id,
    name: phrase(PLAIN, 2),
    active: below(2) === 0,
    price: below(100_000) / 100,
    tags: Array.from({ length: below(4) }, () => phrase(PLAIN, 1)),
    address: { street: phrase(PLAIN, 3), zip: below(100_000), floor: null },
    ...(below(4) === 0 && { note: phrase(PLAIN, 8) }),
  }),
  numbers: () => [below(1000), -below(2 ** 31), below(1e6) / 1000, fraction() * 360, fraction() * 1e-9],
  "long strings": () => phrase(PLAIN, 20 + below(400)),
  "escaped strings": () => phrase(ESCAPED, 2 + below(40)),
  "non-ASCII": (id) => ({ id, title: phrase(FOREIGN, 2), text: phrase(FOREIGN, 2 + below(30)) }),
};

function documentOf(item) {
  const parts = [];
  for (let size = 0; size < SIZE; size += Buffer.byteLength(parts.at(-1)) + 1) {
    parts.push(JSON.stringify(item(parts.length)));
  }
  return `[${parts.join(",")}]`;
}

// Both print the number of items, and then microseconds to parse and to write. A search makes each text flat.
const timingStorm = `use core:io;
use json;

void main() {
    Str text = parsePath(argv[0]).readAllText;
    Bool odd = text.contains("\\0");
    Moment start;
    JsonValue document = parseJson(text);
    Moment parsed;
    odd |= document.toS(0).contains("\\0");
    Moment written;
    if (!odd)
        print("\${document.count} \${(parsed - start).inUs} \${(written - parsed).inUs}");
}
`;
const timingScript = `const text = require("node:fs").readFileSync(process.argv[2], "utf8");
let odd = text.includes("\\0");
const start = performance.now();
const document = JSON.parse(text);
const parsed = performance.now();
odd ||= JSON.stringify(document).includes("\\0");
const written = performance.now();
if (!odd) console.log(document.length, (parsed - start) * 1000, (written - parsed) * 1000);
`;

function bestTimes(contenders, count, runs) {
  const best = contenders.map(() => [Infinity, Infinity]);
  for (let run = 0; run < runs; run++) {
    for (const [at, contender] of contenders.entries()) {
      const [, ...times] = outputOf(contender, new RegExp(`^${count} [\\d.]+ [\\d.]+\\s*$`)).split(" ");
      best[at] = times.map((time, step) => Math.min(time / 1000, best[at][step]));
    }
  }
  return best.map((times) => times.map((milliseconds) => ({ milliseconds })));
}

function json(runs) {
  const [program, script] = [writeScratch("timing.bs", timingStorm), writeScratch("timing.js", timingScript)];
  return Object.entries(items).flatMap(([name, item]) => {
    const text = documentOf(item);
    const path = writeScratch("document.json", text);
    const contenders = [stormc("run", program, "--", path), node(script, path)];
    const [own, engine] = bestTimes(contenders, JSON.parse(text).length, runs);
    rmSync(path);
    return [
      timeRow(`JSON, 50 MB: ${name}`, own[0], "JSON.parse", engine[0]),
      timeRow("The same, written", own[1], "JSON.stringify", engine[1]),
    ];
  });
}

export const jsonFigures = { json };
