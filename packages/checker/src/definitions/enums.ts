import type { ast } from "@stormc/parser";
import type { Context, StormFunction } from "../model/entities.ts";
import type { Type } from "../model/type.ts";
import { enumValueTooLarge } from "./errors.ts";
import type { Report } from "./names.ts";
import { implicitFunction } from "./signatures.ts";

const LARGEST = 0xffff_ffffn;

export function elementValues(definition: ast.EnumDefinition): bigint[] {
  let next = definition.bitmask ? 1n : 0n;
  return definition.elements.map((element) => {
    const value = element.value ?? next;
    const bits = value === 0n ? 0 : value.toString(2).length;
    next = definition.bitmask ? 1n << BigInt(bits) : value + 1n;
    return value;
  });
}

/** Each element is a static function. */
export function enumElements(
  type: Type,
  definition: ast.EnumDefinition,
  context: Context,
  report: Report,
): StormFunction[] {
  const values = elementValues(definition);
  const tooLarge = definition.elements.find((_, index) => values[index] > LARGEST);
  if (tooLarge) report(enumValueTooLarge(tooLarge.name.span, { name: tooLarge.name.text }));
  return definition.elements.map(({ name }, index) =>
    implicitFunction(name, context, "static", [], type, { kind: "constant", value: Number(values[index] & LARGEST) }),
  );
}

/** The members that all enums share are written once, as templates in `core/enum.bs`. */
export function enumMembers(
  type: Type,
  definition: ast.EnumDefinition,
  outer: Context,
): { definition: ast.FunctionDefinition; context: Context }[] {
  const { program } = outer.file.package;
  return ["EnumMembers", definition.bitmask ? "BitmaskMembers" : "PlainEnumMembers"].flatMap((name) => {
    const template = program.coreTemplate(name);
    const bindings = new Map([[template.definition.typeParams[0].text, type]]);
    const context: Context = { file: template.context.file, type, bindings };
    return template.definition.members.flatMap((member) =>
      member.kind === "function" ? [{ definition: member, context }] : [],
    );
  });
}
