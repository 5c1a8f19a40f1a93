import type { Catalogue, Global, StormFunction } from "@stormc/checker";
import { type Code, type Demands, type Earlier, type Ledger, type Stored, subjectOf } from "./ledger.ts";

/** Which records of an earlier compilation still hold. It learns of more that do not as the compilation goes on. */
export class Validity {
  readonly ledger: Ledger;
  private readonly earlier: Earlier;
  private readonly catalogue: Catalogue;
  private readonly meanings = new Map<number, boolean>();
  private readonly texts = new Map<number, boolean>();
  private readonly lowerings = new Map<number, boolean>();
  /** Functions whose source is the same, but whose lowered body is not. */
  private readonly revised = new Set<number>();
  /** Functions whose code counts on something that is no longer so. */
  private readonly stale = new Set<number>();

  constructor(earlier: Earlier, catalogue: Catalogue) {
    this.earlier = earlier;
    this.ledger = earlier.ledger;
    this.catalogue = catalogue;
  }

  revise(id: number): void {
    this.revised.add(id);
  }

  outdate(id: number): void {
    this.stale.add(this.parentOf(id));
  }

  /** Whether a number still stands for the same definition. */
  readonly sameMeaning = (id: number): boolean => {
    let same = this.meanings.get(id);
    if (same === undefined) {
      const { kind, parts } = this.catalogue.entry(id);
      same =
        kind === "package"
          ? !this.earlier.reshaped.has(this.catalogue.find(id))
          : parts.every(this.sameMeaning) && (kind !== "closure" || this.sameText(id));
      this.meanings.set(id, same);
    }
    return same;
  };

  /** Whether the definition that a number belongs to has the same text, though maybe in another place. */
  readonly sameText = (id: number): boolean => {
    const { catalogue, earlier } = this;
    const home = catalogue.homeOf(id);
    const { surveyors } = this.ledger;
    if (surveyors.length > 0 && surveyors.includes(this.definitionOf(id) ?? -1)) return false;
    if (!earlier.edited.has(home)) return true;
    const definition = this.definitionOf(id);
    if (earlier.reshaped.has(home) || definition === undefined) return false;
    let same = this.texts.get(definition);
    if (same === undefined) {
      same =
        this.sameMeaning(definition) && earlier.isUntouched(catalogue.find<StormFunction | Global>(definition).span);
      this.texts.set(definition, same);
    }
    return same;
  };

  stored(id: number): Stored | undefined {
    return this.sameMeaning(id) ? this.ledger.types[id] : undefined;
  }

  demands(id: number): Demands | undefined {
    const demands = this.ledger.demands[id];
    if (!demands) return undefined;
    let holds = this.lowerings.get(id);
    if (holds === undefined) {
      const { kind } = this.catalogue.entry(id);
      holds =
        this.sameMeaning(id) &&
        ((kind !== "instance" && kind !== "ensure") || this.sameText(id)) &&
        demands.consulted.every(this.sameText) &&
        [demands.reaches, demands.classes, demands.cases].every((ids) => ids.every(this.sameMeaning));
      this.lowerings.set(id, holds);
    }
    return holds ? demands : undefined;
  }

  code(id: number): Code | undefined {
    const code = this.ledger.code[id];
    const parent = this.parentOf(id);
    if (parent !== id) return this.code(parent) && code;
    const holds =
      code &&
      !this.stale.has(id) &&
      this.sameBody(id) &&
      code.took.every(this.sameBody) &&
      code.reads.every((fact) => this.sameMeaning(subjectOf(fact)));
    return holds ? code : undefined;
  }

  /** A function object's functions belong to the function that it was written in. */
  private definitionOf(id: number): number | undefined {
    let definition: number | undefined;
    for (let at: number | undefined = id; at !== undefined; at = this.catalogue.entry(at).parts[0]) {
      const { kind } = this.catalogue.entry(at);
      if (kind === "function" || kind === "global") definition = at;
    }
    return definition;
  }

  /** The function that was lowered, where this one has been made from it. */
  private parentOf(id: number): number {
    const { kind, parts } = this.catalogue.entry(id);
    return kind === "auxiliary" ? this.parentOf(parts[0]) : id;
  }

  private readonly sameBody = (id: number): boolean => !this.revised.has(id) && this.demands(id) !== undefined;
}
