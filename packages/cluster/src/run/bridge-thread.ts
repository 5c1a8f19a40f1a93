// The bridge has a thread of its own, because a caller never returns to its event loop during a job.
import { BroadcastChannel, type MessagePort, parentPort, workerData } from "node:worker_threads";
import { type BridgeMessage, bridgeName } from "@stormc/runtime";
import { connect } from "../connection.ts";
import { ClusterError } from "../messages.ts";
import { Bridge } from "./bridge.ts";
import type { BridgeStart } from "./join.ts";

/** Answers its parent with null once it is ready, or with the reason why it cannot be. */
export async function runBridge(): Promise<void> {
  const { settings, head, cleared } = workerData as BridgeStart;
  const parent = parentPort as MessagePort;
  let bridge: Bridge;
  try {
    bridge = new Bridge(await connect(settings), head.threads);
    await bridge.start();
  } catch (error) {
    if (!(error instanceof ClusterError)) throw error;
    return parent.postMessage(error.message);
  }
  process.on("uncaughtException", (error) => bridge.stumble(error));
  new BroadcastChannel(bridgeName).onmessage = (event) => bridge.hear((event as { data: BridgeMessage }).data);
  parent.once("message", async () => {
    await bridge.end().catch(() => {});
    Atomics.store(cleared, 0, 1);
    Atomics.notify(cleared, 0);
  });
  parent.postMessage(null);
}
