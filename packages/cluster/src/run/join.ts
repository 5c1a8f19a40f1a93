// A run's main thread. It starts the bridge, and at the exit waits for it to clear up.
import { once } from "node:events";
import { setEnvironmentData, Worker } from "node:worker_threads";
import { type Bridgehead, bridgeName } from "@stormc/runtime";
import type { ClusterSettings } from "../connection.ts";
import { fail, warn } from "../messages.ts";

export interface BridgeStart {
  readonly settings: ClusterSettings;
  readonly head: Bridgehead;
  /** Raised when the run's keys are gone. */
  readonly cleared: Int32Array;
}

/** In milliseconds. What is not removed by then expires. */
const longestClearing = 2000;

function sharedCell(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4));
}

/** Makes the cluster a member of every pool that this process starts from now on, or ends it with an error. */
export async function joinCluster(settings: ClusterSettings): Promise<void> {
  const start: BridgeStart = { settings, head: { threads: sharedCell(), pools: sharedCell() }, cleared: sharedCell() };
  const code = `require(${JSON.stringify(__filename)}).runBridge()`;
  const bridge = new Worker(code, { eval: true, workerData: start, stdout: true, stderr: true });
  const [failure] = await once(bridge, "message");
  if (failure !== null) fail(failure);
  bridge.on("error", ({ message }) => warn(`the link to the cluster has failed: ${message}`)).unref();
  setEnvironmentData(bridgeName, start.head);
  process.on("exit", () => {
    bridge.postMessage("end");
    Atomics.wait(start.cleared, 0, 0, longestClearing);
  });
}
