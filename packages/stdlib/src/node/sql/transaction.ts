import { currentUserThreadId, type UserThread } from "@stormc/runtime";
import { unlockTables } from "./advisory-locks.ts";
import { orFailure, SqlFailure } from "./failure.ts";
import { allRows, type Link } from "./link.ts";
import type { Session } from "./session.ts";
import type { OpenLevel, Slot } from "./slot.ts";

/** A transaction, or a savepoint if the connection was in one already. */
export class Level implements OpenLevel {
  /** The Storm values that share it. */
  users = 1;
  private readonly session: Session;
  private readonly slot: Slot;
  private readonly savepoint: string | undefined;
  private ended = false;
  private abandoned: SqlFailure | undefined = undefined;

  constructor(session: Session, slot: Slot, savepoint: string | undefined) {
    this.session = session;
    this.slot = slot;
    this.savepoint = savepoint;
  }

  /** Ends the levels inside this one too. A commit that fails leaves it rolled back. */
  *end(commit: boolean): UserThread<void> {
    if (commit && this.abandoned) throw this.abandoned;
    if (this.ended) return;
    const { slot } = this;
    if (slot.holder !== currentUserThreadId()) {
      throw new SqlFailure("other", "A transaction must be ended by the user thread that began it.");
    }
    for (const level of slot.levels.splice(slot.levels.indexOf(this))) (level as Level).ended = true;
    try {
      slot.checkTransaction();
      if (commit) yield* this.commit();
      else yield* this.rollBack();
    } finally {
      if (slot.levels.length === 0 && slot.lockedTables.size > 0) yield* unlockTables(slot);
      if (slot.levels.length === 0 && !this.savepoint) slot.doom = undefined;
      this.session.release(slot);
    }
  }

  abandon(reason: SqlFailure): void {
    this.ended = true;
    this.abandoned = reason;
  }

  private *commit(): UserThread<void> {
    const { slot, savepoint } = this;
    if (slot.link?.lost) slot.doom ??= new SqlFailure("connection", "The connection was lost before the commit.");
    if (slot.doom) throw slot.doom;
    const link = slot.link as Link;
    // A plain COMMIT, or a change of tables in MySQL, may have ended it already.
    if (!link.inTransaction) return;
    const outcome = yield* orFailure(allRows(link, savepoint ? `RELEASE SAVEPOINT ${savepoint}` : "COMMIT"));
    if (!(outcome instanceof SqlFailure)) return;
    slot.noteFailure(outcome);
    yield* this.rollBack();
    throw outcome;
  }

  private *rollBack(): UserThread<void> {
    const { slot, savepoint } = this;
    const { link } = slot;
    try {
      if (!link?.inTransaction) return;
      yield* allRows(link, savepoint ? `ROLLBACK TO SAVEPOINT ${savepoint}` : "ROLLBACK");
      if (savepoint) yield* allRows(link, `RELEASE SAVEPOINT ${savepoint}`);
    } catch (error) {
      // The server rolls back what a lost connection leaves.
      if (!link?.lost) throw error;
    } finally {
      if (link?.lost) slot.doom ??= new SqlFailure("connection", "The connection was lost.");
    }
  }
}

export function beginLevel(session: Session): UserThread<Level> {
  return session.using(function* (link: Link, slot: Slot): UserThread<Level> {
    const savepoint = link.inTransaction ? `storm_${slot.levels.length}` : undefined;
    yield* session.shutOutReaders(slot);
    yield* allRows(link, savepoint ? `SAVEPOINT ${savepoint}` : link.dialect.begin);
    const level = new Level(session, slot, savepoint);
    slot.levels.push(level);
    return level;
  });
}
