import { append } from "@stormc/checker";
import type { Ledger, Stored } from "../reuse/ledger.ts";

export interface Range {
  readonly first: number;
  readonly last: number;
}

/**
 * Numbers the classes so that each one's descendants follow it, wherever anything counts on that: within a family, and
 * below a type that `as` tests for. Each such block keeps its earlier numbers if it still fits them, so that a new
 * class leaves the code for other blocks as it is.
 */
export class ClassNumbers {
  readonly blocks: Ledger["blocks"] = {};
  /** Every type, each before its descendants. */
  readonly order: number[] = [];
  private readonly children = new Map<number | null, number[]>();
  private readonly ranges = new Map<number, Range>();
  private readonly sizes = new Map<number, number>();
  private readonly isMade: (type: number) => boolean;

  constructor(
    types: ReadonlyMap<number, Stored>,
    classes: ReadonlySet<number>,
    ranged: ReadonlySet<number>,
    earlier: Ledger["blocks"] = {},
  ) {
    this.isMade = (type) => classes.has(type) && !types.get(type)?.primitive;
    for (const type of [...types.keys()].sort((a, b) => a - b))
      append(this.children, types.get(type)?.base ?? null, type);
    for (const root of this.childrenOf(null)) this.measure(root);
    let unused = Object.values(earlier).reduce((end, block) => Math.max(end, block ? block[0] + block[1] : 0), 0);
    const place = (type: number): void => {
      const holdsFamilies = this.childrenOf(type).some((child) => types.get(child)?.family === child);
      if (holdsFamilies && !ranged.has(type) && !this.isMade(type)) return this.childrenOf(type).forEach(place);
      const size = this.sizes.get(type) ?? 0;
      if (size === 0) return;
      let block = earlier[type];
      if (!block || block[1] < size) {
        block = [unused, size];
        unused += size;
      }
      this.blocks[type] = block;
      this.number(type, block[0]);
    };
    this.childrenOf(null).forEach(place);
  }

  /** The numbers of a class and its descendants. The range is empty if no such object is ever made. */
  range(type: number): Range {
    return this.ranges.get(type) ?? { first: 0, last: -1 };
  }

  private childrenOf(type: number | null): readonly number[] {
    return this.children.get(type) ?? [];
  }

  private measure(type: number): number {
    this.order.push(type);
    let size = this.isMade(type) ? 1 : 0;
    for (const child of this.childrenOf(type)) size += this.measure(child);
    this.sizes.set(type, size);
    return size;
  }

  private number(type: number, first: number): number {
    let next = this.isMade(type) ? first + 1 : first;
    for (const child of this.childrenOf(type)) next = this.number(child, next);
    if (next > first) this.ranges.set(type, { first, last: next - 1 });
    return next;
  }
}
