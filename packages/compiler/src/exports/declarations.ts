// The TypeScript declarations of a module's exports.
import { allFields, maybeContent, type Type } from "@stormc/checker";
import { isLibraryType, mappingOf, sequenceItem } from "@stormc/extensions";
import { specifierList } from "./library.ts";
import { type Export, type NamedModule, type NamedType, type Naming, parameterNames } from "./naming.ts";
import type { Entry, FunctionEntry } from "./surface.ts";
import { enumElements, indent } from "./wrappers.ts";

/** Whether JavaScript gives the value, or gets it. */
type Direction = "given" | "got";

function comment(doc: string | undefined): string {
  if (!doc) return "";
  const lines = doc.replaceAll("*/", "*\\/").split("\n");
  return lines.length === 1
    ? `/** ${lines[0]} */\n`
    : `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

/** For a type before `[]` or `|`. */
function grouped(text: string): string {
  return /^[\w.]+(\[\])*$|^\w+<[^|=]*>$/.test(text) ? text : `(${text})`;
}

class Declarations {
  /** The exported types that have been named so far. */
  readonly used = new Set<NamedType>();

  constructor(private readonly naming: Naming) {}

  /** `exported` is false for a type of another module, which is only declared here. */
  type(named: NamedType, exported: boolean): string {
    const { type, kind } = named.exported;
    const doc = comment(type.definition?.doc);
    if (kind === "class") return this.class(named, doc, exported);
    const lines =
      kind === "enum"
        ? enumElements(type).map(({ name, number, doc }) => `${comment(doc)}${name} = ${number},`)
        : allFields(type).map(
            ({ name, type }) => `${name}${maybeContent(type) ? "?" : ""}: ${this.typeText(type, "got")};`,
          );
    const heading = `${kind === "enum" ? "enum" : "interface"} ${named.local}`;
    return `${doc}${prefix(named, exported)}${heading} {\n${indent(lines.join("\n"))}\n}`;
  }

  overloads(start: string, entries: readonly FunctionEntry[], withResult = true): string[] {
    return entries.map((entry) => {
      const names = parameterNames(entry);
      const params = entry.params.map(({ type }, at) => `${names[at]}: ${this.typeText(type, "given")}`);
      return `${comment(entry.doc)}${start}(${params.join(", ")})${withResult ? `: ${this.resultText(entry)}` : ""};`;
    });
  }

  private class(named: NamedType, doc: string, exported: boolean): string {
    const { glue } = this.naming;
    const { type, text } = named.exported;
    // The private member keeps TypeScript from taking a plain object for one of these.
    const members = ["#private;", ...this.overloads("constructor", named.constructors, false)];
    if (named.constructors.length === 0) members.push("protected constructor();");
    for (const { name, get, set } of named.properties) {
      members.push(
        `${comment(get.doc)}${set && !glue.blocks(set) ? "" : "readonly "}${name}: ${this.resultText(get)};`,
      );
    }
    if (text && !glue.blocks(text) && !named.methods.some(({ name }) => name === "toString"))
      members.push("toString(): string;");
    members.push(
      ...named.methods.flatMap(({ name, entries }) => this.overloads(name === "new" ? '"new"' : name, entries)),
    );
    members.push(...named.statics.flatMap(({ name, entries }) => this.overloads(`static ${name}`, entries)));

    const base = this.naming.baseOf(named.exported);
    const parent = base ? this.nameOf(base) : mappingOf(type).kind === "error" ? "Error" : undefined;
    const excuse =
      base && named.statics.length > 0 ? "// @ts-ignore: static functions need not match the base's.\n" : "";
    const heading = `class ${named.local}${parent ? ` extends ${parent}` : ""}`;
    return `${doc}${excuse}${prefix(named, exported)}${heading} {\n${indent(members.join("\n"))}\n}`;
  }

  private nameOf(named: NamedType): string {
    this.used.add(named);
    return named.local;
  }

  private resultText(entry: Entry): string {
    return this.answerText(entry.result, this.naming.glue.blocks(entry));
  }

  private answerText(type: Type, blocks: boolean): string {
    const text = this.typeText(type, "got");
    return blocks && mappingOf(type).kind !== "promise" ? `Promise<${text}>` : text;
  }

  private typeText(type: Type, direction: Direction): string {
    const mapping = mappingOf(type);
    const inner = (item: Type): string => this.typeText(item, direction);
    const readonly = direction === "given" ? "Readonly" : "";
    switch (mapping.kind) {
      case "void":
      case "boolean":
      case "number":
      case "bigint":
      case "string":
        return mapping.kind;
      case "char":
        return "string";
      case "bytes":
        return "Uint8Array";
      case "json":
        return direction === "given" ? "unknown" : "any";
      case "maybe":
        return `${grouped(inner(mapping.item))} | null`;
      case "array":
        return `${readonly && "readonly "}${grouped(inner(mapping.item))}[]`;
      case "set":
        return `${readonly}Set<${inner(mapping.item)}>`;
      case "map":
        return `${readonly}Map<${inner(mapping.key)}, ${inner(mapping.value)}>`;
      case "promise":
        return `Promise<${inner(mapping.item)}>`;
      case "function": {
        const back = direction === "given" ? "got" : "given";
        const params = mapping.params.map((param, at) => `argument${at + 1}: ${this.typeText(param, back)}`);
        const blocks = direction === "got" && this.naming.glue.callBlocks(type);
        const result = inner(mapping.result);
        return `(${params.join(", ")}) => ${blocks ? `${grouped(result)} | Promise<${result}>` : result}`;
      }
      default: {
        const item = direction === "got" && sequenceItem(type);
        if (!item) return this.definedText(type);
        return `${this.naming.glue.callBlocks(type) ? "AsyncIterable" : "Iterable"}<${inner(item)}>`;
      }
    }
  }

  private definedText(type: Type): string {
    const nearest = this.naming.surface.nearest(type);
    if (nearest) return this.nameOf(this.naming.types.get(nearest.type) as NamedType);
    if (isLibraryType(type, "core.Object")) return "object | string";
    if (isLibraryType(type, "core.Variant")) return "unknown";
    if (isLibraryType(type, "core.interop.JsObject")) return "{}";
    const { kind } = mappingOf(type);
    return kind === "enum" ? "number" : kind === "error" ? "Error" : "object";
  }
}

function prefix({ name, local }: Export, exported: boolean): string {
  return exported && name === local ? "export declare " : "declare ";
}

/** `addressOf` says where another module is. Without it, the types that this one needs of others are declared here. */
export function declarationText(
  naming: Naming,
  module: NamedModule,
  addressOf?: (other: readonly string[]) => string,
): string {
  const declarations = new Declarations(naming);
  const parts = [
    ...module.types.map((named) => declarations.type(named, true)),
    ...module.functions.map((group) =>
      declarations.overloads(`${prefix(group, true)}function ${group.local}`, group.entries).join("\n"),
    ),
  ];
  const imports: string[] = [];
  // The set grows while it is walked.
  for (const named of declarations.used) {
    const { path } = named.exported.module;
    if (path === module.path) continue;
    if (!addressOf) parts.push(declarations.type(named, false));
    else
      imports.push(
        `import type ${specifierList([[named.name, named.local]])} from ${JSON.stringify(addressOf(path))};`,
      );
  }
  const renamed = [...module.types, ...module.functions].filter(({ name, local }) => name !== local);
  // Even an empty list says that nothing else is exported.
  const list = `export ${specifierList(renamed.map(({ name, local }) => [local, name]))};`;
  return `${[imports.join("\n"), ...parts, list].filter((part) => part !== "").join("\n\n")}\n`;
}
