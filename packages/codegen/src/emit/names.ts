import { bareName } from "@stormc/parser";

const RESERVED =
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof undefined var void while with yield async of NaN Infinity
  globalThis`.split(/\s+/);

/** Hands out JavaScript names that clash with no other name in reach, staying close to those asked for. */
export class Names {
  private readonly taken: Set<string>;
  private readonly counters = new Map<string, number>();
  private readonly outer: Names | undefined;

  constructor(outer: Names | Iterable<string>) {
    this.outer = outer instanceof Names ? outer : undefined;
    this.taken = new Set(outer instanceof Names ? [] : [...RESERVED, ...outer]);
  }

  has(name: string): boolean {
    return this.taken.has(name) || (this.outer?.has(name) ?? false);
  }

  take(wanted: string): string {
    const base = wanted === "this" ? "self" : bareName(wanted);
    let name = base;
    for (let count = this.counters.get(base) ?? 2; this.has(name); count++) {
      name = `${base}${/\d$/.test(base) ? "_" : ""}${count}`;
      this.counters.set(base, count);
    }
    this.taken.add(name);
    return name;
  }

  release(name: string): void {
    this.taken.delete(name);
  }
}
