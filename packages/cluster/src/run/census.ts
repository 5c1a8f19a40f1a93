// Which workers a run can count on, and what the user is told of that.
import type { Connection } from "../connection.ts";
import { printable, warn } from "../messages.ts";
import { type Presence, presentWorkers } from "../roster.ts";

/** In milliseconds: how long Redis may be silent, and how long it may have no workers, before the run goes on alone. */
const longestOutage = 10_000;
const longestVacancy = 3000;

export class Census {
  /** Those of all usable workers, at the last count. */
  threads = 0;
  /** The quickest answer from Redis, in milliseconds. */
  latency = Number.POSITIVE_INFINITY;
  private readonly refused = new Set<string>();
  /** Time is counted in calls of `isDeserted`, so that a run which was suspended does not blame Redis. */
  private silence = 0;
  private vacancy = longestVacancy;
  private complaint: string | undefined;

  constructor(private readonly connection: Connection) {}

  async count(): Promise<void> {
    const asked = performance.now();
    const workers = await presentWorkers(this.connection.redis);
    this.latency = Math.min(this.latency, performance.now() - asked);
    this.threads = workers.filter((worker) => this.admits(worker)).reduce((sum, { threads }) => sum + threads, 0);
    // After an outage, the workers need a moment to come back too.
    if (this.threads > 0 || this.silence > longestVacancy) this.vacancy = 0;
    this.silence = 0;
  }

  /** Whether there is no point in waiting for the cluster. `elapsed` is the time since the last call. */
  isDeserted(elapsed: number): boolean {
    const { address } = this.connection;
    this.silence += elapsed;
    if (this.threads === 0) this.vacancy += elapsed;
    if (this.silence > longestOutage) {
      this.threads = 0;
      this.complain(`Redis at ${address} does not answer; running on this machine until it does`);
    } else if (this.threads > 0) this.complaint = undefined;
    else if (this.vacancy >= longestVacancy) {
      this.complain(`no workers at ${address}; running on this machine until one joins`);
    }
    return this.complaint !== undefined;
  }

  private complain(text: string): void {
    if (text !== this.complaint) warn(text);
    this.complaint = text;
  }

  private admits({ name, edition, queueName }: Presence): boolean {
    const own = this.connection;
    if (queueName === own.queueName) return true;
    const reason =
      edition === own.edition
        ? "its STORMC_CLUSTER_SECRET is not this run's"
        : `it has ${printable(edition)}, and this is ${own.edition}`;
    if (!this.refused.has(name)) warn(`the worker ${printable(name)} is refused: ${reason}`);
    this.refused.add(name);
    return false;
  }
}
