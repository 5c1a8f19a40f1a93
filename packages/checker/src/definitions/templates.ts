import type { ast } from "@stormc/parser";
import type { Context, FunctionTemplate, StormFunction, TypeTemplate } from "../model/entities.ts";
import { lineage, type Type, voidType } from "../model/type.ts";
import { typesKey } from "./duplicates.ts";
import { lastPart } from "./names.ts";
import { requirementsHold } from "./requirements.ts";
import { declareFunction } from "./signatures.ts";
import { declareType } from "./types.ts";

function bind(template: TypeTemplate | FunctionTemplate, args: readonly Type[]): Context {
  const bindings = new Map(template.context.bindings);
  for (const [index, param] of template.definition.typeParams.entries()) bindings.set(param.text, args[index]);
  return { ...template.context, bindings };
}

/** `Fn` alone takes any number of arguments. Only its result, or that of a `Future`, may be void. */
function acceptsArguments(template: TypeTemplate, args: readonly Type[]): boolean {
  const counted = template.name === "Fn" ? args.length > 0 : args.length === template.definition.typeParams.length;
  const voidAllowed = template.name === "Fn" || template.name === "Future" || template.visibility !== "public";
  return counted && !args.includes(voidType, voidAllowed ? 1 : 0);
}

export function instantiateType(template: TypeTemplate, args: readonly Type[]): Type | undefined {
  const key = typesKey(args);
  if (template.instances.has(key)) return template.instances.get(key);
  if (!acceptsArguments(template, args)) return undefined;
  // Namesakes with other requirements specialise the template.
  const { type: owner, file } = template.context;
  for (const version of owner ? [template] : file.package.named(template.name)) {
    if (version.kind !== "typeTemplate") continue;
    const context = bind(version, args);
    if (!requirementsHold(version.definition.requirements, context)) continue;
    // Checking the requirements may have led here already, through a member that mentions this very type.
    if (!template.instances.has(key)) template.instances.set(key, declareType(version.definition, context, args));
    break;
  }
  return template.instances.get(key);
}

/** Binds the parameters that `pattern` mentions so that it describes `type`. The first binding of each stands. */
function infer(pattern: ast.Path, type: Type, bound: Map<string, Type | undefined>): void {
  const { text, typeArgs } = lastPart(pattern);
  if (pattern.parts.length === 1 && bound.has(text)) {
    bound.set(text, bound.get(text) ?? type);
  } else if (typeArgs.length > 0) {
    const match = lineage(type).find((at) => at.library && at.name === text && at.typeArgs.length === typeArgs.length);
    if (match) for (const [index, arg] of typeArgs.entries()) infer(arg, match.typeArgs[index], bound);
  }
}

/**
 * The instance for a call. `argTypes` lines up with the written parameters, and has no type for an argument
 * that takes its type from the parameter. `lambdaType` gives the type of such a one, once those of its own parameters
 * are known.
 */
export function instantiateFunction(
  template: FunctionTemplate,
  written: readonly Type[],
  argTypes: readonly (Type | undefined)[],
  lambdaType?: (index: number, params: readonly Type[]) => Type | undefined,
): StormFunction | undefined {
  const { definition } = template;
  if (argTypes.length !== definition.params.length || written.length > definition.typeParams.length) return undefined;
  const bound = new Map<string, Type | undefined>(definition.typeParams.map((param, at) => [param.text, written[at]]));
  for (const [index, type] of argTypes.entries()) {
    const pattern = definition.params[index].type;
    const [result, ...params] =
      lastPart(pattern).text === "Fn" ? lastPart(pattern).typeArgs.map((arg) => bound.get(lastPart(arg).text)) : [];
    const isOpen = !type && lastPart(pattern).text === "Fn" && !result && params.every((param) => param !== undefined);
    const known = isOpen ? lambdaType?.(index, params) : type;
    if (known && known !== voidType) infer(pattern, known, bound);
  }
  const args = [...bound.values()];
  if (!args.every((arg) => arg !== undefined)) return undefined;

  const key = typesKey(args);
  if (!template.instances.has(key)) {
    // A requirement that leads back to this template finds nothing.
    template.instances.set(key, undefined);
    const context = bind(template, args);
    if (requirementsHold(definition.requirements, context)) {
      let failed = false;
      const fn = declareFunction(definition, context, args, () => (failed = true));
      if (!failed) template.instances.set(key, fn);
    }
  }
  return template.instances.get(key);
}
