// The functions, classes and enums that JavaScript imports. They only pick a glue function and call it. Each declaration
// is free of effects, so that a bundler can drop those that are not used.
import {
  elementValues,
  lineage,
  maybeContent,
  type Package,
  programTypes,
  runtimeTypeName,
  signature,
  type Type,
} from "@stormc/checker";
import { mappingOf } from "@stormc/extensions";
import type { ast } from "@stormc/parser";
import { type NamedType, type Naming, parameterNames } from "./naming.ts";
import { callsJavaScript, classesNeeded } from "./needed-classes.ts";
import { type Group, kindOf } from "./overloads.ts";
import type { Entry, FunctionEntry } from "./surface.ts";

/** What the wrappers' surroundings call things. */
export interface Spelling {
  /** An export of the runtime. */
  runtime(name: string): string;
  /** A function of the program. */
  program(name: string): string;
  /** A wrapper's own declaration. */
  own(local: string): string;
}

const PURE = "/* @__PURE__ */";

const BUILT_IN = { bytes: "Uint8Array", set: "Set", map: "Map" } as const;

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

export function enumElements(type: Type): { name: string; number: number; doc: string | undefined }[] {
  const definition = type.definition as ast.EnumDefinition;
  const numbers = elementValues(definition);
  return definition.elements.map(({ name, doc }, at) => ({ name: name.text, number: Number(numbers[at]), doc }));
}

class Wrappers {
  /** The exported types' subclasses that are not exported themselves. */
  private readonly hidden = new Map<Type, Type[]>();

  constructor(
    private readonly naming: Naming,
    private readonly spelling: Spelling,
  ) {
    const [first] = naming.types.keys();
    for (const type of first ? programTypes((first.package as Package).program) : []) {
      const nearest = naming.surface.nearest(type)?.type;
      if (nearest && nearest !== type) this.hidden.set(nearest, [...(this.hidden.get(nearest) ?? []), type]);
    }
  }

  text(): string {
    const { glue, types, modules } = this.naming;
    const functions = modules.flatMap((module) => module.functions);
    return [
      [...glue.names].map(([entry, name]) => `const $${name} = ${this.glue(entry)};`).join("\n"),
      ...[...types.values()].flatMap((named) => this.type(named)),
      ...functions.map(
        (group) => `const ${this.spelling.own(group.local)} = function ${this.method(group.local, group)};`,
      ),
    ].join("\n\n");
  }

  private helper(name: string, ...args: string[]): string {
    return `${this.spelling.runtime(name)}(${args.join(", ")})`;
  }

  private classFor(type: Type): string {
    return this.spelling.own((this.naming.types.get(type) as NamedType).local);
  }

  private glue(entry: Entry): string {
    const { glue, surface } = this.naming;
    const plain = this.spelling.program(glue.nameInCode(entry));
    const callable = glue.blocks(entry) ? `${PURE} ${this.helper("promising", plain)}` : plain;
    const classes = classesNeeded(entry, surface).map((type) => this.classFor(type));
    return classes.length > 0
      ? `${PURE} ${this.helper("needing", callable, `() => [${classes.join(", ")}]`)}`
      : callable;
  }

  private call(entry: Entry, args: readonly string[]): string {
    return `$${this.naming.glue.names.get(entry)}(${[...(entry.self ? ["this"] : []), ...args].join(", ")})`;
  }

  private test(type: Type, value: string): string {
    const content = maybeContent(type);
    if (content) return `(${value} == null || ${this.test(content, value)})`;
    const kind = kindOf(type, this.naming.surface);
    if (typeof kind !== "string") return `${value} instanceof ${this.classFor(kind)}`;
    if (kind === "bytes" || kind === "set" || kind === "map")
      return this.helper("isBuiltIn", value, `"${BUILT_IN[kind]}"`);
    if (kind === "array") return this.helper("isList", value);
    if (kind === "promise") return this.helper("isThenable", value);
    return kind === "other" ? `${value} != null` : `typeof ${value} === "${kind}"`;
  }

  /** From the name on. `finish` makes the result of a call. */
  private method(written: string, { name, entries }: Group, finish = (call: string): string => call): string {
    if (entries.length === 1) {
      const params = parameterNames(entries[0]);
      return `${written}(${params.join(", ")}) {\n  return ${finish(this.call(entries[0], params))};\n}`;
    }
    const branches = entries.map((entry) => {
      const args = entry.params.map((_, at) => `$args[${at}]`);
      // The only overload of its length says best what is wrong with an argument.
      const isAlone = entries.every((other) => other === entry || other.params.length !== args.length);
      const tests = isAlone ? [] : entry.params.map(({ type }, at) => this.test(type, args[at]));
      const condition = [`$args.length === ${args.length}`, ...tests].join(" && ");
      return `if (${condition}) return ${finish(this.call(entry, args))};`;
    });
    const known = JSON.stringify(entries.map((entry: FunctionEntry) => signature(entry.target)).join(", "));
    const body = [...branches, `${this.helper("noOverload", JSON.stringify(name), "$args", known)};`].join("\n");
    return `${written}(...$args) {\n${indent(body)}\n}`;
  }

  private construction({ name, constructors, statics }: NamedType): string {
    if (constructors.length > 0) {
      return this.method("constructor", { name, entries: constructors }, (call) =>
        this.helper("constructed", call, "new.target"),
      );
    }
    const makers = statics
      .filter(({ entries }) => entries[0].action === "construct")
      .map((group) => `${name}.${group.name}`);
    const message = `'new' cannot make a ${name}${makers.length > 0 ? `; call ${makers.join(" or ")}` : ""}`;
    return `constructor() {\n  throw new TypeError(${JSON.stringify(message)});\n}`;
  }

  private type(named: NamedType): string[] {
    const { exported } = named;
    const { type, text, kind } = exported;
    if (kind === "record") return [];
    if (kind === "enum") {
      const elements = enumElements(type).map(({ name, number }) => [name, number]);
      return [`const ${this.classFor(type)} = ${PURE} ${this.helper("defineEnum", JSON.stringify(elements))};`];
    }
    const { glue } = this.naming;
    const members = [this.construction(named)];
    for (const { name, get, set } of named.properties) {
      members.push(`get ${name}() {\n  return ${this.call(get, [])};\n}`);
      if (set && !glue.blocks(set)) members.push(`set ${name}(value) {\n  ${this.call(set, ["value"])};\n}`);
    }
    if (text && !glue.blocks(text)) members.push(`toString() {\n  return ${this.call(text, [])};\n}`);
    members.push(...named.methods.map((group) => this.method(group.name, group)));
    members.push(...named.statics.map((group) => `static ${this.method(group.name, group)}`));

    const isError = mappingOf(type).kind === "error";
    const base = exported.base ? this.classFor(exported.base.type) : isError ? "Error" : undefined;
    const made = `class${base ? ` extends ${base}` : ""} {\n${indent(members.join("\n"))}\n}`;
    const [types, shown] = [[type, ...(this.hidden.get(type) ?? [])], this.shownFields(named)];
    const hidesMore = types.some((each) => lineage(each).flatMap((at) => at.fields).length > shown.length);
    const facts = [named.name, types.map((each) => runtimeTypeName(each)), shown, hidesMore];
    const definition = this.helper("defineClass", made, ...facts.map((fact) => JSON.stringify(fact)));
    // Any call may throw an exception, and a `js` block may be handed anything.
    const isAlwaysNeeded = isError || callsJavaScript(glue.program);
    return [`const ${this.classFor(type)} = ${isAlwaysNeeded ? "" : `${PURE} `}${definition};`];
  }

  private shownFields(named: NamedType | undefined): string[] {
    if (!named) return [];
    const own = named.properties.filter(({ get }) => !this.naming.glue.blocks(get)).map(({ name }) => name);
    return [...this.shownFields(this.naming.baseOf(named.exported)), ...own];
  }
}

export function wrapperCode(naming: Naming, spelling: Spelling): string {
  return new Wrappers(naming, spelling).text();
}
