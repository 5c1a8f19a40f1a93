// What has been learnt about each place that can spread. One that is entered very often is timed only now and then.
import { monotonicMicroseconds } from "../host.ts";

/** In microseconds. Entries that come this fast are too short to spread. */
const briefEntry = 1000;
const samplingPeriod = 10_000;
/** So many brief entries are all timed, since a program often works up to its long one. */
const patience = 64;

export class Site {
  /** How many entries of at most `turns` turns go untimed. */
  skips = 0;
  turns = 0;
  /** Raises the bar after spreading has been in vain. */
  penalty = 1;
  /** How long the first turn took last time, in microseconds. */
  firstTurn = Number.POSITIVE_INFINITY;
  /** How long its timed turns have taken in all. */
  spent = 0;
  samples = 0;
  private interval = 1;
  private brief = 0;
  private sampledAt = 0;

  sample(turns: number): void {
    const now = monotonicMicroseconds();
    const perEntry = (now - this.sampledAt) / Math.max(1, this.interval - this.skips);
    this.brief = perEntry < briefEntry ? this.brief + 1 : 0;
    const wanted = Math.min(this.interval * 2, samplingPeriod / perEntry, 1 << 24);
    this.interval = this.brief < patience ? 1 : Math.ceil(wanted);
    this.skips = this.interval;
    this.turns = Math.max(this.turns, turns * 2);
    this.sampledAt = now;
    this.samples++;
  }
}

const sites: Site[] = [];
let spreads = true;

/** For a worker, which does nested work itself. */
export function forgoSpreading(): void {
  spreads = false;
}

/** The site, if this entry is to be timed. A negative number stands for one that is not remembered. */
export function siteToTime(number: number, turns: number): Site | undefined {
  const known = number >= 0 ? sites[number] : undefined;
  if (!spreads || !(turns >= 2) || (known !== undefined && turns <= known.turns && --known.skips > 0)) return undefined;
  const site = known ?? new Site();
  if (number >= 0) sites[number] = site;
  site.sample(turns);
  return site;
}
