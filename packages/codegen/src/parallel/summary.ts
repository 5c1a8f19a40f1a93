import type { Span } from "@stormc/parser";
import { Heap } from "./origins.ts";

/** Something that a function does, and the innermost place in the program's own code that leads to it. */
export interface Deed {
  readonly what: string;
  readonly span: Span | undefined;
}

export class Summary {
  /** One that no caller can make up for, such as printing. */
  effect: Deed | undefined;
  /** Set if its result is not always the same. */
  varies: Deed | undefined;
  /** The objects from its arguments that it changes. */
  readonly writes = new Set<string>();
  writtenAt: Span | undefined;
  readonly results = new Set<string>();
  readonly heap = new Heap();
  /** The numbers of those that it reads. */
  readonly globals = new Set<number>();

  /** Why it cannot run on a copy of its arguments. */
  get impurity(): Deed | undefined {
    return (
      this.effect ??
      (this.writes.size > 0 ? { what: "changes an object that it has not made", span: this.writtenAt } : undefined)
    );
  }
}
