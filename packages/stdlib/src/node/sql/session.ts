import { currentUserThreadId, newWaitQueue, type UserThread, waitOn, wakeAll, wakeOne } from "@stormc/runtime";
import { Cursor } from "./cursor.ts";
import type { Dialect } from "./dialect.ts";
import { SqlFailure } from "./failure.ts";
import { type Argument, fetchOpenCursors, type Link, type Need } from "./link.ts";

/** A place for one connection. A user thread holds it for a statement, or for the whole of a transaction. */
export class Slot {
  link: Link | undefined = undefined;
  /** The id of the user thread, or 0. */
  holder = 0;
  /** The `Transaction`s that are open on it, outermost first. */
  readonly levels: object[] = [];
  /** Whether the link was in a transaction after its last statement. */
  inTransaction = false;
  /** Why the database has given up the transaction. Nothing more may run in it, since that would be kept. */
  doom: SqlFailure | undefined = undefined;
}

export function refuseNul(value: Argument): void {
  if (Array.isArray(value)) value.forEach(refuseNul);
  else if (typeof value === "string" && value.includes("\0")) {
    throw new SqlFailure("other", "Text in a database cannot hold the character U+0000. Store it in a BLOB.");
  }
}

/** What a `DBConnection` stands for: up to `limit` connections, which user threads take turns at. */
export class Session {
  readonly dialect: Dialect;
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
    if (!slot.link?.runAtOnce || slot.doom || (slot.holder !== me && slot.holder !== 0)) return null;
    try {
      for (const value of args) refuseNul(value);
      const cursor = slot.link.runAtOnce(sql, args, need, exact);
      if (cursor) cursor.thread = me;
      return cursor ?? null;
    } catch (error) {
      if (!(error instanceof SqlFailure)) throw error;
      this.noteFailure(slot, error);
      if (slot.holder === me) this.release(slot);
      return error;
    }
  }

  *run(sql: string, args: readonly Argument[], need: Need): UserThread<Cursor> {
    for (const value of args) refuseNul(value);
    const slot = yield* this.take();
    try {
      if (slot.doom || slot.link?.lost !== false) {
        if (this.endsDoomed(slot, sql)) return new Cursor();
        yield* this.ready(slot);
      }
      const link = slot.link as Link;
      const cursor = yield* link.run(sql, args, need);
      cursor.thread = slot.holder;
      if (link.cursors.size > 0 && !slot.inTransaction && link.inTransaction) yield* this.shutOutReaders(slot);
      return cursor;
    } catch (error) {
      throw this.noteFailure(slot, error);
    } finally {
      this.release(slot);
    }
  }

  /** Gives `work` a connection to itself. */
  *using<Result>(work: (link: Link, slot: Slot) => UserThread<Result>): UserThread<Result> {
    const slot = yield* this.take();
    try {
      return yield* work(yield* this.ready(slot), slot);
    } catch (error) {
      throw this.noteFailure(slot, error);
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
    if (slot.inTransaction || slot.levels.length > 0 || slot.doom) return;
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
    if (slot.link?.lost && slot.inTransaction) slot.doom ??= new SqlFailure("connection", "The connection was lost.");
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

  private noteFailure(slot: Slot, error: unknown): unknown {
    const { link } = slot;
    const givenUp = link && slot.inTransaction && !link.inTransaction && (link.lost || slot.levels.length > 0);
    if (givenUp && error instanceof SqlFailure) {
      slot.doom ??= new SqlFailure(error.kind, `The transaction has been rolled back: ${error.message}`, error.code);
    }
    return error;
  }

  /** A lost transaction that began with a plain BEGIN lasts until its ROLLBACK or COMMIT. Only the former succeeds. */
  private endsDoomed(slot: Slot, sql: string): boolean {
    const lost = slot.doom !== undefined || slot.inTransaction;
    const [, word] = /^\s*(COMMIT|ROLLBACK)[\s;]*$/i.exec(sql) ?? [];
    if (!lost || !word || slot.levels.length > 0) return false;
    slot.doom = undefined;
    slot.inTransaction = false;
    if (word.toUpperCase() === "ROLLBACK") return true;
    throw new SqlFailure("connection", "The connection was lost, and the transaction with it.");
  }
}
