// What JavaScript sees of a package: its public functions and types, and those of its sub-packages.
import {
  abstractFunctions,
  CONSTRUCTOR,
  type Field,
  isLibrary,
  lineage,
  membersOf,
  type Package,
  type StormFunction,
  type Type,
  voidType,
} from "@stormc/checker";
import { findSuites, isLibraryType, mappingOf } from "@stormc/extensions";
import { type ast, isInternalName } from "@stormc/parser";

export interface Param {
  readonly name: string;
  readonly type: Type;
}

/** One way from JavaScript into Storm. */
export interface Entry {
  readonly action: "call" | "construct" | "get" | "set" | "text";
  readonly target: StormFunction | Field | undefined;
  /** The type of `this`, which is not among the parameters. */
  readonly self: Type | undefined;
  readonly params: readonly Param[];
  readonly result: Type;
  readonly doc: string | undefined;
}

export interface FunctionEntry extends Entry {
  readonly target: StormFunction;
}

export interface Property {
  readonly field: Field;
  readonly get: Entry;
  readonly set: Entry | undefined;
}

export interface ExportedType {
  readonly type: Type;
  readonly module: ExportedModule;
  readonly kind: "class" | "enum" | "record";
  /** The nearest that is exported. The members of those in between count as this type's own. */
  readonly base: ExportedType | undefined;
  readonly constructors: readonly FunctionEntry[];
  readonly methods: readonly FunctionEntry[];
  readonly statics: readonly FunctionEntry[];
  readonly properties: readonly Property[];
  readonly text: Entry | undefined;
}

export interface ExportedModule {
  /** From the exported package down. */
  readonly path: readonly string[];
  readonly functions: FunctionEntry[];
  readonly types: ExportedType[];
}

function isPublic(entity: { readonly visibility: ast.Visibility } | undefined): boolean {
  return entity?.visibility === "public";
}

function docOf({ name, span, context }: StormFunction | Field): string | undefined {
  const owner = context.type?.definition;
  const written = owner
    ? (owner as ast.TypeDefinition).members
    : context.file.package.written(name).map((each) => each.definition);
  return written.find((definition) => definition.name.span === span)?.doc;
}

function entryFor(target: StormFunction, self?: Type): FunctionEntry {
  const params = target.params.map((type, at) => ({ type, name: target.paramNames[at].text || "thread" }));
  const action = target.role === "constructor" ? "construct" : "call";
  return { action, target, self, params: params.slice(self ? 1 : 0), result: target.result, doc: docOf(target) };
}

/** What only Storm's own library has a use for: copying, and writing into a StrBuf. */
function isPlumbing({ name, params }: StormFunction): boolean {
  const takes = (library: string): boolean => params.some((type) => isLibraryType(type, library));
  return isInternalName(name) || takes("core.CloneEnv") || (/^(toS|message|<<)$/.test(name) && takes("core.StrBuf"));
}

function isWritten(fn: StormFunction): boolean {
  return !isLibrary(fn) && fn.span !== fn.context.type?.span;
}

function constructorsOf(type: Type): FunctionEntry[] {
  if (abstractFunctions(type).length > 0) return [];
  const { program } = type.package as Package;
  // A default constructor is supplied even where it could not be compiled.
  const isOffered = (fn: StormFunction): boolean =>
    isWritten(fn) || (!isLibrary(fn) && fn.params[0] !== type && program.bodyErrors(fn).length === 0);
  return type
    .functions(CONSTRUCTOR)
    .filter((fn) => isPublic(fn) && isOffered(fn))
    .map((fn) => entryFor(fn));
}

function propertyFor(field: Field, self: Type): Property {
  const common = { target: field, self, doc: docOf(field) };
  const get: Entry = { ...common, action: "get", params: [], result: field.type };
  const set: Entry = { ...common, action: "set", params: [{ name: "value", type: field.type }], result: voidType };
  // Only an actor's own thread may change it.
  return { field, get, set: self.category === "actor" ? undefined : set };
}

function classParts(
  type: Type,
  base: ExportedType | undefined,
): Omit<ExportedType, "type" | "module" | "kind" | "base"> {
  const above = base ? lineage(base.type) : [];
  // A table's row has its columns in a base that the library has written. An Error has a stack instead of a trace.
  const holders = lineage(type).filter((at) => !above.includes(at) && !isLibraryType(at, "core.Exception"));
  const own = lineage(type).filter((at) => !at.library && !above.includes(at));
  const written = own
    .flatMap(
      (at) =>
        membersOf(at)
          ?.functionNames()
          .flatMap((name) => at.functions(name)) ?? [],
    )
    .filter(isWritten);
  const offered = written.filter((fn) => isPublic(fn) && !isPlumbing(fn));
  // A call of the first declaration reaches its overrides.
  const members = offered.filter(
    (fn) => fn.role === "member" && !fn.overrides.some((first) => isPublic(first) && isWritten(first)),
  );
  const hasText = written.some((fn) => fn.name === "toS") && mappingOf(type).kind !== "error";
  const result = (type.package as Package).program.coreType("Str");
  return {
    constructors: constructorsOf(type),
    methods: members.map((fn) => entryFor(fn, type)),
    statics: offered.filter((fn) => fn.role === "static").map((fn) => entryFor(fn)),
    properties: holders
      .toReversed()
      .flatMap((at) => at.fields.filter(isPublic).map((field) => propertyFor(field, type))),
    text: hasText ? { action: "text", target: undefined, self: type, params: [], result, doc: undefined } : undefined,
  };
}

const noParts = { constructors: [], methods: [], statics: [], properties: [], text: undefined } as const;

export class Surface {
  /** The package itself comes first. */
  readonly modules: ExportedModule[] = [];
  /** Each comes after its base. */
  readonly types = new Map<Type, ExportedType>();

  /** Without `subPackages`, those give only their types, for which the package's own functions may have a use. */
  constructor(root: Package, subPackages: boolean) {
    const homes = new Map<Type, ExportedModule>();
    const packages = [root];
    for (const pkg of packages) {
      const callables = pkg === root || subPackages ? pkg.callableNames().flatMap((name) => pkg.callables(name)) : [];
      const [{ tests }] = findSuites(pkg, false);
      const functions = callables
        .filter((each) => each.kind === "function")
        .filter((fn) => isPublic(fn) && !isPlumbing(fn) && !tests.includes(fn));
      const module = {
        path: pkg.path.slice(root.path.length),
        functions: functions.map((fn) => entryFor(fn)),
        types: [],
      };
      this.modules.push(module);
      const named = pkg.allNamed();
      for (const each of named) {
        if (each.kind !== "type" || !isPublic(each.definition)) continue;
        if (mappingOf(each).kind !== "foreign") homes.set(each, module);
        named.push(...(membersOf(each)?.allNamed() ?? []));
      }
      packages.push(...pkg.childNames().flatMap((name) => pkg.child(name) ?? []));
    }
    for (const [type, module] of [...homes].sort(([a], [b]) => lineage(a).length - lineage(b).length))
      this.add(type, module);
  }

  /** The type itself, or else the nearest of its bases, that is exported. */
  nearest(type: Type | undefined): ExportedType | undefined {
    return (
      type &&
      lineage(type)
        .map((at) => this.types.get(at))
        .find((found) => found !== undefined)
    );
  }

  entries(): Entry[] {
    const members = [...this.types.values()].flatMap(({ constructors, methods, statics, properties, text }) => [
      ...constructors,
      ...methods,
      ...statics,
      ...properties.flatMap(({ get, set }) => [get, set]),
      text,
    ]);
    return [...this.modules.flatMap((module) => module.functions), ...members.filter((entry) => entry !== undefined)];
  }

  private add(type: Type, module: ExportedModule): void {
    const mapped = mappingOf(type).kind;
    const kind = mapped === "enum" || mapped === "record" ? mapped : "class";
    const nearest = this.nearest(type.base);
    const base = nearest?.kind === "class" ? nearest : undefined;
    const exported = { type, module, kind, base, ...(kind === "class" ? classParts(type, base) : noParts) } as const;
    this.types.set(type, exported);
    module.types.push(exported);
  }
}
