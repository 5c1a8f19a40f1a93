// `stormc worker`.
import { availableParallelism, hostname } from "node:os";
import { onStopSignal, writeError } from "@stormc/runtime";
import type { Worker } from "bullmq";
import { type ClusterSettings, type Connection, connect, repliesTo } from "../connection.ts";
import { ClusterError, counted, fail, printable, warn, warnSeldom } from "../messages.ts";
import { prefix, renewQueue } from "../protocol.ts";
import { announce, type Presence, signOff } from "../roster.ts";
import { patientWorkerClass } from "./patient-worker.ts";
import { Processor } from "./processor.ts";

/** In milliseconds. */
const beatPeriod = 1000;

/** A dead worker's piece goes to another within about six seconds. One that has cost three workers is given up. */
const recovery = { lockDuration: 4000, stalledInterval: 1000, maxStalledCount: 2, runRetryDelay: 500 };

function say(text: string): void {
  writeError(`stormc: ${text}\n`);
}

function reportRefusal({ address }: Connection, error: Error): void {
  const reason = address.reasonOf(error);
  // Each script words it in its own way.
  warnSeldom(/\bOOM\b/.test(reason) ? `Redis at ${address} is full; waiting until it has room` : reason);
}

function startQueueWorker(connection: Connection, threads: number): Worker {
  const { address, bullmq, redis, queueName } = connection;
  const processor = new Processor(connection, threads);
  const PatientWorker = patientWorkerClass(bullmq);
  const worker = new PatientWorker(queueName, (job) => processor.process(job.data), {
    ...recovery,
    connection: redis,
    prefix,
    concurrency: threads,
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 0 },
  });
  return worker
    .on("failed", (job, error) => warn(`the job ${printable(job?.id ?? "")} has failed: ${address.reasonOf(error)}`))
    .on("stalled", (id) => say(`the job ${printable(id)} has lost its worker, and is queued again`))
    .on("error", (error) => {
      // A lost connection is reported once, not for each try.
      if (redis.status === "ready" && !("code" in error && typeof error.code === "string"))
        reportRefusal(connection, error);
    });
}

function reportOutages(connection: Connection): void {
  const { redis, address } = connection;
  redis.once("close", () => warn(`Redis at ${address} is gone; trying again until it is back`));
  redis.once("ready", () => {
    say(`Redis at ${address} is back`);
    reportOutages(connection);
  });
}

/** Works until SIGINT or SIGTERM, and then finishes the pieces that it has. A second signal ends it at once. */
export async function serveCluster(settings: ClusterSettings, threads = availableParallelism()): Promise<void> {
  const connection = await connect(settings).catch((error) => {
    if (error instanceof ClusterError) fail(error.message);
    throw error;
  });
  const { address, redis, edition, queueName, signer } = connection;
  const presence: Presence = { name: `${hostname()}:${process.pid}`, edition, queueName, threads };
  const worker = startQueueWorker(connection, threads);
  const beat = async (): Promise<void> => {
    const renewal = redis.pipeline();
    renewQueue(renewal, worker);
    await Promise.all([announce(redis, presence), repliesTo(renewal)]);
  };
  await worker
    .waitUntilReady()
    .then(beat)
    .catch((error) => fail(`cannot use Redis at ${address}: ${address.reasonOf(error)}`));
  const beats = setInterval(() => {
    if (redis.status === "ready") beat().catch((error) => reportRefusal(connection, error));
  }, beatPeriod);
  reportOutages(connection);

  onStopSignal(async () => {
    clearInterval(beats);
    // Without Redis there is nobody to give a result to.
    redis.on("close", () => process.exit(0));
    if (redis.status === "ready") await Promise.allSettled([signOff(redis, presence), worker.close()]);
    process.exit(0);
  });
  if (!signer.hasSecret)
    warn("STORMC_CLUSTER_SECRET is not set, so anyone who can write to this Redis can run code here");
  say(`the worker ${presence.name} is ready at ${address}, with ${counted(threads, "thread")} and ${edition}`);
}
