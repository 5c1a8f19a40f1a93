import {
  atUserThreadEnd,
  currentUserThreadId,
  newWaitQueue,
  startUserThread,
  type UserThread,
  waitOn,
  wakeAll,
  wakeOne,
} from "@stormc/runtime";
import { unlockTables } from "./advisory-locks.ts";
import type { Conversion } from "./conversions.ts";
import { Cursor } from "./cursor.ts";
import type { Dialect } from "./dialect.ts";
import { orFailure, SqlFailure } from "./failure.ts";
import { type Argument, allRows, fetchOpenCursors, type Link, type Need } from "./link.ts";
import { Settings } from "./settings.ts";
import { Slot } from "./slot.ts";
import { controlOf, scanSql } from "./sql-text.ts";

export function refuseNul(value: Argument): void {
  if (Array.isArray(value)) value.forEach(refuseNul);
  else if (typeof value === "string" && value.includes("\0")) {
    throw new SqlFailure("other", "Text in a database cannot hold the character U+0000. Store it in a BLOB.");
  }
}

/** What a `DBConnection` stands for: up to `limit` connections, which user threads take turns at. */
export class Session {
  readonly dialect: Dialect;
  /** For the values of typed queries, by the names that the compiler calls them. */
  readonly conversions: Map<string, Conversion> = new Map();
  readonly settings: Settings = new Settings();
  private readonly connect: () => UserThread<Link>;
  private readonly limit: number;
  private readonly slots: Slot[] = [];
  private readonly queue = newWaitQueue();
  /** The ids of those in `queue`. A slot goes straight to the first, so that nobody is passed for ever. */
  private readonly waiting = new Set<number>();
  private closed = false;

  constructor(dialect: Dialect, limit: number, connect: () => UserThread<Link>) {
    this.dialect = dialect;
    this.limit = limit;
    this.connect = connect;
  }

  /** For a statement that neither begins nor ends a transaction. Null if it would have to wait, as on a server. */
  runAtOnce(sql: string, args: readonly Argument[], need: Need, exact: boolean): Cursor | SqlFailure | null {
    const slot = this.slots[0];
    const me = currentUserThreadId();
    if (!slot.link?.runAtOnce || slot.doom || slot.hasLostTransaction) return null;
    if (slot.holder !== me && slot.holder !== 0) return null;
    try {
      for (const value of args) refuseNul(value);
      const cursor = slot.link.runAtOnce(sql, args, need, exact);
      if (cursor) cursor.thread = me;
      return cursor ?? null;
    } catch (error) {
      if (!(error instanceof SqlFailure)) throw error;
      slot.noteFailure(error);
      if (slot.holder === me) this.release(slot);
      return error;
    }
  }

  *run(sql: string, args: readonly Argument[], need: Need): UserThread<Cursor> {
    for (const value of args) refuseNul(value);
    const slot = yield* this.take();
    try {
      slot.checkTransaction();
      if (slot.doom || slot.link?.lost !== false) {
        if (this.endsDoomed(slot, sql)) return new Cursor();
        yield* this.ready(slot);
      }
      const link = slot.link as Link;
      if (this.settings.areDue(link)) yield* this.settings.apply(link);
      const cursor = yield* link.run(sql, args, need);
      cursor.thread = slot.holder;
      if (link.cursors.size > 0 && !slot.inTransaction && link.inTransaction) yield* this.shutOutReaders(slot);
      return cursor;
    } catch (error) {
      if (slot.hasLostTransaction && !this.wasToEnd(slot, sql)) slot.noteFailure(error);
      throw error;
    } finally {
      this.release(slot);
    }
  }

  /** Gives `work` a connection to itself. */
  *using<Result>(work: (link: Link, slot: Slot) => UserThread<Result>): UserThread<Result> {
    const slot = yield* this.take();
    try {
      const link = yield* this.ready(slot);
      if (this.settings.areDue(link)) yield* this.settings.apply(link);
      return yield* work(link, slot);
    } catch (error) {
      slot.noteFailure(error);
      throw error;
    } finally {
      this.release(slot);
    }
  }

  /** Other user threads' cursors must not come to see what a transaction has not committed. */
  shutOutReaders(slot: Slot): UserThread<void> {
    return fetchOpenCursors(slot.link as Link, (cursor) => cursor.thread !== slot.holder);
  }

  release(slot: Slot): void {
    slot.inTransaction = slot.link?.inTransaction ?? false;
    if (slot.inTransaction || slot.levels.length > 0 || slot.doom) {
      slot.stopWatching ??= atUserThreadEnd(() => void startUserThread(this.reclaim(slot)));
      return;
    }
    slot.stopWatching?.();
    slot.stopWatching = undefined;
    slot.holder = 0;
    if (this.waiting.size === 0) return;
    [slot.holder] = this.waiting;
    this.waiting.delete(slot.holder);
    wakeOne(this.queue);
  }

  /** Whatever is not committed is rolled back. */
  *close(): UserThread<void> {
    if (this.closed) return;
    this.closed = true;
    this.waiting.clear();
    wakeAll(this.queue);
    for (const slot of this.slots) {
      const { link } = slot;
      slot.link = undefined;
      slot.doom = this.closedFailure();
      for (const cursor of link?.cursors ?? []) cursor.close(slot.doom);
      if (link) yield* link.close();
    }
  }

  private closedFailure(): SqlFailure {
    return new SqlFailure("connection", "The connection has been closed.");
  }

  private takeAtOnce(): Slot | undefined {
    if (this.closed) throw this.closedFailure();
    const me = currentUserThreadId();
    let [idle, reading]: (Slot | undefined)[] = [];
    for (const slot of this.slots) {
      if (slot.holder === me) return slot;
      if (slot.holder !== 0) continue;
      if (slot.link?.cursors.size) reading ??= slot;
      else idle ??= slot;
    }
    if (!idle && this.slots.length < this.limit) {
      idle = new Slot();
      this.slots.push(idle);
    }
    const slot = idle ?? reading;
    if (slot) slot.holder = me;
    return slot;
  }

  private *take(): UserThread<Slot> {
    for (;;) {
      const slot = this.takeAtOnce();
      if (slot) return slot;
      this.waiting.add(currentUserThreadId());
      yield* waitOn(this.queue, "a database connection that another user thread holds");
    }
  }

  /** Connects, or connects again after a loss that no transaction went down with. */
  private *ready(slot: Slot): UserThread<Link> {
    slot.checkTransaction();
    if (slot.doom) throw slot.doom;
    if (slot.link?.lost === false) return slot.link;
    const link = yield* this.connect();
    if (this.closed) {
      yield* link.close();
      throw this.closedFailure();
    }
    slot.link = link;
    return link;
  }

  /** A user thread that has ended cannot finish its transaction, so another rolls that back. */
  private *reclaim(slot: Slot): UserThread<void> {
    const { link } = slot;
    if (!link) return;
    const reason = new SqlFailure("other", "The transaction was rolled back when the user thread that began it ended.");
    for (const level of slot.levels.splice(0)) level.abandon(reason);
    const outcome = link.inTransaction ? yield* orFailure(allRows(link, "ROLLBACK")) : undefined;
    if (outcome instanceof SqlFailure) yield* link.close();
    yield* unlockTables(slot);
    if (this.closed) return;
    slot.forgetTransaction();
    this.release(slot);
  }

  /** A plain COMMIT ends its transaction even if it fails. So does a change of tables in MySQL, which commits first. */
  private wasToEnd(slot: Slot, sql: string): boolean {
    const { name } = this.dialect;
    const text = scanSql(sql, name);
    if (slot.levels.length === 0 && controlOf(text) !== undefined) return true;
    return name === "mysql" && !slot.link?.lost && /^(CREATE|ALTER|DROP|RENAME|TRUNCATE)$/.test(text.words[0]);
  }

  /**
   * A doomed transaction that began with a plain BEGIN lasts until its ROLLBACK, which succeeds, its COMMIT, which
   * fails, or the next BEGIN. Tells whether the statement has been dealt with.
   */
  private endsDoomed(slot: Slot, sql: string): boolean {
    const { doom } = slot;
    const control = doom && slot.levels.length === 0 ? controlOf(scanSql(sql, this.dialect.name)) : undefined;
    if (!control) return false;
    slot.forgetTransaction();
    if (control === "commit") throw doom;
    return control === "rollback";
  }
}
