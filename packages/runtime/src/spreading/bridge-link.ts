// A pool's way to the bridge, a thread that `--cluster` starts and that is one more member of every pool. A pool may be
// on any thread, and none can count on its parent to pass it a port, so they meet on named channels.
import { inheritedData, type Port } from "../host.ts";
import { type Bridgehead, type BridgeMessage, bridgeName, type Offer } from "./protocol.ts";

export function hasBridge(): boolean {
  return inheritedData(bridgeName) !== undefined;
}

/** The channel is not kept open, or it would collect what other pools send. */
function tell(message: BridgeMessage): void {
  const channel = new BroadcastChannel(bridgeName);
  channel.postMessage(message);
  channel.close();
}

export class BridgeLink {
  /** Where reports come. Node polls a named channel as it does a port. */
  readonly port: Port;
  private readonly head = inheritedData(bridgeName) as Bridgehead;
  private readonly pool = `${bridgeName} ${Atomics.add(this.head.pools, 0, 1)}`;

  constructor(script: string, signal: Int32Array) {
    this.port = new BroadcastChannel(this.pool) as unknown as Port;
    this.port.unref();
    tell({ kind: "join", pool: this.pool, script, signal });
  }

  get threads(): number {
    return Atomics.load(this.head.threads, 0);
  }

  offer(offer: Offer): void {
    tell({ kind: "offer", pool: this.pool, offer });
  }

  withdraw(job: number): void {
    tell({ kind: "withdraw", pool: this.pool, job });
  }
}
