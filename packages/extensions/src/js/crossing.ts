// Writes the members of core:interop's `Crossing<T>`. Most only pick one of that package's functions.
import {
  allFields,
  type Decorator,
  type Expansion,
  elementValues,
  type LateFunction,
  programTypesInheriting,
  runtimeTypeName,
  type Type,
  typeName,
  voidType,
} from "@stormc/checker";
import type { ast } from "@stormc/parser";
import { javascript, text, Writer } from "./code.ts";
import { INTEROP, isLibraryType, mappingOf, sequenceItem } from "./mapping.ts";

/** The statements of `to`, which has `value`, and of `from`, which has `given` and `what`. */
interface Bodies {
  readonly to: string;
  readonly from: string;
  readonly helper?: string;
  readonly late?: LateFunction;
}

function calling(name: string, typeArgs = ""): Bodies {
  return { to: `write${name}${typeArgs}(value);`, from: `read${name}${typeArgs}(given, what);` };
}

function instanceOf(type: Type): string {
  return text(`an instance of ${typeName(type)}`);
}

function enumBodies(writer: Writer, type: Type): Bodies {
  const definition = type.definition as ast.EnumDefinition;
  const numbers = javascript(elementValues(definition).map(Number));
  const expected = text(`${definition.bitmask ? "a mixture of the elements" : "an element"} of ${typeName(type)}`);
  return {
    to: "asJs(value.v);",
    from: `${writer.type(type)}(readEnum(given, what, ${expected}, ${numbers}, ${definition.bitmask}));`,
  };
}

function functionBodies(writer: Writer, type: Type, result: Type, params: readonly Type[]): Bodies {
  const self = writer.type(type);
  const names = params.map((_, at) => `argument${at}`);
  const args = params.map((param, at) => writer.fromJs(param, names[at], text(`argument ${at + 1} of a function`)));
  const called = "callFunction(held.value, @arguments)";
  return {
    to: `Js known = knownHandle(asJs(value));
      if (known.any) return known;
      pairFunctions(value, handOut(promptly(invoke(value${", later()".repeat(params.length)}))));`,
    from: `if (!isOfType(given, "function")) refuse(given, what, "a function");
      if (paired = pairedWith(given)) { if (same = paired as ${self}) return same; }
      Held held(given);
      Str outcome = "the result of " + what;
      ${self} made = (${params.map((param, at) => `${writer.type(param)} ${names[at]}`).join(", ")}) => {
        ${writer.argumentList(params.map((param, at) => [param, names[at]]))}
        ${result === voidType ? `${called}; return;` : `${writer.fromJs(result, called, "outcome")};`}
      };
      pairFunctions(made, given);
      made;`,
    helper: `Js invoke(${[`${self} target`, ...names.map((name) => `Js ${name}`)].join(", ")}) : static, callback {
      ${writer.entry("", `target.call(${args.join(", ")})`, result)}
    }`,
  };
}

function sequenceBodies(writer: Writer, type: Type, item: Type): Bodies {
  const [self, each] = [writer.type(type), writer.type(item)];
  return {
    to: `writeSequence(value, ${text(runtimeTypeName(type))}, start(value));`,
    from: `readObject<${self}>(given, what, ${instanceOf(type)});`,
    helper: `Js start(${self} sequence) : static, callback { invoke(sequence.newRun(), later()); }
      Js invoke(flow:Run<${each}> run, Js closing) : static, callback {
        try { stepSequence<${each}>(run, closing); } catch (Exception e) { raise(e); }
      }`,
  };
}

function recordBodies(writer: Writer, type: Type): Bodies {
  const fields = allFields(type);
  const sets = fields.map(({ name, type }) => `setMember(record, "${name}", ${writer.toJs(type, `value.${name}`)});`);
  const members = fields.map(({ name, type }) =>
    writer.fromJs(type, `getMember(given, ${javascript(name)})`, `"member '${name}' of " + what`),
  );
  return {
    to: `Js record = newRecord();\n${sets.join("\n")}\nrecord;`,
    from: `readForeign(given, what);\n${writer.type(type)}(${members.join(", ")});`,
  };
}

/** A value that extends this one may stand for it, and only the whole program tells which those are. */
function valueBodies(writer: Writer, type: Type): Bodies {
  const body: LateFunction["body"] = () => {
    const heirs = programTypesInheriting(type).filter((other) => other !== type);
    const tries = [type, ...heirs].map((each) => `if (box = boxIn<${writer.type(each)}>(given)) return box.value;`);
    return writer.code(`${tries.join("\n")}\nthrow mismatchOf(given, what, ${instanceOf(type)});`);
  };
  return {
    to: `writeValue<${writer.type(type)}>(value, ${text(runtimeTypeName(type))});`,
    from: "unbox(given, what);",
    late: { header: `${writer.type(type)} unbox(Js given, Str what) : static`, body },
  };
}

function errorBodies(writer: Writer, type: Type): Bodies {
  let from = `readObject<${writer.type(type)}>(given, what, ${instanceOf(type)});`;
  if (isLibraryType(type, "core.Exception")) from = "readException(given, what);";
  if (isLibraryType(type, "core.interop.JsError")) from = "readJsError(given, what);";
  return { to: "errorFor(value);", from };
}

function bodiesFor(writer: Writer, type: Type): Bodies {
  const mapping = mappingOf(type);
  const [self, name] = [writer.type(type), text(runtimeTypeName(type))];
  const item = sequenceItem(type);
  if (item) return sequenceBodies(writer, type, item);
  if (isLibraryType(type, "core.Variant")) return calling("Variant");
  switch (mapping.kind) {
    case "void":
      throw new Error("nothing of the type void crosses");
    case "boolean":
    case "number":
    case "bigint":
    case "string":
      return { to: "asJs(value);", from: `read${type.name}(given, what);` };
    case "char":
      return { to: "asJs(value.toS());", from: "readChar(given, what);" };
    case "enum":
      return enumBodies(writer, type);
    case "bytes":
      return calling("Bytes");
    case "json":
      return calling("JsonValue");
    case "maybe":
    case "array":
    case "promise":
      return calling(type.name, `<${writer.type(mapping.item)}>`);
    case "set":
      return calling("Set", `<${self}, ${writer.type(mapping.item)}>`);
    case "map":
      return calling("Map", `<${self}, ${writer.type(mapping.key)}, ${writer.type(mapping.value)}>`);
    case "function":
      return functionBodies(writer, type, mapping.result, mapping.params);
    case "record":
      return recordBodies(writer, type);
    case "foreign":
      return { to: "heldBy(value);", from: `${self}(${type.library ? "readAnything" : "readForeign"}(given, what));` };
    case "error":
      return errorBodies(writer, type);
    case "value":
      return valueBodies(writer, type);
    case "object":
      if (!type.base) return calling("AnyObject");
      return { to: `writeObject(value, ${name});`, from: `readObject<${self}>(given, what, ${instanceOf(type)});` };
    case "actor": {
      const read = type.base ? `readActor<${self}>` : "readAnyActor";
      return { to: `writeActor(value, ${name});`, from: `${read}(given, what, ${instanceOf(type)});` };
    }
  }
}

function expand(crossing: Type): Expansion {
  const [type] = crossing.typeArgs;
  const writer = new Writer();
  const { to, from, helper = "", late } = bodiesFor(writer, type);
  const self = writer.type(type);
  const members = `Js to(${self} value) : static {\n${to}\n}\n${self} from(Js given, Str what) : static {\n${from}\n}`;
  return { ...writer.code(`class Members {\n${members}\n${helper}\n}`), lateFunctions: late ? [late] : [] };
}

export const crossing: Decorator = { package: INTEROP, name: "@crossing", expand };
