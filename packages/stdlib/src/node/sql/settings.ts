import type { UserThread } from "@stormc/runtime";
import { allRows, type Link } from "./link.ts";

/**
 * The SET statements that a session's declared columns need on each of its connections. They are not made for every
 * session, since other people's defaults and a program's own SQL may count on the server's time zone.
 */
export class Settings {
  private readonly statements: string[] = [];
  /** How many of them each link has been given for good. */
  private readonly given = new WeakMap<Link, number>();

  *require(link: Link, statement: string): UserThread<void> {
    if (this.statements.includes(statement)) return;
    this.statements.push(statement);
    yield* this.apply(link);
  }

  areDue(link: Link): boolean {
    return this.statements.length > (this.given.get(link) ?? 0) && !link.inTransaction;
  }

  *apply(link: Link): UserThread<void> {
    const statements = [...this.statements];
    for (const statement of statements) yield* allRows(link, statement);
    // PostgreSQL undoes them in a rollback.
    if (!link.inTransaction) this.given.set(link, statements.length);
  }
}
