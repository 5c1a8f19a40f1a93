import {
  allFields,
  type Catalogue,
  inherits,
  isObject,
  isRecord,
  lineage,
  maybeContent,
  type Type,
} from "@stormc/checker";
import type { Expr, Node } from "../ir/ir.ts";
import { declaredType } from "../ir/nodes.ts";

/** Beyond this a function counts as writing everything, which keeps the analysis linear. */
const MOST_LOCATIONS = 96;

const NO_HOLDERS: readonly string[] = [];
/** Most code writes nothing, so these are shared until it does. */
const NO_LOCATIONS = new Map<number, readonly string[]>();
const NO_OWNERS = new Set<number>();
/** A build compiles the same types twice, each time with numbers of its own. */
const ancestriesIn = new WeakMap<Catalogue, Map<Type, string>>();

/**
 * What running some code may change. A location is a kind of memory, by its number in the catalogue: a member
 * variable, a global, or the slots of any Storage of one element type.
 */
export class Writes {
  everything = false;
  /** Whether code that it does not call can run before it returns. */
  runsOthers = false;
  /** What externs can reach: any Js, and any Storage. */
  external = false;
  /**
   * What is written only on the way to one of the library's exceptions, such as by the `toS` of a missing key. Nothing
   * but a handler can tell, so a bounds check costs a loop nothing. It is never changed, and so can be shared.
   */
  private beforeFailing: Writes | undefined;
  private readonly catalogue: Catalogue;
  /** For a member variable, also the types of the objects. */
  private locations = NO_LOCATIONS;
  private owners = NO_OWNERS;

  constructor(catalogue: Catalogue) {
    this.catalogue = catalogue;
  }

  static parse(catalogue: Catalogue, text: string): Writes {
    const [everything, runsOthers, external, locations, owners, failing] = JSON.parse(text);
    const fields = { everything, runsOthers, external, locations: new Map(locations), owners: new Set(owners) };
    return Object.assign(new Writes(catalogue), fields, { beforeFailing: failing && Writes.parse(catalogue, failing) });
  }

  text(): string {
    const listed = this.everything ? [[], []] : [[...this.locations], [...this.owners]];
    return JSON.stringify([this.everything, this.runsOthers, this.external, ...listed, this.beforeFailing?.text()]);
  }

  /** Adds the target of an assignment. */
  add(target: Expr): void {
    if (this.everything) return;
    if (target.kind === "global") this.addLocation(target.slot.id, NO_HOLDERS);
    else if (target.kind === "element") this.addLocation(this.catalogue.idOf(target.type), NO_HOLDERS);
    else if (target.kind === "field") {
      this.addLocation(this.catalogue.idOf(target.field), [this.holderOf(target)]);
      this.addOwner(this.catalogue.idOf(target.field.owner));
    }
  }

  include(other: Writes): void {
    this.everything ||= other.everything;
    this.runsOthers ||= other.runsOthers;
    this.external ||= other.external;
    if (this.everything) return;
    if (other.locations.size > 0)
      for (const [location, holders] of other.locations) this.addLocation(location, holders);
    if (other.owners.size > 0) for (const owner of other.owners) this.addOwner(owner);
    if (other.beforeFailing) this.includeFailing(other.beforeFailing);
  }

  /** Adds the writes of a call that always throws. */
  includeFailing(other: Writes): void {
    const known = this.beforeFailing;
    this.runsOthers ||= other.runsOthers;
    if (known === other || known?.covers(other)) return;
    if (known || other.beforeFailing) {
      const all = new Writes(this.catalogue);
      for (const part of [other, known]) if (part) all.include(part);
      all.catchFailures();
      all.beforeFailing = undefined;
      this.beforeFailing = all;
    } else this.beforeFailing = other;
  }

  /** For code that goes on after an exception. */
  catchFailures(): void {
    if (this.beforeFailing) this.include(this.beforeFailing);
  }

  /** Whether code that is ready for these writes is also ready for the others. */
  covers(other: Writes): boolean {
    if (other.runsOthers && !this.runsOthers) return false;
    if (this.everything || other.everything) return this.everything;
    if (other.beforeFailing && !(this.beforeFailing ?? this).covers(other.beforeFailing)) return false;
    const isKnown = ([location, holders]: [number, readonly string[]]): boolean => {
      const known = this.locations.get(location);
      return known !== undefined && holders.every((holder) => known.some((each) => holder.startsWith(each)));
    };
    return (
      (this.external || !other.external) &&
      [...other.locations].every(isKnown) &&
      [...other.owners].every((owner) => this.owners.has(owner))
    );
  }

  /**
   * Like `affects`, for a load that only locates something. The library's functions that let an extern move values to
   * other slots also assign elements themselves.
   */
  moves(load: Expr): boolean {
    return load.kind === "element" && isRecord(load.type) ? this.has(load.type) : this.affects(load);
  }

  /** Whether the slots of a Storage of this type may be assigned. */
  private has(element: Type): boolean {
    return this.everything || this.locations.has(this.catalogue.idOf(element));
  }

  /** Whether the result of this node, apart from its arguments, may change. */
  affects(expr: Expr): boolean {
    switch (expr.kind) {
      case "field": {
        const holders = this.locations.get(this.catalogue.idOf(expr.field));
        if (this.everything || !holders) return this.everything;
        const holder = this.holderOf(expr);
        return holders.some((other) => other.startsWith(holder) || holder.startsWith(other));
      }
      case "global":
        return this.everything || this.locations.has(expr.slot.id);
      case "element":
        return this.external || this.has(expr.type);
      case "extern":
        return expr.extern.effect === "reads";
      case "cell":
      case "classOf":
      case "classTest":
        return true;
      default:
        return false;
    }
  }

  /** Whether a value of this type, or one inside it, may be changed in place or moved within a Storage. */
  changesValue(type: Type, seen = new Set<Type>()): boolean {
    const content = maybeContent(type);
    if (content) return this.changesValue(content, seen);
    if (!isRecord(type) || seen.has(type)) return false;
    seen.add(type);
    if (this.beforeFailing?.changesValue(type)) return true;
    if (this.has(type) || lineage(type).some((part) => this.owners.has(this.catalogue.idOf(part)))) return true;
    return allFields(type).some((field) => this.changesValue(field.type, seen));
  }

  private addOwner(owner: number): void {
    if (this.owners === NO_OWNERS) this.owners = new Set();
    this.owners.add(owner);
  }

  private addLocation(location: number, holders: readonly string[]): void {
    let known = this.locations.get(location) ?? holders;
    if (known !== holders) for (const holder of holders) if (!known.includes(holder)) known = [...known, holder];
    if (this.locations === NO_LOCATIONS) this.locations = new Map();
    this.locations.set(location, known);
    this.everything ||= this.locations.size > MOST_LOCATIONS || known.length > MOST_LOCATIONS;
  }

  /**
   * What is known of the object that a member variable is in: an Int[] and a Str[] never share a `size`. It is given
   * as the numbers of its bases and itself, so that a type's text begins with that of each base.
   */
  private holderOf({ args, field }: Node<"field">): string {
    const declared = declaredType(args[0]);
    const known = declared && (maybeContent(declared) ?? declared);
    const type = known && isObject(known) && inherits(known, field.owner) ? known : field.owner;
    const ancestries = ancestriesIn.get(this.catalogue) ?? new Map<Type, string>();
    let text = ancestries.get(type);
    if (text === undefined) {
      text = `${this.catalogue.idsOf(lineage(type).reverse())},`;
      ancestriesIn.set(this.catalogue, ancestries.set(type, text));
    }
    return text;
  }
}
