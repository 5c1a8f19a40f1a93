// The names that exports and their members go by in JavaScript.
import { append, type Type } from "@stormc/checker";
import { functionWord } from "@stormc/codegen";
import { mappingOf } from "@stormc/extensions";
import type { Glue } from "./glue.ts";
import { type Group, groupOverloads } from "./overloads.ts";
import type { ExportedModule, ExportedType, FunctionEntry, Property, Surface } from "./surface.ts";

/** What a module cannot declare, in JavaScript or in TypeScript, and the globals that ours count on. */
const RESERVED = new Set(
  `any arguments await bigint boolean break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let never new null number object
  package private protected public return static string super switch symbol this throw true try typeof undefined unknown
  var void while with yield AsyncIterable Error Iterable Map Promise ReadonlyMap ReadonlySet Set TypeError
  Uint8Array`.split(/\s+/),
);

/** Names that would change how JavaScript treats their owner. Whatever has `then` is taken for a Promise. */
const SPECIAL = ["then", "constructor", "prototype", "__proto__"];
const ERROR_MEMBERS = ["name", "message", "stack"];

/** Hands out names, each once. */
class Names {
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string>) {
    this.taken = new Set(taken);
  }

  take(wanted: string): string {
    let name = wanted;
    while (this.taken.has(name)) name += "_";
    this.taken.add(name);
    return name;
  }
}

export interface Export {
  readonly name: string;
  /** What it is declared as. No two are the same, even in different modules. */
  readonly local: string;
}

export interface NamedType extends Export {
  readonly exported: ExportedType;
  /** Those that `new` can call. The others are among the statics, as `create`. */
  readonly constructors: readonly FunctionEntry[];
  readonly properties: readonly (Property & { readonly name: string })[];
  readonly methods: readonly Group[];
  readonly statics: readonly Group[];
}

export interface NamedModule {
  readonly path: readonly string[];
  readonly functions: readonly (Export & Group)[];
  readonly types: readonly NamedType[];
}

export function parameterNames({ params }: FunctionEntry): string[] {
  const names = new Names(RESERVED);
  return params.map(({ name }) => names.take(name));
}

function wantedName({ target: { name, options } }: FunctionEntry): string {
  const word = functionWord(name);
  return options.has("assign") ? `set${word[0].toUpperCase()}${word.slice(1)}` : word;
}

function nestedName(type: Type): string {
  const outer = type.context?.type;
  return outer ? `${nestedName(outer)}_${type.name}` : type.name;
}

export class Naming {
  readonly modules: readonly NamedModule[];
  /** Each comes after its base. */
  readonly types = new Map<Type, NamedType>();
  private readonly locals = new Names(RESERVED);

  constructor(
    readonly surface: Surface,
    readonly glue: Glue,
  ) {
    const scopes = new Map(surface.modules.map((module) => [module, new Names(["then"])]));
    const exports = new Map<Type, Export>();
    const functions = surface.modules.map((module) => {
      const names = scopes.get(module) as Names;
      for (const { type } of module.types) exports.set(type, this.declare(names.take(nestedName(type))));
      return this.groups(module.functions, names).map((group) => ({ ...group, ...this.declare(group.name) }));
    });
    for (const [type, exported] of surface.types)
      this.types.set(type, this.nameType(exported, exports.get(type) as Export));
    const typesOf = ({ types }: ExportedModule): NamedType[] =>
      types.map(({ type }) => this.types.get(type) as NamedType);
    this.modules = surface.modules.map((module, at) => ({
      path: module.path,
      functions: functions[at],
      types: typesOf(module),
    }));
  }

  baseOf({ base }: ExportedType): NamedType | undefined {
    return base && this.types.get(base.type);
  }

  private declare(name: string): Export {
    return { name, local: this.locals.take(name) };
  }

  /** A subclass that adds an overload goes on offering those that it has `inherited`, under the same name. */
  private groups(entries: readonly FunctionEntry[], names: Names, inherited: readonly Group[] = []): Group[] {
    const byName = new Map<string, FunctionEntry[]>();
    for (const entry of entries) append(byName, wantedName(entry), entry);
    const shared: Group[] = [];
    const apart: Group[] = [];
    for (const [name, overloads] of byName) {
      const earlier = inherited.find((group) => group.isShared && wantedName(group.entries[0]) === name);
      const [first, ...rest] = groupOverloads(name, overloads, earlier?.entries ?? [], this.surface);
      if (first.entries.length > 0) shared.push({ ...first, name: earlier?.name ?? names.take(name) });
      apart.push(...rest);
    }
    // Written names go first, so that a made-up one never displaces them.
    return [...shared, ...apart.map((group) => ({ ...group, name: names.take(group.name) }))];
  }

  /** Nearest first. */
  private basesOf(exported: ExportedType): NamedType[] {
    const base = this.baseOf(exported);
    return base ? [base, ...this.basesOf(base.exported)] : [];
  }

  private nameType(exported: ExportedType, own: Export): NamedType {
    const bases = this.basesOf(exported);
    const members = new Names([
      ...SPECIAL,
      ...(mappingOf(exported.type).kind === "error" ? ERROR_MEMBERS : []),
      ...bases.flatMap((base) => [...base.properties, ...base.methods].map(({ name }) => name)),
    ]);
    const properties = exported.properties.map((property) => ({
      ...property,
      name: members.take(property.field.name),
    }));
    const methods = this.groups(
      exported.methods,
      members,
      bases.flatMap((base) => base.methods),
    );

    const staticNames = new Names([...SPECIAL, "name"]);
    const statics = this.groups(exported.statics, staticNames);
    const [shared, ...apart] = groupOverloads("create", exported.constructors, [], this.surface);
    const waiting = shared.entries.filter((entry) => this.glue.blocks(entry));
    for (const group of waiting.length > 0 ? [{ ...shared, entries: waiting }, ...apart] : apart) {
      statics.push({ ...group, name: staticNames.take(group.name) });
    }
    const constructors = shared.entries.filter((entry) => !waiting.includes(entry));
    return { ...own, exported, constructors, properties, methods, statics };
  }
}
