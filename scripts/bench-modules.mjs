// What a large program pays for being cut into modules, and what it gains.
import { dirname, join } from "node:path";
import { race, runOnce, stormc, timeRow, writeScratch } from "./bench-measure.mjs";
import { groupsFor, mainSource } from "./bench-sources.mjs";

const usage = "Usage: large WORD\n";

function start(runs) {
  const groups = groupsFor(100_000);
  for (const { name, source } of groups) writeScratch(join("large", name, "units.bs"), source);
  const main = mainSource(groups, (name) => `large:${name}:${name}`).replace(
    "void main() {",
    `$& if (argv.empty) { print("${usage.trim()}"); return; }`,
  );
  const contenders = {
    large: stormc("run", dirname(writeScratch(join("large", "main.bs"), main))),
    hello: stormc("run", writeScratch("usage.bs", `void main() { print("${usage.trim()}"); }\n`)),
  };
  for (const contender of Object.values(contenders)) runOnce(contender, usage);
  const best = race(contenders, usage, 3 * runs);
  return timeRow("Usage of 100,000 lines, cached", best.large, "hello world", best.hello);
}

/** `mix` is too long for stormc to inline. The other code comes between it and the loop that calls it. */
function calls(runs) {
  const groups = groupsFor(30_000);
  const turns = Array.from({ length: 40 }, (_, at) => `if (x == ${at + 2}) return seed * ${at + 3};`).join("\n");
  const source = (between) => `${groups.map((each) => each.source).join("\n")}
Nat mix(Nat seed, Nat x) { if (x < 2) return seed * 31 + x; ${turns} seed; }
Nat sum() { Nat seed; for (Nat i = 0; i < 500000000; i++) seed = mix(seed, i & 1); seed; }
void main() {
    if (argv.any) { Nat seed = mix(1, argv.count); ${between} print(seed.toS); }
    print(sum().toS);
}`;
  const between = groups.map(({ name }) => `seed = ${name}(seed);`).join(" ");
  const contenders = {
    apart: stormc("run", writeScratch("apart.bs", source(between))),
    together: stormc("run", writeScratch("together.bs", source(""))),
  };
  let seed = 0;
  for (let i = 0; i < 500_000_000; i++) seed = (Math.imul(seed, 31) + (i & 1)) | 0;
  const expected = `${seed >>> 0}\n`;
  for (const contender of Object.values(contenders)) runOnce(contender, expected);
  const best = race(contenders, expected, runs);
  return timeRow("Calls into another module", best.apart, "within one", best.together);
}

export const moduleFigures = { modules: (runs) => [start(runs), calls(runs)] };
