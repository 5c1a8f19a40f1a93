import {
  allFields,
  elementValues,
  maybeContent,
  runtimeTypeName,
  type StormFunction,
  type Type,
  type typed,
} from "@stormc/checker";
import type { Span } from "@stormc/parser";
import { type Effect, type Extern, parseExtern } from "../ir/extern.ts";
import type { Expr, Operator } from "../ir/ir.ts";
import { acts, blank, constant, isNotNull, isWide, javascript, NULL, not, operandOf, operate } from "../ir/nodes.ts";
import { allocate } from "./constructors.ts";
import type { Context } from "./context.ts";
import { lowerValue } from "./expressions.ts";
import { lowerPlace, valueAndTarget } from "./places.ts";
import { lowerStorageIntrinsic } from "./storage.ts";
import { wrap } from "./values.ts";

const EFFECTS: readonly Effect[] = ["pure", "reads", "callsBack", "yields", "resumes"];
const externs = new WeakMap<StormFunction, Extern>();

function externOf(fn: StormFunction, code: string): Extern {
  let extern = externs.get(fn);
  if (!extern) {
    const effect = fn.options.has("blocking") ? "blocks" : (EFFECTS.find((each) => fn.options.has(each)) ?? "writes");
    const names = fn.paramNames.map((name) => name.text);
    const reach = (["local", "varies", "aside"] as const).find((option) => fn.options.has(option));
    extern = { ...parseExtern(code, names, effect, [...fn.params, fn.result]), reach };
    externs.set(fn, extern);
  }
  return extern;
}

function lowerExtern(context: Context, fn: StormFunction, extern: Extern, values: readonly Expr[], span: Span): Expr {
  const { builder } = context;
  const args = extern.linear
    ? values
    : values.map((value, at) => builder.pin(value, fn.params[at], fn.paramNames[at].text));
  const value: Expr = { kind: "extern", args, extern, site: context.site(span) };
  const result = acts(value) ? builder.perform(value, fn.result) : value;
  return fn.options.has("admitted") ? result : admit(result, fn.result);
}

/** Shows the runtime a string that becomes a Str, since it must know whether any has a surrogate. */
function admit(value: Expr, type: Type): Expr {
  const content = maybeContent(type) ?? type;
  if (content.primitive === "Str") return javascript("admitText(a)", "pure", value);
  const holdsText = type.primitive === "Storage" && type.typeArgs[0].primitive === "Str";
  return holdsText ? javascript("admitTexts(a)", "pure", value) : value;
}

function lowerOperator(context: Context, name: string, type: Type, args: readonly Expr[], span: Span): Expr {
  const operand = operandOf(type);
  if (name === "!") return not(args[0]);
  if (name === "-" && args.length === 1) return operate("negate", operand, args[0]);
  const checked = (name === "/" || name === "%") && operand !== "Float" && operand !== "Double";
  if (!checked || (args[1].kind === "constant" && args[1].value)) return operate(name as Operator, operand, ...args);
  const { builder } = context;
  const divisor = builder.pin(args[1], type, "divisor");
  const yes = builder.nested(() => context.callCore("divisionByZero", [], span));
  builder.emit({ kind: "if", value: operate("==", operand, divisor, blank(type)), yes, no: [] });
  return operate(name as Operator, operand, args[0], divisor);
}

/** `x += y`, `++x` and `x++` on numbers. The target is read after the right side has run. */
export function lowerUpdate(context: Context, { fn, args }: typed.Node<"call">, span: Span): Expr {
  const { builder } = context;
  const [type] = fn.params;
  const operand = operandOf(type);
  const place = lowerPlace(context, args[0]);
  const located = builder.now;
  const [right, target] = valueAndTarget(context, place, () => ({
    value: args.length > 1 ? lowerValue(context, args[1]) : constant(isWide(operand) ? 1n : 1, operand),
    type: fn.params[args.length - 1],
  }));
  // An array that has been emptied meanwhile may have no such slot. Only a bigint minds reading `undefined` there.
  const mayBeGone = target.kind === "element" && builder.calledSince(located);
  const current = mayBeGone && isWide(operand) ? javascript("a ?? 0n", "pure", target) : target;
  const operator = args.length > 1 ? fn.name.slice(0, -1) : fn.name.includes("+") ? "+" : "-";
  const before = args.length === 1 && fn.name.startsWith("*") ? builder.pin(target, type, "before") : undefined;
  const computed = lowerOperator(context, operator, type, [current, right], span);
  const value = mayBeGone ? builder.pin(computed, type, "stored") : computed;
  if (target.kind !== "constant") builder.emit({ kind: "assign", target, value });
  return before ?? (mayBeGone ? value : target);
}

function elementTable(type: Type, what: string): Expr {
  const definition = type.definition?.kind === "enum" ? type.definition : undefined;
  const names = definition?.elements.map(({ name }) => constant(name.text, "Str")) ?? [];
  const values = definition ? elementValues(definition).map((value) => constant(Number(value), "Double")) : [];
  return { kind: "storage", args: what === "elementNames" ? names : values, type: undefined };
}

function lowerIntrinsic(context: Context, fn: StormFunction, name: string, args: readonly Expr[], span: Span): Expr {
  switch (name) {
    case "operator":
      return lowerOperator(context, fn.name, fn.params[0], args, span);
    case "convert":
      return { kind: "convert", args, from: operandOf(fn.params[0]), to: operandOf(fn.result) };
    case "identity":
      return context.program.values.copy(context, args[0], fn.result);
    case "null":
      return NULL;
    case "wrap":
      return wrap(context.program.values.copy(context, args[0], fn.params[0]), fn.params[0]);
    case "any":
      return isNotNull(args[0]);
    case "sameClass":
      return operate(
        "==",
        "reference",
        ...args.map((arg): Expr => ({ kind: "classOf", args: [arg], type: fn.params[0] })),
      );
    case "typeName": {
      const text = runtimeTypeName(fn.typeArgs[0]);
      return /[\uD800-\uDBFF]/.test(text) ? admit(constant(text, "Str"), fn.result) : constant(text, "Str");
    }
    case "elementNames":
    case "elementValues":
      return elementTable(fn.typeArgs[0], name);
    case "blankObject":
      return allocate(
        context,
        fn.result,
        allFields(fn.result).map((field) => blank(field.type)),
      );
    case "main":
      return context.call(context.program.start, []);
    default:
      return lowerStorageIntrinsic(context, name, fn.context.type as Type, args);
  }
}

/** A call of a function that has no body in Storm. */
export function lowerPrimitive(context: Context, fn: StormFunction, args: readonly Expr[], span: Span): Expr {
  const { implementation } = fn;
  if (implementation.kind === "constant") return constant(implementation.value, "Nat");
  if (implementation.kind === "extern") return lowerExtern(context, fn, externOf(fn, implementation.code), args, span);
  if (implementation.kind === "intrinsic") return lowerIntrinsic(context, fn, implementation.name, args, span);
  throw new Error(`${fn.name} is neither an extern nor an intrinsic`);
}
