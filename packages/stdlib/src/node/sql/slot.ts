import { rolledBackInReading, SqlFailure } from "./failure.ts";
import type { Link } from "./link.ts";

/** A `Transaction` that has not ended. */
export interface OpenLevel {
  /** It has been rolled back without being asked. */
  abandon(reason: SqlFailure): void;
}

/** A place for one connection. A user thread holds it for a statement, or for the whole of a transaction. */
export class Slot {
  link: Link | undefined = undefined;
  /** The id of the user thread, or 0. */
  holder = 0;
  /** Set while the holder keeps it between statements, and so might end with it. */
  stopWatching: (() => void) | undefined = undefined;
  /** Outermost first. */
  readonly levels: OpenLevel[] = [];
  /** Those whose advisory locks must be released when the last level ends. */
  readonly lockedTables: Set<string> = new Set();
  /** Whether the link was in a transaction after its last statement. */
  inTransaction = false;
  /** Why the database has given up the transaction. Nothing more may run in it, since that would be kept. */
  doom: SqlFailure | undefined = undefined;

  /** Whether a transaction has gone that no statement of ours was meant to end. */
  get hasLostTransaction(): boolean {
    return this.inTransaction && !this.link?.inTransaction;
  }

  /** Finds out what has happened to the transaction between two statements. */
  checkTransaction(): void {
    if (!this.hasLostTransaction) return;
    this.doom ??= this.link?.lost
      ? new SqlFailure("connection", "The connection was lost, and the transaction with it.")
      : rolledBackInReading();
  }

  /** A statement has failed, and the database may have rolled back the whole transaction for that. */
  noteFailure(error: unknown): void {
    if (!this.hasLostTransaction || !(error instanceof SqlFailure)) return;
    this.doom ??= new SqlFailure(error.kind, `The transaction has been rolled back: ${error.message}`, error.code);
  }

  /** The program knows that its transaction is over. */
  forgetTransaction(): void {
    this.doom = undefined;
    this.inTransaction = false;
  }
}
