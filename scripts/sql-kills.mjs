// Kills a program that writes to SQLite and migrates it, at random moments, and checks the file after each.
// Usage: node scripts/sql-kills.mjs [KILLS]
import { deepStrictEqual, ok } from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const { DatabaseSync } = createRequire(import.meta.url)("@photostructure/sqlite");
const [launcher, writer] = ["../bin/stormc.cjs", "../test-fixtures/sql/writer.bs"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);
const kills = Number(process.argv[2] ?? 100);
if (!Number.isInteger(kills) || kills < 1) throw new Error(`'${process.argv[2]}' is not a number of kills.`);

const folder = mkdtempSync(join(tmpdir(), "stormc-kills-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const file = join(folder, "killed.db");

/** Gives the last transaction that the writer saw committed. */
async function runAndKill() {
  const env = { ...process.env, STORMC_CACHE: join(folder, "cache") };
  const words = [launcher, "run", writer, "--", `sqlite:${file}`];
  const child = spawn(process.execPath, words, { env, stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(child, "close");
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  await Promise.race([once(child.stdout, "data"), closed]);
  await setTimeout(Math.random() * 200);
  child.kill("SIGKILL");
  deepStrictEqual(await closed, [null, "SIGKILL"], "the writer ended by itself");
  return Number(output.split("\n").at(-2));
}

/** Tells which of the two declarations the file matches. */
function check(committed) {
  const database = new DatabaseSync(file, { returnArrays: true });
  const rows = (sql) => database.prepare(sql).all();
  deepStrictEqual(rows("PRAGMA integrity_check"), [["ok"]]);
  const [[turns]] = rows("SELECT turns FROM total");
  ok(turns === committed || turns === committed + 1, `${committed} transactions were committed, but ${turns} are kept`);
  deepStrictEqual(rows("SELECT COUNT(*), COUNT(DISTINCT turn), MAX(turn) FROM entry"), [[10 * turns, turns, turns]]);

  const objects = rows("SELECT name, sql LIKE '%extra%' FROM sqlite_master WHERE sql IS NOT NULL ORDER BY name");
  const wide = objects.length > 2;
  deepStrictEqual(objects.join(" "), wide ? "entry,1 entry_extra,1 total,1" : "entry,0 total,0");
  database.close();
  return wide;
}

let [committed, interrupted, wide] = [0, 0, 0];
for (let kill = 0; kill < kills; kill++) {
  committed = await runAndKill();
  interrupted += Number(existsSync(`${file}-journal`));
  wide += Number(check(committed));
}
console.log(`${kills} kills, ${interrupted} of them in the middle of a write and ${wide} between two migrations.`);
console.log(`All ${committed} committed transactions are whole, and no migration was left half done.`);
