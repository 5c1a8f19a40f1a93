// The workers that take stretches. The caller never returns to its event loop during a job, so it polls their ports.
import { onNode } from "../browser.ts";
import { deepStackMegabytes } from "../deep-stack.ts";
import {
  coreCount,
  environmentVariable,
  monotonicMicroseconds,
  newChannel,
  type Port,
  receiveNow,
  startWorker,
  type Worker,
} from "../host.ts";
import { BridgeLink, hasBridge } from "./bridge-link.ts";
import type { Membership, Offer, PieceSettings, Report } from "./protocol.ts";

/** In microseconds. A worker that is still in a job so long after its end is in a turn that should never have run. */
const longestOverrun = 1_000_000;
/** In microseconds. A cluster needs several seconds to find that a worker has died, and to pass its stretch on. */
const localPatience = 1_000_000;
const clusterPatience = 15_000_000;

interface Member {
  readonly worker: Worker;
  readonly port: Port;
  readonly busy: Int32Array;
  /** When it was first seen in the job that it is in, after that had ended. */
  overrun?: readonly [job: number, since: number];
}

/** The caller counts as one. */
export function threadCount({ threads }: PieceSettings): number {
  if (!onNode) return 1;
  const asked = Number(environmentVariable("STORMC_THREADS") || Number.NaN);
  return Number.isInteger(asked) && asked >= 1 ? asked : (threads ?? coreCount());
}

function sharedCell(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4));
}

export class Pool {
  /** The least that the caller waits for a stretch, before it does it itself. */
  readonly patience: number;
  private readonly bridge: BridgeLink | undefined;
  private readonly script: string;
  private readonly signal = sharedCell();
  private readonly listeners = new Map<number, (report: Report) => void>();
  private members: Member[];
  private lastJob = 0;

  constructor(settings: PieceSettings, threads: number) {
    this.script = settings.script;
    this.bridge = hasBridge() ? new BridgeLink(this.script, this.signal) : undefined;
    this.patience = this.bridge ? clusterPatience : localPatience;
    this.members = Array.from({ length: threads - 1 }, () => this.start());
  }

  /** How many share the work now, the caller too. */
  get threads(): number {
    return 1 + this.members.length + (this.bridge?.threads ?? 0);
  }

  /** Gives the job's number. */
  offer(snapshot: Uint8Array, ends: BigUint64Array, listener: (report: Report) => void): number {
    this.members = this.members.map((member) => (this.isLost(member) ? this.replace(member) : member));
    const offer: Offer = { job: ++this.lastJob, snapshot, ends, threads: this.threads };
    this.listeners.set(offer.job, listener);
    for (const { port } of this.members) port.postMessage(offer);
    this.bridge?.offer(offer);
    return offer.job;
  }

  withdraw(job: number): void {
    this.listeners.delete(job);
    this.bridge?.withdraw(job);
  }

  /** Takes in the reports that have come. If there are none, it first waits for at most `milliseconds`. */
  listen(milliseconds: number): void {
    const seen = Atomics.load(this.signal, 0);
    if (this.takeReports() || milliseconds === 0) return;
    Atomics.wait(this.signal, 0, seen, milliseconds);
    this.takeReports();
  }

  private takeReports(): boolean {
    let any = this.bridge !== undefined && this.takeFrom(this.bridge.port);
    for (const { port } of this.members) any = this.takeFrom(port) || any;
    return any;
  }

  private takeFrom(port: Port): boolean {
    let any = false;
    for (let report = receiveNow<Report>(port); report; report = receiveNow<Report>(port)) {
      this.listeners.get(report.job)?.(report);
      any = true;
    }
    return any;
  }

  private isLost(member: Member): boolean {
    const job = Atomics.load(member.busy, 0);
    if (job === 0 || this.listeners.has(job)) return false;
    const now = monotonicMicroseconds();
    if (member.overrun?.[0] !== job) member.overrun = [job, now];
    return now - member.overrun[1] > longestOverrun;
  }

  private replace({ worker, port }: Member): Member {
    port.close();
    worker.terminate();
    return this.start();
  }

  private start(): Member {
    const { port1, port2 } = newChannel();
    const data: Membership = { port: port2, signal: this.signal, busy: sharedCell() };
    const worker = startWorker(
      { code: `(${this.script}).serve();`, arguments: [], data, transfer: [port2] },
      deepStackMegabytes,
    );
    // The caller does whatever a worker that has died had taken.
    worker.on("error", () => {}).unref();
    return { worker, port: port1, busy: data.busy };
  }
}
