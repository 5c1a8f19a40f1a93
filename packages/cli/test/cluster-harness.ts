// A private Redis on loopback, with workers and runs, all of which end with the test.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { findProgram, freePort, password } from "./database-servers.ts";
import { test as base, bin, finished } from "./harness.ts";

export const secret = "a secret for the tests";

/** Gives the first truthy answer. */
export async function until(ask) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(5)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`It never came true: ${ask}`);
}

class Cluster {
  children = [];

  constructor(box, port) {
    this.box = box;
    this.port = port;
    this.shown = `redis://127.0.0.1:${port}`;
    this.url = `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
    const options = { lazyConnect: true, protocol: 2, maxRetriesPerRequest: null, retryStrategy: () => 20 };
    this.redis = new Redis({ host: "127.0.0.1", port, password, ...options }).on("error", () => {});
  }

  async startRedis(...settings) {
    const own = ["--bind", "127.0.0.1", "--port", this.port, "--requirepass", password, "--save", ""];
    const options = { cwd: this.box.folder, stdio: "ignore" };
    this.server = spawn(findProgram("redis-server"), [...own, ...settings], options);
    this.children.push(this.server);
    await until(() => this.redis.ping().catch(() => false));
  }

  async stopRedis(signal) {
    this.server.kill(signal);
    await once(this.server, "exit");
  }

  /** The child has its standard error so far in `log`, and `result` is a promise. */
  start(words, { env = {}, launcher = bin, url = this.url } = {}) {
    const options = { env: { STORMC_CLUSTER_SECRET: secret, STORMC_CLUSTER_PASSWORD: "", ...env } };
    const child = this.box.start([launcher, ...words, "--cluster", url], options);
    this.children.push(child);
    Object.assign(child, { result: finished(child), log: "" });
    child.stderr.on("data", (chunk) => {
      child.log += chunk;
    });
    return child;
  }

  async startWorker({ threads = 1, ...options } = {}) {
    const worker = this.start(["worker", "--threads", String(threads)], options);
    await until(() => worker.log.includes("is ready") || worker.exitCode !== null);
    if (worker.exitCode !== null) throw new Error(worker.log);
    return worker;
  }

  /** The cluster gets every turn, and the run says how many it did. */
  startRun(path, { env = {}, ...options } = {}) {
    const forced = { STORMC_SPREAD: "always", STORMC_DEBUG: "1", ...env };
    return this.start(["run", path, "--threads", "1"], { env: forced, ...options });
  }

  /** The keys of runs and of their jobs, whose names have the run's. */
  async runKeys() {
    return (await this.redis.keys("*")).filter((key) => /[0-9a-f]{24}/.test(key));
  }

  async activeJobs() {
    const [key] = await this.redis.keys("stormc:*:active");
    return key ? this.redis.lrange(key, 0, -1) : [];
  }

  untilActive(count) {
    return until(async () => (await this.activeJobs()).length === count);
  }

  async close() {
    this.redis.disconnect();
    const living = this.children.filter((child) => child.kill("SIGKILL"));
    await Promise.all(living.map((child) => once(child, "exit")));
  }
}

export const test = base.extend({
  cluster: async ({ box }, use) => {
    const cluster = new Cluster(box, await freePort());
    await use(cluster);
    await cluster.close();
  },
});
