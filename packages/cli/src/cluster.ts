// The cluster's code is a bundle of its own, which only these two load.
import type * as Cluster from "@stormc/cluster";
import { loadBundle } from "./bundle.ts";
import type { WorkerCommand } from "./command.ts";
import type { Installation } from "./index.ts";

function load({ folder }: Installation): typeof Cluster {
  return loadBundle(folder, "cluster.cjs");
}

export function joinCluster(url: string, installation: Installation): Promise<void> {
  return load(installation).joinCluster({ url, version: installation.version });
}

export function serveCluster({ cluster: url, threads }: WorkerCommand, installation: Installation): Promise<void> {
  return load(installation).serveCluster({ url, version: installation.version }, threads);
}
