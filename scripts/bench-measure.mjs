// Starts the contenders, times them and checks what they print.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export class BenchError extends Error {}

export const scratch = mkdtempSync(join(tmpdir(), "stormc-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const launcher = fileURLToPath(new URL("../bin/stormc.cjs", import.meta.url));
const cache = join(scratch, "cache");
const peakFile = join(scratch, "peak");
// Extra certificates add tens of milliseconds to every start of Node.
export const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, STORMC_CACHE: cache };

export function writeScratch(name, text) {
  const path = join(scratch, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

// On Linux, maxRSS starts from the parent's size, so the process's own high-water mark is taken where there is one.
const peakReporter = writeScratch(
  "peak.cjs",
  `process.on("exit", () => {
  const fs = require("node:fs");
  const status = fs.existsSync("/proc/self/status") ? fs.readFileSync("/proc/self/status", "latin1") : "";
  fs.writeFileSync(${JSON.stringify(peakFile)}, status.match(/VmHWM:\\s*(\\d+)/)?.[1] ?? String(process.resourceUsage().maxRSS));
});`,
);

function findStorm() {
  const file = process.platform === "win32" ? "storm.exe" : "storm";
  const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, file));
  return process.env.STORM || candidates.find((path) => existsSync(path));
}

export const stormPath = findStorm();

// A contender has a `command`. It may have a `prepare` step, which is not timed, and an `expected` output of its own.
export const node = (...words) => ({ command: [process.execPath, ...words] });
export const stormc = (...words) => node(launcher, ...words);
export const storm = (path) => stormPath && { command: [stormPath, path] };

export function withMemory({ command: [program, ...words], ...rest }) {
  return { ...rest, command: [program, "--require", peakReporter, ...words] };
}

export function withEmptyCache(contender) {
  return { ...contender, prepare: () => rmSync(cache, { recursive: true, force: true }) };
}

/** Gives the wall time, and the peak memory if the contender reports it. The output is a text, or gives one. */
export function runOnce(contender, usualOutput) {
  const { command, prepare, expected = usualOutput } = contender;
  prepare?.();
  rmSync(peakFile, { force: true });
  const start = performance.now();
  const result = spawnSync(command[0], command.slice(1), { env, maxBuffer: 2 ** 28, timeout: 600_000 });
  const milliseconds = performance.now() - start;

  const failure = (what) => new BenchError(`${command.join(" ")} ${what}\n${result.stderr ?? ""}`.trimEnd());
  if (result.error) throw failure(`could not be run: ${result.error.message}`);
  if (result.status !== 0) throw failure(`ended with ${result.signal ?? `code ${result.status}`}`);
  const lines = (text) => text.toString().replaceAll("\r\n", "\n");
  const wanted = typeof expected === "function" ? expected() : expected;
  if (lines(result.stdout) !== lines(wanted)) throw failure("printed the wrong output");
  const megabytes = existsSync(peakFile) ? Number(readFileSync(peakFile, "utf8")) / 1024 : undefined;
  return { milliseconds, megabytes };
}

/** The best run of each contender, by name. They take turns, so that noise hits all alike. */
export function race(contenders, expected, runs) {
  const best = {};
  for (let run = 0; run < runs; run++) {
    for (const [name, contender] of Object.entries(contenders)) {
      const result = contender && runOnce(contender, expected);
      if (result && !(best[name]?.milliseconds < result.milliseconds)) best[name] = result;
    }
  }
  return best;
}

/** Prints a Markdown table's head, and gives a function that prints a row as soon as it is measured. */
export function startTable(titles, firstWidth) {
  const widths = titles.map((title, column) => (column === 0 ? firstWidth : Math.max(title.length, 9)));
  const printRow = (cells) => {
    const padded = widths.map((width, column) => (cells[column] ?? "")[column === 0 ? "padEnd" : "padStart"](width));
    console.log(`| ${padded.join(" | ")} |`);
  };
  console.log();
  printRow(titles);
  printRow(widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`)));
  return printRow;
}

/** A row that sets one of stormc's results against another, which is missing where Storm is. */
export function timeRow(label, result, otherLabel, other) {
  const time = ({ milliseconds }) => `${milliseconds.toFixed(0)} ms`;
  if (!other) return [label, time(result)];
  return [label, time(result), otherLabel, time(other), (result.milliseconds / other.milliseconds).toFixed(2)];
}

/** What a contender that times itself prints, which must match `pattern`. */
export function outputOf({ command, input }, pattern) {
  const { stdout, stderr } = spawnSync(command[0], command.slice(1), {
    env,
    input,
    encoding: "utf8",
    timeout: 600_000,
  });
  if (!pattern.test(stdout)) throw new BenchError(`${command.join(" ")} printed the wrong output\n${stderr ?? ""}`);
  return stdout;
}
