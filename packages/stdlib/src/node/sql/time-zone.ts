import type { UserThread } from "@stormc/runtime";
import { allRows, type Link } from "./link.ts";

/**
 * A server converts some columns to and from its connection's time zone. A session that has one of them declared works
 * in UTC, where no hour comes twice. Any other keeps the server's zone, which other people's defaults may count on.
 */
export class TimeZone {
  needsUtc = false;
  private readonly inUtc = new WeakSet<Link>();

  isDue(link: Link): boolean {
    return this.needsUtc && !link.inTransaction && !this.inUtc.has(link);
  }

  *set(link: Link): UserThread<void> {
    yield* allRows(link, link.dialect.name === "postgres" ? "SET TIME ZONE 'UTC'" : "SET time_zone = '+00:00'");
    this.needsUtc = true;
    // PostgreSQL undoes it in a rollback.
    if (!link.inTransaction) this.inUtc.add(link);
  }
}
