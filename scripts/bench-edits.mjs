// A run after an edit, against one from an empty cache.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { BenchError, env, race, scratch, stormc, timeRow, withEmptyCache, writeScratch } from "./bench-measure.mjs";
import { group, groupsFor, mainSource, outputOf } from "./bench-sources.mjs";

/** `write` is given a new number before each edited run. */
function afterEdit(label, run, write, expected, runs) {
  let edits = 0;
  write(edits);
  const best = race({ cold: withEmptyCache(run), edited: { ...run, prepare: () => write(++edits) } }, expected, runs);
  return timeRow(label, best.edited, "an empty cache", best.cold);
}

/** From the saving of an edit to the output. */
async function watched({ command: [program, ...words] }, write, expected, runs) {
  const child = spawn(program, [...words, "--watch"], { env, stdio: ["ignore", "pipe", "ignore"] });
  const times = [];
  try {
    await once(child.stdout, "data");
    for (let edit = 1; edit <= 3 * runs; edit++) {
      await setTimeout(300);
      write(1000 + edit);
      const start = performance.now();
      const [output] = await once(child.stdout, "data");
      times.push(performance.now() - start);
      if (String(output) !== expected()) throw new BenchError("stormc run --watch printed the wrong output");
    }
  } finally {
    child.kill();
  }
  return { milliseconds: Math.min(...times) };
}

async function inOnePackage(runs) {
  const groups = groupsFor(10_000);
  const write = (salt) => {
    groups[1] = group(1, salt);
    writeScratch("edited.bs", [...groups.map(({ source }) => source), mainSource(groups)].join("\n"));
  };
  const run = stormc("run", join(scratch, "edited.bs"));
  const expected = () => outputOf(groups);
  const rows = [afterEdit("An edit in 10,000 lines", run, write, expected, runs)];
  const { cold } = race({ cold: withEmptyCache(run) }, expected, runs);
  return [...rows, timeRow("The same with --watch", await watched(run, write, expected, runs), "an empty cache", cold)];
}

function inManyPackages(runs) {
  const groups = groupsFor(20_000);
  const writePackage = ({ name, source }) => writeScratch(join("project", name, "units.bs"), source);
  groups.forEach(writePackage);
  const main = writeScratch(
    join("project", "main.bs"),
    mainSource(groups, (name) => `project:${name}:${name}`),
  );
  const write = (salt) => {
    groups[1] = group(1, salt);
    writePackage(groups[1]);
  };
  return afterEdit(
    `An edit in ${groups.length} packages`,
    stormc("run", dirname(main)),
    write,
    () => outputOf(groups),
    runs,
  );
}

function inGateway(runs) {
  const folder = join(scratch, "gateway");
  cpSync(fileURLToPath(new URL("../examples/gateway", import.meta.url)), folder, { recursive: true });
  const path = join(folder, "gateway.bs");
  const original = readFileSync(path, "utf8");
  let printed;
  const write = (salt) => {
    printed = `${salt}\n`;
    writeFileSync(path, original.replace("void main() {", `$& if (argv.empty) { print("${salt}"); return; }`));
  };
  return afterEdit("An edit in the gateway's main", stormc("run", folder), write, () => printed, runs);
}

export const editFigures = {
  edit: async (runs) => [...(await inOnePackage(runs)), inManyPackages(runs), inGateway(runs)],
};
