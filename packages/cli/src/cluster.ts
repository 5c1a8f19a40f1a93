// The cluster's code is a bundle of its own, which only these two load.
import { join } from "node:path";
import type * as Cluster from "@stormc/cluster";
import type { WorkerCommand } from "./command.ts";
import type { Installation } from "./index.ts";

function load({ folder }: Installation): typeof Cluster {
  const file = join(folder, "cluster.cjs");
  return process.getBuiltinModule("node:module").createRequire(file)(file);
}

export function joinCluster(url: string, installation: Installation): Promise<void> {
  return load(installation).joinCluster({ url, version: installation.version });
}

export function serveCluster({ cluster: url, threads }: WorkerCommand, installation: Installation): Promise<void> {
  return load(installation).serveCluster({ url, version: installation.version }, threads);
}
