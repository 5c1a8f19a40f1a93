// The figures of threads and of reading files.
import { closeSync, openSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import { node, race, runOnce, scratch, storm, stormc, timeRow, withMemory, writeScratch } from "./bench-measure.mjs";

/** A contender whose program is in the cache. */
function compiled(name, source, expected) {
  const contender = { ...stormc("run", writeScratch(`${name}.bs`, source)), expected };
  runOnce(contender);
  return contender;
}

const megabytes = (result) => `${result.megabytes.toFixed(0)} MB`;

const crunching = (second) => `Nat crunch(Nat seed) {
    Nat state = seed;
    for (Nat i = 0; i < 1000000000; i++)
        state = (state ^ (state >> 13)) * 1103515245 + i;
    state;
}

void main() {
    Thread first;
    var a = spawn(first) crunch(1);
    var b = spawn(${second}) crunch(1);
    print((a.result == b.result).toS);
}
`;

function parallel(runs) {
  const one = compiled("one", crunching("first"), "true\n");
  const two = compiled("two", crunching("Thread()"), "true\n");
  const best = race({ one, two }, undefined, runs);
  return [timeRow("CPU work on one thread", best.one, "on two threads", best.two)];
}

const sleeping = `void nap() { sleep(1 s); }

void main() {
    Future<void>[] all;
    for (Nat i = 0; i < 100000; i++)
        all << spawn nap();
    for (future in all)
        future.result;
    print(all.count.toS);
}
`;

function sleepers() {
  return [
    ["100,000 sleeping user threads", megabytes(runOnce(withMemory(compiled("sleeping", sleeping, "100000\n"))))],
  ];
}

const calling = (count) => `thread Far;

class Counter on Far {
    Nat total;
    Nat add(Nat amount) { total += amount; }
}

void main() {
    Counter counter;
    for (Nat i = 0; i < ${count}; i++)
        counter.add(1);
    print(counter.total.toS);
}
`;

const switching = (count) => `Nat takeTurns() {
    for (Nat i = 0; i < ${count / 2}; i++)
        yield();
    ${count / 2};
}

void main() {
    var other = spawn takeTurns();
    print((takeTurns() + other.result).toS);
}
`;

/** The time of one step: that of a program with `count` of them, less that of one with none. */
function costRow(label, source, count, runs) {
  const [none, many] = [0, count].map((steps) => {
    const own = compiled(`steps${steps}`, source(steps), `${steps}\n`);
    return race({ own, storm: storm(join(scratch, `steps${steps}.bs`)) }, `${steps}\n`, runs);
  });
  const cost = (name) => ((many[name].milliseconds - none[name].milliseconds) * 1000) / count;
  const shown = (name) => `${cost(name).toPrecision(2 + (cost(name) >= 100))} µs`;
  if (!many.storm) return [label, shown("own")];
  return [label, shown("own"), "Storm", shown("storm"), (cost("own") / cost("storm")).toFixed(2)];
}

function switches(runs) {
  return [costRow("A switch of user threads", switching, 4_000_000, runs)];
}

function messages(runs) {
  // V8 goes on widening its young generation during the first half million, however little stays alive.
  const [few, many] = [1_000_000, 4_000_000].map((count) =>
    runOnce(withMemory(compiled("calls", calling(count), `${count}\n`))),
  );
  return [
    costRow("A call to another OS thread", calling, 100_000, runs),
    [
      "Peak memory, 4,000,000 calls",
      megabytes(many),
      "1,000,000 calls",
      megabytes(few),
      (many.megabytes / few.megabytes).toFixed(2),
    ],
  ];
}

const readingStorm = `use core:io;

void main() {
    Nat count = 0;
    for (line in parsePath(argv[0]).lines)
        if (line.any)
            count++;
    print(count.toS);
}
`;
const readingScript = `const input = require("node:fs").createReadStream(process.argv[2]);
let count = 0;
require("node:readline")
  .createInterface({ input, crlfDelay: Infinity })
  .on("line", (line) => line.length > 0 && count++)
  .on("close", () => console.log(count));
`;

function lines(runs) {
  const path = join(scratch, "lines.txt");
  const block = Buffer.from(Array.from({ length: 10_000 }, (_, at) => `${at} ${"word ".repeat(at % 20)}\n`).join(""));
  const blocks = Math.ceil(500e6 / block.length);
  const file = openSync(path, "w");
  for (let written = 0; written < blocks; written++) writeSync(file, block);
  closeSync(file);
  const contenders = {
    stormc: withMemory(stormc("run", writeScratch("reading.bs", readingStorm), "--", path)),
    js: node(writeScratch("reading.js", readingScript), path),
  };
  const best = race(contenders, `${blocks * 10_000}\n`, runs);
  rmSync(path);
  return [
    timeRow("The lines of a 500 MB file", best.stormc, "node:readline", best.js),
    ["The same, peak memory", megabytes(best.stormc)],
  ];
}

export const threadFigures = { parallel, sleepers, switches, messages, lines };
