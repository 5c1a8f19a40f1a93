// A transaction that reads a table and also changes it goes wrong on a server if another does the same meanwhile: both
// act on what they read, and one change is lost or one rule is broken. This finds such tables in a TRANSACTION block.
import type { ast } from "@stormc/parser";
import type { Join, Query } from "./tree.ts";

const READERS: readonly string[] = ["all", "find"];
const WRITERS: readonly string[] = ["create", "update", "delete"];

/** The objects of a tree of any kind. */
function partsOf(root: object): object[] {
  const parts = new Set([root]);
  for (const part of parts) {
    for (const [key, child] of Object.entries(part)) {
      if (key !== "span" && typeof child === "object" && child) parts.add(child);
    }
  }
  return [...parts];
}

/** What a TRANSACTION block does with tables, as far as its own text shows. */
export class Work {
  private readonly outer: Work | undefined;
  private readonly read = new Set<string>();
  private readonly changed = new Set<string>();
  private locksRows = false;

  constructor(outer: Work | undefined) {
    this.outer = outer;
  }

  /** Takes note of a query, or of the calls like `db.table.find(key)` in some code. */
  note(tree: Query | ast.Expr): void {
    const parts = partsOf(tree) as (Query | Join | ast.Expr)[];
    for (let work: Work | undefined = this; work; work = work.outer) for (const part of parts) work.notePart(part);
  }

  /** In order, so that two blocks never wait for each other. None if the block locks its own rows, with FOR UPDATE. */
  get contendedTables(): string[] {
    return this.locksRows ? [] : [...this.changed].filter((table) => this.read.has(table)).sort();
  }

  private notePart(part: Query | Join | ast.Expr): void {
    const source = "side" in part ? part.to : "joins" in part ? part.from : undefined;
    if (source && "table" in source) this.read.add(source.table.text);
    if ("lock" in part && part.lock) this.locksRows = true;
    if ("returning" in part) this.changed.add(part.table.text);
    if ("kind" in part && part.kind === "member" && part.receiver.kind === "member") {
      if (READERS.includes(part.name.text)) this.read.add(part.receiver.name.text);
      if (WRITERS.includes(part.name.text)) this.changed.add(part.receiver.name.text);
    }
  }
}
