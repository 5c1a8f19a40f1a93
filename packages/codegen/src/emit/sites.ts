import { positionOf } from "@stormc/parser";
import type { TraceSite, TraceTable } from "../generated.ts";
import type { Site } from "../ir/ir.ts";

function intern(table: Map<string, number>, text: string): number {
  const known = table.get(text) ?? table.size;
  table.set(text, known);
  return known;
}

/** Numbers the places that traces can show. */
export class SiteTable {
  private readonly files: Map<string, number>;
  private readonly names: Map<string, number>;
  private readonly numbers = new Map<Site, number>();
  private readonly sites: TraceSite[];

  /** Kept code goes on using the numbers of an earlier table. */
  constructor(earlier?: Omit<TraceTable, "mappings">) {
    this.files = new Map(earlier?.files.map((file, number) => [file, number]));
    this.names = new Map(earlier?.names.map((name, number) => [name, number]));
    this.sites = [...(earlier?.sites ?? [])];
  }

  indexOf(site: Site | undefined): number {
    if (!site) return -1;
    let number = this.numbers.get(site);
    if (number === undefined) {
      const { file, start } = site.span;
      const { line, column } = positionOf(file, start);
      const outer = this.indexOf(site.inlinedAt);
      number =
        this.sites.push([intern(this.files, file.path), line, column, intern(this.names, site.functionName), outer]) -
        1;
      this.numbers.set(site, number);
    }
    return number;
  }

  table(): Omit<TraceTable, "mappings"> {
    return { files: [...this.files.keys()], names: [...this.names.keys()], sites: this.sites };
  }
}
