import type { Decorator, Expansion, Type } from "@stormc/checker";
import { type Diagnostic, internalName } from "@stormc/parser";
import { customFactory, subclassFactory } from "./by-name.ts";
import * as members from "./members.ts";
import {
  isCustom,
  isProtocol,
  OPTION,
  obstacles,
  PACKAGE,
  storedBase,
  writtenConstructor,
  writtenRead,
  writtenWrite,
} from "./survey.ts";

function classOf(texts: readonly (string | false)[]): string {
  return `class Members {\n${texts.filter((text) => text !== false).join("\n")}\n}`;
}

/** Code that uses a type in error never runs. These members only keep its calls from adding more errors. */
function membersInError(type: Type): string {
  const body = "{ throw core:io:typeInError(); }";
  return classOf([
    !writtenWrite(type) && `${members.WRITE} ${body}`,
    !writtenRead(type) && `Self read(core:io:ObjIStream from) : static ${body}`,
    !writtenConstructor(type) && `${members.CONSTRUCTOR} ${body}`,
  ]);
}

function expand(type: Type, report: (diagnostic: Diagnostic) => void): Expansion {
  const bindings = new Map([["Self", type]]);
  const errors = obstacles(type);
  errors.forEach(report);
  if (errors.length > 0) return { text: membersInError(type), bindings };

  const custom = isCustom(type);
  const isClass = type.category === "class";
  const fields = custom ? [] : type.fields;
  if (type.base) bindings.set("Base", type.base);
  for (const [at, field] of fields.entries()) bindings.set(members.memberType(at), field.type);
  return {
    text: classOf([
      members.description(type, fields),
      isClass && members.storeInstance(),
      isProtocol(storedBase(type)) && members.STORE_PROTOCOL,
      custom ? members.customWriting() : members.standardWriting(type),
      !custom && members.standardReading(type),
      !writtenRead(type) && members.READ,
    ]),
    bindings,
    initialValues: new Map(
      fields.filter((field) => field.initial).map((field) => [members.initialValueName(field), field]),
    ),
    lateFunctions: isClass ? [subclassFactory(type)] : [],
  };
}

/** Gives a class or a value `write` and `read`, whose work is done by templates in `core:io`. */
export const serializable: Decorator = { package: PACKAGE, name: OPTION, expand };

/** Gives the library's `Subclasses<T>` the function that makes one of the program's subclasses of T. */
export const subclassLoading: Decorator = {
  package: ["core", "io"],
  name: internalName("subclassLoading"),
  expand: ({ typeArgs: [base] }) => ({
    text: classOf([]),
    bindings: new Map([["Self", base]]),
    lateFunctions: [subclassFactory(base)],
  }),
};

/** Gives the library's `CustomTypes` the function that makes any of the program's types that has its own format. */
export const customLoading: Decorator = {
  package: ["core", "io"],
  name: internalName("customLoading"),
  expand: (holder) => ({ text: classOf([]), bindings: new Map(), lateFunctions: [customFactory(holder)] }),
};
