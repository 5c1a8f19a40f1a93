// SQLite lets a query that is being read see later changes by its own connection, or miss them, as chance has it. So
// its rows are fetched before any change that could reach them. Other changes leave a long result where it is.
import type { Value } from "../cursor.ts";

/** The tables and indices that a statement opens, with those of its views, triggers and foreign keys. */
export interface Footprint {
  readonly reads: ReadonlySet<string>;
  readonly writes: ReadonlySet<string>;
}

/** These cannot be told apart. */
const VIRTUAL_TABLES = "virtual";

/** `program` is what EXPLAIN gives. A table or an index goes by its file's number and its root page. */
export function footprintOf(program: readonly Value[][]): Footprint {
  const [reads, writes] = [new Set<string>(), new Set<string>()];
  for (const [, opcode, p1, p2, p3] of program) {
    if (opcode === "OpenRead" || opcode === "ReopenIdx") reads.add(`${p3} ${p2}`);
    else if (opcode === "VOpen") reads.add(VIRTUAL_TABLES);
    else if (opcode === "OpenWrite") writes.add(`${p3} ${p2}`);
    else if (opcode === "Clear") writes.add(`${p2} ${p1}`);
    else if (opcode === "VUpdate") writes.add(VIRTUAL_TABLES);
  }
  return { reads, writes };
}

export function overlap(reader: Footprint, writer: Footprint): boolean {
  return [...writer.writes].some((part) => reader.reads.has(part));
}
