import { membersOf } from "./definitions/members.ts";
import { visibilityOf } from "./definitions/names.ts";
import type { Package } from "./definitions/package.ts";
import { instantiateFunction, instantiateType } from "./definitions/templates.ts";
import type { Callable, Field, Global, Named, StormFunction } from "./model/entities.ts";
import { errorType, neverType, type Type, voidType } from "./model/type.ts";
import type { Program } from "./program.ts";

type Entity = Package | Type | StormFunction | Field | Global;

/** How to get to something from the things before it. The first part is what it belongs to. */
export interface Entry {
  readonly kind: string;
  readonly parts: readonly number[];
  readonly name: string;
}

const MARKERS = [voidType, neverType, errorType];

function parseEntry(text: string): Entry {
  const first = text.indexOf(" ");
  const second = text.indexOf(" ", first + 1);
  const parts = second === first + 1 ? [] : text.slice(first + 1, second).split(",");
  return { kind: text.slice(0, first), parts: parts.map(Number), name: text.slice(second + 1) };
}

/** Two files of the library may each have a private type or global of one name. */
function uniqueName(entity: Named | Global): string {
  const hidden = visibilityOf(entity) === "private" && entity.context?.file.package.library;
  return hidden ? `${entity.name} ${entity.span?.file.path}` : entity.name;
}

function callablesIn(owner: Package | Type, name: string): readonly Callable[] {
  return owner.kind === "package" ? owner.callables(name) : (membersOf(owner)?.callables(name) ?? []);
}

/** Tells namesakes apart. The library's files are read on demand, so their order says nothing. */
function placeAmong(owner: Package | Type, namesakes: readonly Callable[], index: number): string {
  const { span } = namesakes[index];
  return owner.kind === "package" && owner.library ? `${span.file.path}:${span.start}` : String(index);
}

/**
 * Numbers definitions, and finds them again by number. A later compilation that starts from the same entries gives the
 * same numbers, as long as the packages that they lead through keep their outlines.
 */
export class Catalogue {
  readonly entries: string[];
  private readonly program: Program;
  private readonly byEntry = new Map<string, number>();
  private readonly parsed: (Entry | undefined)[];
  private readonly ids = new Map<object, number>();
  private readonly found = new Map<number, Entity>();

  constructor(program: Program, entries: readonly string[] = []) {
    this.program = program;
    this.entries = [...entries];
    this.parsed = entries.map(() => undefined);
    for (let id = 0; id < entries.length; id++) this.byEntry.set(entries[id], id);
  }

  /** The number of an entry. Later stages have kinds of their own. */
  intern(kind: string, parts: readonly number[], name = ""): number {
    const entry = `${kind} ${parts.join()} ${name}`;
    let id = this.byEntry.get(entry);
    if (id === undefined) {
      id = this.entries.push(entry) - 1;
      this.parsed.push({ kind, parts, name });
      this.byEntry.set(entry, id);
    }
    return id;
  }

  entry(id: number): Entry {
    this.parsed[id] ??= parseEntry(this.entries[id]);
    return this.parsed[id];
  }

  /** The package that something belongs to. It is not read for this. */
  homeOf(id: number): Package {
    let at = id;
    while (this.entry(at).kind !== "package" && this.entry(at).parts.length > 0) at = this.entry(at).parts[0];
    return this.entry(at).kind === "package" ? this.find(at) : this.program.core;
  }

  /** Numbers a member variable that a later stage has made out of others. */
  derive(field: Field, kind: string, sources: readonly Field[]): Field {
    this.ids.set(field, this.intern(kind, this.idsOf(sources)));
    return field;
  }

  idOf(entity: Entity): number {
    let id = this.ids.get(entity);
    if (id === undefined) {
      id = this.describe(entity);
      this.ids.set(entity, id);
      this.found.set(id, entity);
    }
    return id;
  }

  idsOf(entities: Iterable<Entity>): number[] {
    return [...entities].map((entity) => this.idOf(entity));
  }

  /** Reads whatever package it takes. The caller knows what kind of entity the number stands for. */
  find<Found extends Entity>(id: number): Found {
    const entity = this.found.get(id) ?? this.follow(this.entry(id));
    if (!entity) throw new Error(`nothing is defined as '${this.entries[id]}'`);
    this.found.set(id, entity);
    return entity as Found;
  }

  private describe(entity: Entity): number {
    switch (entity.kind) {
      case "package":
        return entity.path.reduce(
          (parent, name) => this.intern("package", [parent], name),
          this.intern("root", [], entity.label),
        );
      case "type":
        return this.describeType(entity);
      case "field":
        return this.intern("field", [this.idOf(entity.owner)], String(entity.owner.fields.indexOf(entity)));
      case "global":
        return this.intern("global", [this.idOf(entity.context.file.package)], uniqueName(entity));
      case "function":
        return this.describeFunction(entity);
    }
  }

  private describeType(type: Type): number {
    if (!type.context) return this.intern("marker", [], type.name);
    const owner = this.program.ownerOf(type);
    if (owner) return this.intern("closure", [this.idOf(owner)], String(this.program.closuresIn(owner).indexOf(type)));
    return this.intern(
      "type",
      this.idsOf([type.context.type ?? type.context.file.package, ...type.typeArgs]),
      uniqueName(type),
    );
  }

  private describeFunction(fn: StormFunction): number {
    if (fn.initializes) return this.intern("initializer", [this.idOf(fn.initializes)]);
    if (fn.standsAlone) return this.intern("input", [this.idOf(fn.context.file.package)], fn.name);
    if (fn.starts) return this.intern("starter", [this.idOf(fn.starts)]);
    const owner = fn.role === "member" ? fn.params[0] : (fn.context.type ?? fn.context.file.package);
    const namesakes = callablesIn(owner, fn.name);
    const index = namesakes.findIndex(
      (each) => each === fn || (each.kind === "functionTemplate" && each.span === fn.span),
    );
    if (index < 0) throw new Error(`'${fn.name}' is not among the functions of its owner`);
    return this.intern(
      "function",
      this.idsOf([owner, ...fn.typeArgs]),
      `${fn.name} ${placeAmong(owner, namesakes, index)}`,
    );
  }

  private follow({ kind, parts, name }: Entry): Entity | undefined {
    const [word, place] = name.split(" ");
    const typeArgs = (): Type[] => parts.slice(1).map((part) => this.find<Type>(part));
    switch (kind) {
      case "root":
        return this.program.root;
      case "package":
        return this.find<Package>(parts[0]).child(name);
      case "marker":
        return MARKERS.find((type) => type.name === name);
      case "closure":
        return this.program.closuresIn(this.find(parts[0]))[Number(name)];
      case "type": {
        const owner = this.find<Package | Type>(parts[0]);
        const namesakes = (owner.kind === "package" ? owner : membersOf(owner))?.named(word);
        const named = namesakes?.find((each) => uniqueName(each) === name);
        if (named?.kind === "typeTemplate") return instantiateType(named, typeArgs());
        return named?.kind === "type" ? named : undefined;
      }
      case "global":
        return this.find<Package>(parts[0])
          .callables(word)
          .find((found): found is Global => found.kind === "global" && uniqueName(found) === name);
      case "initializer":
        return this.program.initializer(this.find(parts[0]));
      case "starter":
        return this.program.starter(this.find(parts[0]));
      case "function": {
        const owner = this.find<Package | Type>(parts[0]);
        const fn = callablesIn(owner, word).find((_, index, all) => placeAmong(owner, all, index) === place);
        if (fn?.kind !== "functionTemplate") return fn;
        return instantiateFunction(fn, typeArgs(), new Array(fn.definition.params.length).fill(undefined));
      }
      default:
        return undefined;
    }
  }
}
