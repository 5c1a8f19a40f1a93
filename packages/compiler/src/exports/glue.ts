// Compiles a function for each entry, which checks and converts its arguments, calls, and converts what comes of it.
import {
  declareGenerated,
  descend,
  functionName,
  inherits,
  instantiateType,
  membersOf,
  type Package,
  type Program,
  programTypes,
  type StormFunction,
  type Type,
  type TypeTemplate,
  typeName,
  voidType,
} from "@stormc/checker";
import { functionWord, type GeneratedProgram } from "@stormc/codegen";
import { dialectText, INTEROP, Writer } from "@stormc/extensions";
import { internalName } from "@stormc/parser";
import type { Entry, Surface } from "./surface.ts";

/** `text` is that of the generated class which `main` belongs to. */
export type Generate = (main: StormFunction, outermost: StormFunction, text: string) => GeneratedProgram;

export interface Glue {
  readonly program: GeneratedProgram;
  /** A short name for the function of each. */
  readonly names: ReadonlyMap<Entry, string>;
  /** What its function is called in the program. */
  nameInCode(entry: Entry): string;
  blocks(entry: Entry): boolean;
  /** Whether calling a function object of this type, or stepping through a Sequence, can block. */
  callBlocks(type: Type): boolean;
}

function labelOf({ target, self }: Entry): string {
  if (target?.kind === "function")
    return target.role === "constructor" ? typeName(target.result) : functionName(target);
  return `${typeName(self as Type)}:${target?.name ?? "toS"}`;
}

/** `receiver` and `args` are the names of converted values. */
function action(writer: Writer, entry: Entry, alias: string, receiver: string[], args: string[]): string {
  switch (entry.action) {
    case "call":
      return `${alias}(${[...receiver, ...args].join(", ")})`;
    case "construct":
      return `${writer.type(entry.result)}(${args.join(", ")})`;
    case "get":
      return `${alias}(${receiver})`;
    case "set":
      return `${receiver}.${entry.target?.name} = ${args}`;
    case "text":
      return `${receiver}.toS()`;
  }
}

function bodyOf(writer: Writer, entry: Entry, alias: string, heirsOf: (type: Type) => Type[]): string {
  const { self, params, result } = entry;
  const label = labelOf(entry);
  const args = params.map((_, at) => `argument${at}`);
  const conversions = params.map(({ name, type }, at) => {
    const what = entry.action === "set" ? `'${label}'` : `parameter '${name}' of '${label}'`;
    return `${writer.type(type)} ${args[at]} = ${writer.fromJs(type, `given${at}`, dialectText(what))};`;
  });
  if (!self) return writer.entry(conversions.join("\n"), action(writer, entry, alias, [], args), result);
  const receiver = writer.fromJs(self, "handle", dialectText(`'this' of '${label}'`));
  if (self.category === "value") {
    // It works on the handle's own copy. What is left over at the end is no such value, and is refused.
    const call = action(writer, entry, alias, ["box.value"], args);
    const answer = result === voidType ? `${call}; return undefinedJs();` : `return ${writer.toJs(result, call)};`;
    conversions.push(
      ...[self, ...heirsOf(self)].map((each) => `if (box = boxIn<${writer.type(each)}>(handle)) { ${answer} }`),
    );
    return writer.entry(conversions.join("\n"), receiver, voidType);
  }
  return writer.entry(
    [`${writer.type(self)} receiver = ${receiver};`, ...conversions].join("\n"),
    action(writer, entry, alias, ["receiver"], args),
    result,
  );
}

function nameEntries(entries: readonly Entry[]): Map<Entry, string> {
  const taken = new Set<string>();
  return new Map(
    entries.map((entry) => {
      const stem = `call_${labelOf(entry).split(":").map(functionWord).join("_")}`;
      const name = taken.has(stem) ? `${stem}_${taken.size}_` : stem;
      taken.add(name);
      return [entry, name];
    }),
  );
}

export function compileGlue(checked: Program, surface: Surface, generate: Generate): Glue {
  const home = descend(checked.root, INTEROP) as Package;
  const names = nameEntries(surface.entries());
  const values = programTypes(checked).filter((type) => type.category === "value" && type.base);
  const heirsOf = (type: Type): Type[] => values.filter((other) => other !== type && inherits(other, type));
  const writer = new Writer();
  const functions: string[] = [];
  const kept: string[] = [];
  for (const [entry, name] of names) {
    const params = [...(entry.self ? ["handle"] : []), ...entry.params.map((_, at) => `given${at}`)];
    const body = bodyOf(writer, entry, internalName(name), heirsOf);
    functions.push(`Js ${name}(${params.map((param) => `Js ${param}`).join(", ")}) : static, callback {\n${body}\n}`);
    kept.push(`keep(${name}(${params.map(() => "later()").join(", ")}));`);
  }
  const text = `class Exports {\n${functions.join("\n")}
void keepAll() : static { if (never()) {\n${kept.join("\n")}\n} }\n}`;
  const holder = declareGenerated(home, "<exports>", writer.code(text));
  // Overloads, and functions from anywhere, are each called by a name of their own.
  for (const [{ target }, name] of names) if (target) membersOf(holder)?.add(target, internalName(name));

  const outermost = checked.coreFunction("openExports", [], home);
  const program = generate(holder.functions("keepAll")[0], outermost, text);
  const [crossing] = home.named("Crossing");
  const blocks = (fn: StormFunction | undefined): boolean => fn !== undefined && program.blocks(fn);
  const functionOf = (entry: Entry): StormFunction => holder.functions(names.get(entry) as string)[0];
  return {
    program,
    names,
    nameInCode: (entry) => program.nameOf(functionOf(entry)),
    blocks: (entry) => blocks(functionOf(entry)),
    callBlocks: (type) => blocks(instantiateType(crossing as TypeTemplate, [type])?.functions("invoke")[0]),
  };
}
