import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { describe } from "vitest";
import { makeCertificate } from "./certificate.ts";
import { secret, test, until } from "./cluster-harness.ts";
import { freePort, isInstalled, password } from "./database-servers.ts";
import { printed, printing, root } from "./harness.ts";

/** Each turn lasts long enough to be caught in the middle, and one that counted twice would show in both results. */
const turns = 6;
const slow = `Int churn(Int seed, Int rounds) {
    Int x = seed;
    for (Int i = 0; i < rounds; i++)
        x = (x * 31 + i) % 1000003;
    x;
}

void main() {
    Int total = 0;
    Int[] seen;
    for (Int n = 0; n < ${turns}; n++) {
        Int x = churn(n, 40000000);
        total += x;
        seen << x;
    }
    print("\${total} \${seen}");
}`;

const squares = `use parallel;
void main() { print(range(0, 5).map((Int n) => n * n).toS); }`;
const squaresOutput = "[0, 1, 4, 9, 16]\n";

/** The second turn would never end, and the serial program never gets to it. */
const endless = (first) => `Int step(Int n) {
    Int x = 1;
    while (n == 1 & x != 0)
        x *= 3;
    ${first};
}

void main() {
    Int total = 0;
    for (Int n = 0; n < 2; n++)
        total += step(n);
    print(total.toS);
}`;

let slowOutput: Promise<string> | undefined;

function writeSlow(box) {
  box.write({ "slow.bs": slow });
  slowOutput ??= box.stormc("run", "slow.bs").then(({ stdout }) => stdout);
  return slowOutput;
}

const allByTheCluster = `stormc: workers did ${turns} of ${turns} turns\nstormc: the cluster did ${turns} pieces\n`;

/** Another installation, which has only the packages that are linked into it. */
function copyOfStormc(box, { version, packages = [] }) {
  const folder = join(box.top, "copy");
  for (const name of ["bin", "dist", "package.json"]) cpSync(join(root, name), join(folder, name), { recursive: true });
  const launcher = join(folder, "dist", "launcher.cjs");
  if (version)
    writeFileSync(launcher, `${readFileSync(launcher, "utf8")}module.exports.identity.version = "${version}";`);
  if (packages.length > 0) box.write({ "node_modules/.keep": "" });
  for (const name of packages) symlinkSync(join(root, "node_modules", name), box.path("node_modules", name));
  return join(folder, "bin", "stormc.cjs");
}

describe.concurrent("without a Redis", () => {
  test("a run and a worker say so, and run nothing", async ({ box, cluster, expect }) => {
    box.write({ "a.bs": printing("ran") });
    const stderr = `stormc: error: cannot use Redis at ${cluster.shown}: connect ECONNREFUSED 127.0.0.1:${cluster.port}\n`;
    expect(await cluster.startRun("a.bs").result).toEqual({ code: 1, stdout: "", stderr });
    expect(await cluster.start(["worker"]).result).toEqual({ code: 1, stdout: "", stderr });

    const silent = createServer((socket) => socket.on("error", () => {}).resume()).listen(cluster.port, "127.0.0.1");
    await once(silent, "listening");
    expect((await cluster.startRun("a.bs").result).stderr).toContain("no answer in 4 seconds");
    silent.close();
  });

  test("no mistake on the command line shows a password", async ({ box, expect }) => {
    box.write({ "a.bs": printing("ran") });
    for (const [words, code, message] of [
      ["worker", 2, "Missing required argument: cluster"],
      ["worker --cluster redis://127.0.0.1:1 redis://:hunter2@127.0.0.1:1", 2, "Unknown argument: redis://..."],
      ["run a.bs redis://:hunter2@127.0.0.1:1", 2, "a Redis URL goes after --cluster"],
      ["run a.bs --cluster :hunter2@127.0.0.1:1", 2, "starts with redis:// or rediss://"],
      ["run a.bs --cluster redis://:hunter2/x@127.0.0.1:1", 1, "percent-encoded"],
      ["run a.bs --cluster redis://127.0.0.1:1?password=hunter2", 1, "must have the form"],
    ]) {
      const result = await box.stormc(...words.split(" "));
      expect(result, words).toMatchObject({ code, stdout: "", stderr: expect.stringContaining(message) });
      expect(result.stderr).not.toContain("hunter2");
    }
  });

  test("only --cluster needs the packages, or the cluster's own code", async ({ box, cluster, expect }) => {
    const launcher = copyOfStormc(box, {});
    box.write({ "a.bs": squares });
    expect(await cluster.startRun("a.bs", { launcher, env: { NODE_PATH: "" } }).result).toMatchObject({
      code: 1,
      stderr: "stormc: error: --cluster needs the npm package 'bullmq'\n  = hint: npm install bullmq ioredis\n",
    });
    writeFileSync(join(launcher, "../../dist/cluster.cjs"), "throw new Error('loaded');");
    const env = { STORMC_SPREAD: "always", NODE_PATH: "" };
    expect(await box.node([launcher, "a.bs", "--parallel", "--threads", "2"], { env })).toEqual(printed(squaresOutput));
  });
});

describe.runIf(isInstalled("Redis", "redis-server")).concurrent("on Redis", () => {
  test("BullMQ passes a killed worker's piece to the other, and each counts once", async ({ box, cluster, expect }) => {
    await cluster.startRedis();
    const [stdout, doomed, other] = await Promise.all([writeSlow(box), cluster.startWorker(), cluster.startWorker()]);
    const run = cluster.startRun("slow.bs");
    await cluster.untilActive(2);
    doomed.kill("SIGKILL");
    // The caller has done no turn, so it was not its own fallback that finished the piece.
    expect(await run.result).toEqual({ code: 0, stdout, stderr: allByTheCluster });
    expect(other.log).toMatch(/the job \S+ has lost its worker, and is queued again/);
    await until(async () => (await cluster.runKeys()).length === 0);
  });

  test("a Redis that keeps its data may be killed and started again", async ({ box, cluster, expect }) => {
    const durable = ["--appendonly", "yes", "--appendfsync", "always"];
    await cluster.startRedis(...durable);
    const [stdout, worker] = await Promise.all([writeSlow(box), cluster.startWorker(), cluster.startWorker()]);
    const run = cluster.startRun("slow.bs");
    await cluster.untilActive(2);
    await cluster.stopRedis("SIGKILL");
    await until(() => worker.log.includes("is gone"));
    await cluster.startRedis(...durable);
    expect(await run.result).toEqual({ code: 0, stdout, stderr: allByTheCluster });
    expect(worker.log).toContain(`Redis at ${cluster.shown} is back`);
  });

  test("the run makes up for a Redis that loses its data, or stays away", async ({ box, cluster, expect }) => {
    await cluster.startRedis();
    const [stdout] = await Promise.all([writeSlow(box), cluster.startWorker()]);
    const run = cluster.startRun("slow.bs");
    await cluster.untilActive(1);
    // Without the roster, the run might do all the rest before the worker was seen again.
    await cluster.redis.del([...(await cluster.redis.keys("stormc:queue*")), ...(await cluster.runKeys())]);
    await until(() => run.log.includes("the cluster has lost"));
    await cluster.untilActive(1);
    await cluster.stopRedis("SIGKILL");
    expect(await run.result).toMatchObject({ code: 0, stdout });
    expect(run.log).toContain(`Redis at ${cluster.shown} does not answer; running on this machine`);
  });

  test("a worker waits while Redis is full, and says so once", async ({ box, cluster, expect }) => {
    await cluster.startRedis();
    const [stdout, worker] = await Promise.all([writeSlow(box), cluster.startWorker()]);
    const run = cluster.startRun("slow.bs");
    await cluster.untilActive(1);
    const began = Date.now();
    const refusals = async () => Number(/OOM:count=(\d+)/.exec(await cluster.redis.info("errorstats"))?.[1] ?? 0);
    await cluster.redis.config("SET", "maxmemory", "1");
    await until(async () => worker.log.includes("is full") && (await refusals()) >= 10);
    await sleep(1000);
    // Without pauses there are a thousand a second.
    expect(await refusals()).toBeLessThan(50 + (Date.now() - began) / 50);
    await cluster.redis.config("SET", "maxmemory", "0");
    expect(await run.result).toMatchObject({ code: 0, stdout });
    expect(worker.log.match(/is full/g)).toHaveLength(1);
    box.write({ "a.bs": squares });
    expect((await cluster.startRun("a.bs").result).stderr).toContain("workers did 5 of 5 turns");
  });

  test("workers join and leave during a run", async ({ box, cluster, expect }) => {
    await cluster.startRedis();
    const [stdout, first] = await Promise.all([writeSlow(box), cluster.startWorker()]);
    const run = cluster.startRun("slow.bs");
    await cluster.untilActive(1);
    // This keeps the run in mid-job, however long the change of workers takes.
    run.kill("SIGSTOP");
    first.kill("SIGTERM");
    expect((await first.result).code).toBe(0);
    expect(await cluster.activeJobs()).toEqual([]);
    const second = await cluster.startWorker();
    await cluster.untilActive(0);
    run.kill("SIGCONT");
    await cluster.untilActive(1);
    second.kill("SIGKILL");
    expect(await run.result).toMatchObject({ code: 0, stdout });
    expect(run.log).toContain(`no workers at ${cluster.shown}; running on this machine`);
    expect(run.log).toMatch(/workers did [1-5] of 6 turns/);
  });

  test("code and data travel once, from any thread, and nothing stays behind", async ({ box, cluster, expect }) => {
    box.write({
      "many.bs": `use parallel;
        thread Far;
        Int fib(Int n) { if (n < 2) { n; } else { fib(n - 1) + fib(n - 2); } }
        Str shifted() { range(0, 4).map((Int n) => n + 100).toS; }
        Str far() on Far { shifted(); }
        void main() {
            Int[] table(200000, 3);
            Int[] keys = [1, 2, 3, 4];
            for (Int round = 0; round < 3; round++)
                print(keys.map((Int n) => table[n.nat] * n).toS);
            print(far());
            print(fib(12).toS);
            print(range(0, 9).map((Int n) => keys[n.nat]).toS);
        }`,
    });
    await cluster.startRedis();
    const worker = await cluster.startWorker({ threads: 2, env: { DEBUG: "*" } });
    const serial = await box.stormc("run", "many.bs", "--threads", "1");
    expect(serial.stderr).toContain("Index 4 out of bounds");
    const traffic = async () => (await cluster.redis.info("stats")).match(/(?<=total_net_(in|out)put_bytes:)\d+/g);
    const copiesOfTheTable = async () => {
      const before = await traffic();
      const { code, stdout, stderr } = await cluster.startRun("many.bs", { env: { DEBUG: "*" } }).result;
      expect({ code, stdout }).toEqual({ code: serial.code, stdout: serial.stdout });
      expect(stderr.match(/workers did 4 of 4 turns/g)).toHaveLength(4);
      expect(stderr).toContain("Index 4 out of bounds");
      expect(stderr).not.toContain(password);
      return (await traffic()).map((bytes, at) => Math.floor((bytes - before[at]) / 800_000));
    };
    expect(await copiesOfTheTable()).toEqual([1, 1]);
    expect(await copiesOfTheTable()).toEqual([1, 0]);
    expect(await cluster.redis.keys("stormc:run:*")).toEqual([]);
    await until(async () => (await cluster.runKeys()).length === 0);

    const programs = join(box.cache, "programs");
    const written = [worker.log, ...readdirSync(programs).map((name) => readFileSync(join(programs, name), "utf8"))];
    for (const hidden of [password, encodeURIComponent(password), secret]) expect(written.join()).not.toContain(hidden);
    expect(written.slice(1).join()).not.toContain(`127.0.0.1:${cluster.port}`);
  });

  test("a long loop goes to the cluster unforced, and a short one stays", async ({ box, cluster, expect }) => {
    box.write({
      "short.bs": squares,
      "long.bs": slow.replace(`n < ${turns}`, "n < 400").replace("40000000", "500000"),
    });
    await cluster.startRedis();
    const [{ stdout }] = await Promise.all([box.stormc("run", "long.bs"), cluster.startWorker()]);
    const env = { STORMC_SPREAD: "" };
    expect(await cluster.startRun("long.bs", { env }).result).toEqual({
      code: 0,
      stdout,
      stderr: expect.stringMatching(/^stormc: workers did [1-9]\d* of 400 turns\nstormc: the cluster did [1-9]/),
    });
    expect((await cluster.startRun("short.bs", { env }).result).stderr).toBe("stormc: the cluster did 0 pieces\n");
  });

  test("a killed run's keys expire, and its endless piece is stopped", async ({ box, cluster, expect }) => {
    box.write({ "endless.bs": endless("x"), "throwing.bs": endless("[1, 2][7n]"), "squares.bs": squares });
    await cluster.startRedis();
    await cluster.startWorker({ threads: 2 });
    expect((await cluster.startRun("throwing.bs").result).stderr).toContain("Index 7 out of bounds");
    await until(async () => (await cluster.runKeys()).length === 0);

    const run = cluster.startRun("endless.bs");
    await until(async () => (await cluster.redis.keys("*:results")).length > 0);
    await until(async () => {
      const lives = await Promise.all((await cluster.redis.keys("*")).map((key) => cluster.redis.pttl(key)));
      return lives.every((milliseconds) => milliseconds > 0 && milliseconds <= 30_000);
    });
    run.kill("SIGKILL");
    await run.result;
    await cluster.untilActive(1);
    // In place of waiting for the lease to run out.
    for (const key of await cluster.redis.keys("stormc:run:*")) await cluster.redis.pexpire(key, 1);
    await until(async () => (await cluster.runKeys()).length === 0);
    expect((await cluster.startRun("squares.bs").result).stderr).toContain("workers did 5 of 5 turns");
  });

  test("a piece that exhausts a worker's memory is retried, and then done by the run", async ({
    box,
    cluster,
    expect,
  }) => {
    box.write({
      "greedy.bs": `use parallel;
        class Link { Link? next; }
        Int hoard(Int n) {
            Link[] links;
            for (Int i = 0; i < n * 5000000; i++)
                links << Link();
            links.count.int;
        }
        void main() { print(range(0, 2).map(&hoard(Int)).toS); }`,
    });
    await cluster.startRedis();
    const worker = await cluster.startWorker({ env: { NODE_OPTIONS: "--max-old-space-size=64" } });
    const { stderr, ...rest } = await cluster.startRun("greedy.bs").result;
    expect(rest).toEqual({ code: 0, stdout: "[0, 5000000]\n" });
    expect(stderr).toContain("the cluster has lost 1 piece of work");
    expect(stderr).toContain("workers did 1 of 2 turns");
    expect(worker.log.match(/has failed: .*out of memory/g)).toHaveLength(3);
  });

  test("workers of another version or secret are refused by name", async ({ box, cluster, expect }) => {
    box.write({ "squares.bs": squares });
    await cluster.startRedis();
    const launcher = copyOfStormc(box, { version: "0.0.1-old", packages: ["bullmq", "ioredis"] });
    const old = await cluster.startWorker({ launcher, env: { NODE_PATH: "" } });
    const stranger = await cluster.startWorker({ env: { STORMC_CLUSTER_SECRET: "" } });
    expect(stranger.log).toContain("STORMC_CLUSTER_SECRET is not set");
    const { stderr, ...rest } = await cluster.startRun("squares.bs").result;
    expect(rest).toEqual({ code: 0, stdout: squaresOutput });
    expect(stderr).toContain(`the worker ${hostname()}:${old.pid} is refused: it has stormc 0.0.1-old on Node`);
    expect(stderr).toContain(`the worker ${hostname()}:${stranger.pid} is refused: its STORMC_CLUSTER_SECRET`);
    expect(stderr).toContain(`stormc: warning: no workers at ${cluster.shown}`);
    expect(stderr).toContain("the cluster did 0 pieces");
  });

  test("jobs, code, data and results that are not as signed are refused", async ({ box, cluster, expect }) => {
    box.write({ "squares.bs": squares });
    await cluster.startRedis();
    const { redis } = cluster;
    const worker = await cluster.startWorker();
    const { queueName } = JSON.parse((await redis.zrange("stormc:workers", 0, -1))[0]);
    const queue = new Queue(queueName, { connection: redis, prefix: "stormc" });
    await queue.pause();
    const run = cluster.startRun("squares.bs");
    const [job] = await until(async () => (await queue.getWaiting()).at(0) && queue.getWaiting());
    const piece = JSON.parse(job.data.text);
    await queue.add("piece", { ...job.data, text: JSON.stringify({ ...piece, from: 0 }) });
    await redis.hset(`stormc:run:${piece.run}`, piece.data, "damaged");
    const head = JSON.stringify({ id: piece.id });
    await redis.xadd(`stormc:run:${piece.run}:results`, "*", "head", head, "body", "x", "signature", "0".repeat(64));
    await queue.resume();
    expect(await run.result).toMatchObject({ code: 0, stdout: squaresOutput });
    expect(run.log).toContain("a result with a wrong signature is ignored");
    expect(run.log).toContain("the cluster did 0 pieces");
    expect(worker.log).toContain("has failed: its signature is wrong");
    expect(worker.log).toContain("has failed: its code or data is not what was signed");
    await queue.close();
  });

  test("rediss:// checks the certificate, and a wrong password is not shown", async ({ box, cluster, expect }) => {
    box.write({ "squares.bs": squares });
    makeCertificate(box);
    const port = await freePort();
    const tls = "--tls-cert-file server.crt --tls-key-file server.key --tls-auth-clients no";
    await cluster.startRedis("--tls-port", port, ...tls.split(" "));
    const url = `rediss://localhost:${port}/3`;
    const env = { STORMC_CLUSTER_PASSWORD: password, NODE_EXTRA_CA_CERTS: box.path("server.crt") };
    await cluster.startWorker({ url, env });
    const outcome = async (changes) =>
      (await cluster.startRun("squares.bs", { url, env: { ...env, ...changes } }).result).stderr;
    expect(await outcome({})).toContain("workers did 5 of 5 turns");
    expect(await outcome({ NODE_EXTRA_CA_CERTS: "" })).toMatch(/cannot use Redis at rediss:.*self-signed certificate/);
    expect(await outcome({ STORMC_CLUSTER_PASSWORD: "" })).toContain("NOAUTH");
    const refusal = await outcome({ STORMC_CLUSTER_PASSWORD: "hunter2" });
    expect(refusal).toContain(`cannot use Redis at ${url}: WRONGPASS`);
    expect(refusal).not.toContain("hunter2");
  });
});
