// What a cluster's job costs, with a private Redis and one worker on this machine. The pieces hold next to no work.
import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { BenchError, env, node, scratch, stormc, writeScratch } from "./bench-measure.mjs";

const program = `use parallel;

void main() {
    Int turns = argv[1].toInt;
    Nat total = 0;
    for (Int round = 0; round < argv[0].toInt; round++)
        total += range(0, turns).map((Int n) => n + 1).count;
    print(total.toS);
}
`;

const timeReporter = `if (require("node:worker_threads").isMainThread) process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  require("node:fs").writeFileSync(process.env.TIME_FILE, String((user + system) / 1000));
});`;

/** With so many threads, the turns of a loop of as many go out as one job each. */
const threads = 32;

function outputOf({ command }, variables = {}) {
  return spawnSync(command[0], command.slice(1), { env: { ...env, ...variables }, encoding: "utf8", timeout: 600_000 });
}

function waitFor(what, isThere) {
  for (const deadline = Date.now() + 30_000; !isThere(); ) {
    if (Date.now() > deadline) throw new BenchError(`${what} did not start`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  }
}

/** The totals of one run, in milliseconds, and its number of jobs. */
function measure(url, ask, rounds, turns) {
  const redisTime = () =>
    [...ask("info", "cpu").matchAll(/^used_cpu_(?:sys|user):(\S+)/gm)].reduce((sum, [, time]) => sum + 1000 * time, 0);
  const words = ["run", writeScratch("jobs.bs", program), "--threads", "1", "--cluster", url, "--", rounds, turns];
  const run = node("--require", writeScratch("time.cjs", timeReporter), ...stormc(...words).command.slice(1));
  const variables = { STORMC_SPREAD: "always", STORMC_DEBUG: "1", TIME_FILE: writeScratch("time", "") };
  const [redisBefore, began] = [redisTime(), performance.now()];
  const { stdout, stderr } = outputOf(run, variables);
  const wall = performance.now() - began;
  const jobs = Number(/the cluster did (\d+)/.exec(stderr)?.[1]);
  if (stdout.trim() !== String(rounds * turns) || jobs !== rounds * turns) {
    throw new BenchError(`the cluster did not do each turn as a job\n${stderr.slice(-500)}`);
  }
  return { jobs, wall, redis: redisTime() - redisBefore, run: Number(readFileSync(variables.TIME_FILE, "utf8")) };
}

function figures(url, ask, runs) {
  const best = (rounds, turns) => {
    const all = Array.from({ length: runs }, () => measure(url, ask, rounds, turns));
    return (name) => Math.min(...all.map((each) => each[name]));
  };
  // This fills the caches, and gives the worker's code time to be optimised.
  measure(url, ask, 100, threads);
  const [one, many, brief] = [best(1, 2), best(400, threads), best(1001, 2)];
  const time = (milliseconds) => `${milliseconds.toFixed(2)} ms`;
  const perJob = (name) => time((many(name) - one(name)) / (many("jobs") - one("jobs")));
  return [
    ["A cluster's job, in all", perJob("wall")],
    ["  processor time in the run", perJob("run")],
    ["  processor time in Redis", perJob("redis")],
    ["A loop of two jobs, and back", time((brief("wall") - one("wall")) / 1000)],
    ["A whole run with one such loop", `${one("wall").toFixed(0)} ms`],
  ];
}

function cluster(runs) {
  if (outputOf({ command: ["redis-server", "--version"] }).error) return [["A cluster's job", "no Redis"]];
  const finder = "const s = net.createServer().listen(0, '127.0.0.1', () => s.close(console.log(s.address().port)))";
  const port = String(Number.parseInt(outputOf(node("-e", finder), { FORCE_COLOR: "0" }).stdout, 10));
  const url = `redis://127.0.0.1:${port}`;
  const ask = (...words) => outputOf({ command: ["redis-cli", "-h", "127.0.0.1", "-p", port, ...words] }).stdout;
  const children = [];
  const start = ([name, ...words]) => children.push(spawn(name, words, { cwd: scratch, env, stdio: "ignore" }));
  try {
    start(["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""]);
    waitFor("Redis", () => ask("ping").startsWith("PONG"));
    start(stormc("worker", "--cluster", url, "--threads", String(threads)).command);
    waitFor("the worker", () => ask("exists", "stormc:workers").startsWith("1"));
    return figures(url, ask, runs);
  } finally {
    for (const child of children) child.kill("SIGKILL");
  }
}

export const clusterFigures = { cluster };
