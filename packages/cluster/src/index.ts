export { runBridge } from "./run/bridge-thread.ts";
export { joinCluster } from "./run/join.ts";
export { runPieces } from "./worker/runner-thread.ts";
export { serveCluster } from "./worker/serve.ts";
