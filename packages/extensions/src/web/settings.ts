// The option `settings`: a default constructor that reads each member variable from the environment.
import {
  type Decorator,
  type Expansion,
  type Field,
  maybeContent,
  type Type,
  typeName,
  writtenFunctions,
} from "@stormc/checker";
import { type Diagnostic, internalName, type Span } from "@stormc/parser";
import * as errors from "./errors.ts";

const PRIMITIVES = ["Bool", "Int", "Nat", "Long", "Word", "Float", "Double", "Str"];

/** `maxUploadMB` is read from MAX_UPLOAD_MB. */
function variableName({ name }: Field): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toUpperCase();
}

function isLibrary(type: Type, name: string): boolean {
  return type.library && type.name === name;
}

function canBeRead(type: Type): boolean {
  if (isLibrary(type, "Array")) return type.typeArgs[0].primitive === "Str";
  return PRIMITIVES.includes(type.primitive ?? "") || isLibrary(type, "Secret") || isLibrary(type, "Duration");
}

function fieldProblems(field: Field): Diagnostic[] {
  const content = maybeContent(field.type) ?? field.type;
  if (content.category === "error") return [];
  if (!canBeRead(content)) return [errors.notSetting(field.span, { member: field.name, type: typeName(field.type) })];
  const revealed = isLibrary(content, "Secret") && field.initial && field.initial.kind !== "null";
  return revealed ? [errors.secretWithDefault(field.span, { member: field.name })] : [];
}

function whyUnfit(type: Type): string | undefined {
  if (type.category === "actor") return "it is an actor";
  if (type.base && !isLibrary(type.base, "Object")) return "it has a base";
  return writtenFunctions(type, "init", undefined).length > 0 ? "it has a default constructor of its own" : undefined;
}

function defaultName(field: Field): string {
  return internalName(`settingDefault_${field.name}`);
}

function initializer(field: Field, at: number): string {
  const name = JSON.stringify(variableName(field));
  const given = `web:readSetting<Member${at}>(@reader, ${name});`;
  if (!field.initial) return `${field.name} = ${given}`;
  return `${field.name} = if (@reader.text(${name}).any) { ${given} } else { Self:${defaultName(field)}(); };`;
}

function expand(type: Type, report: (diagnostic: Diagnostic) => void): Expansion {
  const why = whyUnfit(type);
  if (why) {
    report(errors.unfitSettings(type.span as Span, { type: typeName(type), why }));
    return { text: "class Members {}", bindings: new Map() };
  }
  const problems = type.fields.flatMap(fieldProblems);
  problems.forEach(report);
  const body =
    problems.length > 0
      ? "throw core:io:typeInError();"
      : `web:SettingsReader @reader; init { ${type.fields.map(initializer).join("\n")} } @reader.finish();`;
  return {
    // An `init` would be added beside the type's default constructor, and a `cast` takes its place.
    text: `class Members { cast() { ${body} } }`,
    bindings: new Map([["Self", type], ...type.fields.map((field, at): [string, Type] => [`Member${at}`, field.type])]),
    initialValues: new Map(type.fields.filter((field) => field.initial).map((field) => [defaultName(field), field])),
  };
}

export const settings: Decorator = { package: ["web"], name: "settings", expand };
