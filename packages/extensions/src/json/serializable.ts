import { type Decorator, type Expansion, type Field, maybeContent, type Type, typeName } from "@stormc/checker";
import { type Diagnostic, internalName, type Span } from "@stormc/parser";
import * as errors from "./errors.ts";
import * as types from "./types.ts";

// The generated text names the library in full, since the type's own members would hide a short name. Of the program's
// text it holds only the names of members, which are identifiers.
const CONSTRUCTOR = "init(Value source)";
const TO_JSON = "Value toJson()";

/** Which of the two members the option has to add. The type's author may have written either. */
interface Wanted {
  readonly reading: boolean;
  readonly writing: boolean;
}

function convertedBase({ base }: Type): Type | undefined {
  return base?.library && base.name === "Object" ? undefined : base;
}

function converts(type: Type, wanted: Wanted): boolean {
  if (type.category === "error") return true;
  if (!type.definition || type.primitive) return false;
  return (!wanted.reading || types.canBeRead(type)) && (!wanted.writing || types.canBeWritten(type));
}

/** The part of a member's type that has no JSON form. */
function obstacleIn(type: Type, wanted: Wanted): Type | undefined {
  const inner = maybeContent(type) ?? types.elementOf(type);
  if (inner) return obstacleIn(inner, wanted);
  return types.isScalar(type) || types.isJsonValue(type) || converts(type, wanted) ? undefined : type;
}

/** What keeps a type from being converted in both directions, and what to do about it. */
export function jsonObstacle(type: Type): { type: string; hint: string } | undefined {
  const part = obstacleIn(type, { reading: true, writing: true });
  return part && { type: typeName(part), hint: remedy(part) };
}

function remedy(type: Type): string {
  if (type.library && type.name === "Map") return "the keys of a JSON object are strings, so use a map with Str keys";
  if (type.library || type.primitive || type.category === "actor") {
    return "use a number, a Str or an array in its place, or write 'init(JsonValue)' and 'toJson()' yourself";
  }
  return `give ${typeName(type)} the option '${types.OPTION}', or both 'init(JsonValue)' and 'JsonValue toJson()'`;
}

function obstacles(type: Type, wanted: Wanted): Diagnostic[] {
  const span = type.span as Span;
  if (type.category === "actor") return [errors.actorNotJson(span, { type: typeName(type) })];
  if (!wanted.reading && !wanted.writing) return [];
  const found = type.fields.flatMap((field) => {
    const part = obstacleIn(field.type, wanted);
    return part
      ? [errors.memberNotJson(field.span, { member: field.name, type: typeName(part), hint: remedy(part) })]
      : [];
  });
  const base = convertedBase(type);
  if (!base || converts(base, wanted)) return found;
  return [errors.baseNotJson(span, { type: typeName(type), base: typeName(base), hint: remedy(base) }), ...found];
}

/** Whether a value of this type may keep a part of the JSON that it is read from. */
function mayHoldJson(start: Type): boolean {
  const reached = new Set([start]);
  for (const type of reached) {
    const inner = maybeContent(type) ?? types.elementOf(type);
    if (inner) reached.add(inner);
    if (inner || types.isScalar(type)) continue;
    if (!types.isJsonSerializable(type) || types.hasWrittenConstructor(type)) return true;
    const base = convertedBase(type);
    if (base) reached.add(base);
    for (const field of type.fields) reached.add(field.type);
  }
  return false;
}

function defaultName(field: Field): string {
  return internalName(`jsonDefault_${field.name}`);
}

function initializer(field: Field, at: number): string {
  const given = `json:jsonMember<Member${at}>(source, "${field.name}", ${mayHoldJson(field.type)});`;
  if (!field.initial) return `${field.name} = ${given}`;
  const present = `json:hasJsonMember(source, "${field.name}")`;
  return `${field.name} = if (${present}) { ${given} } else { Self:${defaultName(field)}(); };`;
}

function reading(type: Type): string {
  return `${CONSTRUCTOR} {
    json:requireObject(source);
    init${convertedBase(type) ? "(source)" : ""} { ${type.fields.map(initializer).join("\n")} }
  }`;
}

function writing(type: Type): string {
  const names = type.fields.map(({ name }) => name);
  if (convertedBase(type)) {
    const puts = names.map((name) => `json:putJsonPart(out, "${name}", this.${name});`);
    return `${TO_JSON} { Value out = super:toJson(); ${puts.join("\n")} out; }`;
  }
  const adds = names.map((name) => `json:addJsonPart(out, this.${name});`);
  return `${TO_JSON} { Builder out(\`${JSON.stringify(names)}\`); ${adds.join("\n")} out.finish(); }`;
}

function expand(type: Type, report: (diagnostic: Diagnostic) => void): Expansion {
  const wanted = { reading: !types.hasWrittenConstructor(type), writing: !types.hasWrittenToJson(type) };
  const found = obstacles(type, wanted);
  found.forEach(report);
  // Code that uses a type in error never runs. Its members only keep their calls from adding more errors.
  const standIn = (header: string): string | undefined =>
    found.length > 0 ? `${header} { throw core:io:typeInError(); }` : undefined;
  const members = [
    wanted.reading ? (standIn(CONSTRUCTOR) ?? reading(type)) : "",
    wanted.writing ? (standIn(TO_JSON) ?? writing(type)) : "",
  ];
  return {
    text: `class Members {\n${members.join("\n")}\n}`,
    bindings: new Map([
      ["Self", type],
      ["Value", types.libraryType(type, "JsonValue")],
      ["Builder", types.libraryType(type, "JsonBuilder")],
      ...type.fields.map((field, at): [string, Type] => [`Member${at}`, field.type]),
    ]),
    initialValues: new Map(type.fields.filter((field) => field.initial).map((field) => [defaultName(field), field])),
  };
}

/** Gives a class or a value `init(JsonValue)` and `toJson`, whose work is done by templates in `json`. */
export const jsonSerializable: Decorator = { package: types.PACKAGE, name: types.OPTION, expand };
