// One run of a loop, or of independent calls, that may be spread. The turns have no effects but those in their results,
// so the caller can do any of them itself. It does so from the front, in place, and also wherever a worker has failed:
// that is how exceptions and early exits come out exactly as they would without workers.
import { environmentVariable, isDebugging, monotonicMicroseconds } from "../host.ts";
import { writeError } from "../output.ts";
import { registerShapes, type Shape } from "../threads/parcel.ts";
import { hasBridge } from "./bridge-link.ts";
import { Claims, Stride } from "./claims.ts";
import { addOffer, hasTurnsOnOffer, removeOffer } from "./offers.ts";
import { Pool, threadCount } from "./pool.ts";
import { Progress } from "./progress.ts";
import type { PieceSettings, Report } from "./protocol.ts";
import { type Site, siteToTime } from "./sites.ts";
import { Snapshot, type Surroundings, Targets, TooLarge } from "./snapshot.ts";

// Times are in microseconds.
const stretchTime = 500;
/** Before this, a rate says more about V8's warming up than about the work. */
const shortestMeasure = 2000;
const longestPause = 20_000;
/** The work that must be left, to repay sending a job, and to repay starting the workers. */
const worthSending = 3000;
const worthStarting = 40_000;
/**
 * Until a job, or its place over all jobs, has run for so long, its code may be waiting for V8's optimiser, and
 * be many times too slow. Workers that start then only hold the optimiser up.
 */
const jobWarming = 80_000;
const siteWarming = 400_000;
const coldSlowness = 20;
/** The share of that work which copying may cost. */
const copyingShare = 1 / 8;
/** For independent calls that have never been timed. */
const blindBudget = 1000;

const mostTurns = 2 ** 31 - 1;
const everything = 2 ** 32 - 1;

let pool: Pool | undefined;
let threads: number | undefined;
let clustered: boolean | undefined;
let forced: boolean | undefined;
/** The work that could have been spread if the pool had been running. */
let missed = 0;

/** How often a function object with effects has been called. */
let effects = 0;

export function noteEffect(): void {
  effects = (effects + 1) | 0;
}

interface Work {
  readonly piece: object;
  readonly surroundings: Surroundings;
  readonly settings: PieceSettings;
  /** Whether to spread before the first turn, because there will be no chance during it. */
  readonly eager: boolean;
}

/** A stretch that a worker has reported. Without `parts`, the caller must do it. */
interface Done {
  readonly from: number;
  readonly to: number;
  readonly parts: unknown[] | null;
}

interface Spread {
  readonly number: number;
  readonly claims: Claims;
  readonly snapshot: Snapshot;
  readonly progress: Progress;
  /** Those that the caller has not reached, the latest turns first. */
  readonly reports: Done[];
  /** How many turns they cover. */
  reported: number;
}

export class Job {
  readonly targets = new Targets();
  /** The stretch at hand. If a worker has done it, `parts` has its results. */
  from = 0;
  to = 0;
  parts: unknown[] | null = null;
  private readonly site: Site;
  private readonly turns: number;
  private readonly began = monotonicMicroseconds();
  private readonly stride = new Stride(stretchTime);
  private stretchBegan = this.began;
  private nextTry = shortestMeasure;
  /** The time for a turn in the last stretch. */
  private pace: number | undefined;
  private turnsAway = 0;
  /** This job's part of `missed`. */
  private counted = 0;
  /** Copying is tried again only with far more time than it ran out of. */
  private leastBudget = 0;
  private readonly effectsBefore = effects;
  private work: Work | undefined;
  private spread: Spread | undefined;
  /** For tests: the workers get all of it, however little it is. */
  private handsOver = false;

  constructor(site: Site, turns: number) {
    this.site = site;
    this.turns = Math.min(Math.floor(turns), mostTurns);
  }

  prepare(
    piece: object,
    surroundings: Surroundings,
    eager: boolean,
    settings: PieceSettings,
    shapes: readonly Shape[],
  ): void {
    if (threads === undefined) registerShapes(shapes);
    threads ??= threadCount(settings);
    forced ??= environmentVariable("STORMC_SPREAD") === "always";
    clustered ??= hasBridge();
    if (threads > 1 || clustered) this.work = { piece, surroundings, settings, eager };
    this.handsOver = forced && this.site.samples <= 8 && this.turns <= 100_000;
  }

  /** Makes the stretch at hand one that has this turn. Turns may be passed over, but never gone back to. */
  reach(turn: number): void {
    if (turn < this.to) return;
    const now = monotonicMicroseconds();
    const [done, took] = [turn - this.from, now - this.stretchBegan];
    if (this.parts === null && done > 0) this.stride.learn(done, took);
    if (this.from === 0 && done > 0) this.site.firstTurn = took;
    this.site.spent += took;
    if (effects !== this.effectsBefore) this.work = undefined;
    this.parts = null;
    this.from = turn;
    // One slow stretch may be no more than a pause for garbage or for compiling.
    const latest = took / done;
    const pace = Math.min(this.pace ?? (took < longestPause ? 0 : latest), latest);
    if (done > 0) this.pace = latest;
    if (this.work && turn < this.turns) this.consider(this.work, now, pace * (this.turns - turn));
    if (this.spread && turn < this.turns) this.share(this.spread, now);
    else if (this.work && turn < this.turns) this.to = turn + this.stride.next(this.turns, 32);
    else this.end();
    this.stretchBegan = monotonicMicroseconds();
  }

  /** For a loop: how many turns to do in place now. Zero if `parts` has the next ones. */
  advance(): number {
    this.reach(this.to);
    return this.parts !== null ? 0 : this.to === everything ? everything : this.to - this.from;
  }

  /** For calls: what a worker has made of the one that these turns stand for. */
  resultFor(turn: number, count: number): unknown {
    this.reach(turn);
    const parts = this.parts ?? [];
    for (let at = 0; at < parts.length; at += 3)
      if (parts[at] === turn && parts[at + 1] === count) return parts[at + 2];
    return null;
  }

  /** The caller does all that is left. */
  end(): void {
    this.work = undefined;
    this.parts = null;
    this.to = everything;
    if (!this.spread) return;
    const { claims, number, progress } = this.spread;
    this.spread = undefined;
    claims.close();
    removeOffer(this);
    pool?.withdraw(number);
    progress.clear();
    if (this.turnsAway === 0) this.site.penalty *= 2;
    if (isDebugging()) writeError(`stormc: workers did ${this.turnsAway} of ${this.turns} turns\n`);
  }

  /** `rest` is the time that the turns from here on would take at the latest rate. */
  private consider(work: Work, now: number, rest: number): void {
    const { site } = this;
    if (this.handsOver) return this.offer(work, Number.POSITIVE_INFINITY);
    const isStart = this.from === 0;
    if (isStart ? !work.eager : now - this.began < this.nextTry) return;
    // The workers have enough to do in a job around this one.
    if (hasTurnsOnOffer()) return;
    const isCold = !pool && now - this.began < jobWarming && site.spent < siteWarming;
    const expected = (isStart ? site.firstTurn : rest) / (isCold ? coldSlowness : 1);
    this.nextTry = (now - this.began) * 1.25;
    if (!(expected >= worthSending * site.penalty) || this.turns - this.from < 2) return;
    if (expected > this.counted) {
      missed += expected - this.counted;
      this.counted = expected;
    }
    const budget = Number.isFinite(expected) ? expected * copyingShare : blindBudget;
    if ((pool || missed >= worthStarting) && budget >= this.leastBudget) this.offer(work, budget);
  }

  private offer(work: Work, budget: number): void {
    try {
      const snapshot = new Snapshot(work.piece, work.surroundings, this.targets, budget);
      const claims = Claims.open(this.handsOver ? this.from : this.from + 1, this.turns);
      pool ??= new Pool(work.settings, threads as number);
      const number = pool.offer(snapshot.bytes, claims.ends, (report) => this.hear(report));
      this.spread = { number, claims, snapshot, progress: new Progress(this.began), reports: [], reported: 0 };
      this.work = undefined;
      addOffer(this, claims);
    } catch (error) {
      this.site.penalty *= 4;
      if (error instanceof TooLarge) this.leastBudget = budget * 4;
      else this.work = undefined;
    }
  }

  /** Results are read at once, while the workers still have turns to do meanwhile. */
  private hear({ from, to, bytes, hopeless }: Report): void {
    const spread = this.spread as Spread;
    const { reports } = spread;
    const at = reports.findLastIndex((other) => other.from > from);
    reports.splice(at + 1, 0, { from, to, parts: bytes ? spread.snapshot.readResult(bytes) : null });
    spread.reported += to - from;
    if (!hopeless) return;
    this.site.penalty *= 4;
    this.handsOver = false;
  }

  /** Takes the next turns, or else waits for the worker that has taken them. */
  private share(spread: Spread, now: number): void {
    const { claims, reports, progress } = spread;
    const { from } = this;
    const workers = pool as Pool;
    // A worker may die without a word, so the wait has an end.
    const giveUp = now + Math.max(workers.patience, 2 * (now - this.began)) * (this.handsOver ? 10 : 1);
    for (let wait = 0; ; wait = 100) {
      workers.listen(wait);
      while ((reports.at(-1)?.to ?? everything) <= from) spread.reported -= lengthOf(reports.pop() as Done);
      const next = reports.at(-1);
      const time = monotonicMicroseconds();
      progress.show(time, Math.min(1, (from + spread.reported) / this.turns));
      if (next && next.from <= from) {
        this.to = next.to;
        this.parts = next.parts;
        if (this.parts) this.turnsAway += lengthOf(next);
        return;
      }
      const wanted = this.handsOver && workers.threads > 1 ? 0 : this.stride.next(claims.left(), workers.threads * 4);
      this.to = claims.takeUpTo(from + wanted);
      if (this.to > from) return;
      if (time < giveUp) continue;
      this.to = next?.from ?? this.turns;
      return;
    }
  }
}

function lengthOf({ from, to }: Done): number {
  return to - from;
}

/** Null if this entry is to run as plain code. */
export function beginJob(site: number, turns: number): Job | null {
  const timed = siteToTime(site, turns);
  return timed === undefined ? null : new Job(timed, turns);
}
