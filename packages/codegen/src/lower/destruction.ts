// When values end. Only the library has destructors, and a program's value has those of its members.
//
// A value that counts its copies, as a lock's guard does, always has one owner, who destroys it: a variable, a
// parameter or a member. On its way there, or if it is only looked at, it is held:
//
//     f(Guard(a), g())     let guard = Guard(a); let alive = true;
//                          try { let b = g(); alive = false; f(guard, b); } finally { if (alive) destroy(guard); }
import { type Field, isRecord, lineage, maybeContent, type Type, type typed } from "@stormc/checker";
import type { Span } from "@stormc/parser";
import type { Expr } from "../ir/ir.ts";
import { FALSE, fieldOf, isNotNull, newLocal, TRUE } from "../ir/nodes.ts";
import type { Evaluated } from "./builder.ts";
import type { Context } from "./context.ts";
import { unwrap, writtenCopyConstructor } from "./values.ts";

/** Emits the call of one destructor, on a value or on a part of it. */
type Destruction = (context: Context, value: Expr, span: Span | undefined) => void;

/** One that does not count its copies would be destroyed once for each, so that is done only for a variable. */
function asPart(type: Type): Destruction[] {
  return isRecord(type) && type.library && !writtenCopyConstructor(type) ? [] : destructionsOf(type);
}

/** The last first. */
function ofMembers(fields: readonly Field[]): Destruction[] {
  return fields.toReversed().flatMap((field) =>
    asPart(field.type).map((destroy): Destruction => {
      return (context, value, span) => destroy(context, fieldOf(value, field), span);
    }),
  );
}

function ofContent(content: Type): Destruction[] {
  return asPart(content).map((destroy) => (context, maybe, span) => {
    const yes = context.builder.nested(() => destroy(context, unwrap(maybe, content), span));
    context.builder.emit({ kind: "if", value: isNotNull(maybe), yes, no: [] });
  });
}

/** What a value or an object is made of. The library's destructors see to their own members. */
function ofParts(type: Type): Destruction[] {
  return lineage(type).flatMap((part) =>
    part.library
      ? part.functions("@destroy").map((fn): Destruction => {
          return (context, value, span) => context.call(context.program.instance(fn), [value], span);
        })
      : ofMembers(part.fields),
  );
}

function destructionsOf(type: Type): Destruction[] {
  const content = maybeContent(type);
  return content ? ofContent(content) : isRecord(type) ? ofParts(type) : [];
}

export function hasDestructor(type: Type): boolean {
  return destructionsOf(type).length > 0;
}

/** Whether each copy of such a value has to be destroyed. */
export function countsCopies(context: Context, type: Type): boolean {
  return context.program.values.copyIsObservable(type) && hasDestructor(type);
}

export function declaresGuard(block: typed.Node<"block">): boolean {
  return block.items.some((item) => {
    const variable = item.kind === "unless" && item.condition.kind === "weakCast" ? item.condition.variable : undefined;
    return item.kind === "declare" ? hasDestructor(item.type) : variable !== undefined && hasDestructor(variable.type);
  });
}

export function destroyNow(context: Context, value: Expr, type: Type): void {
  if (countsCopies(context, type)) for (const destroy of destructionsOf(type)) destroy(context, value, undefined);
}

/** Stores a value that is handed over, and destroys the one that it replaces. */
export function replaceValue(context: Context, target: Expr, value: Expr, type: Type): void {
  const { builder } = context;
  const replaced = countsCopies(context, type) ? builder.declare(newLocal("replaced", type), target) : undefined;
  builder.emit({ kind: "assign", target, value });
  if (replaced) destroyNow(context, replaced, type);
}

/** Destroys a value when the current scope ends. Each destructor runs even if another throws. */
export function guardValue(context: Context, value: Expr, type: Type, span: Span): void {
  const { builder } = context;
  for (const destroy of destructionsOf(type).toReversed())
    builder.guard(builder.nested(() => destroy(context, value, span)));
}

/** Like `guardValue`, but gives a function that calls the destruction off, once the value has another owner. */
function hold(context: Context, value: Expr, destructions: readonly Destruction[], span?: Span): () => void {
  if (destructions.length === 0) return () => {};
  const { builder, program } = context;
  const alive = builder.declare(newLocal("alive", program.checked.coreType("Bool")), TRUE, true);
  for (const destroy of destructions.toReversed()) {
    const yes = builder.nested(() => destroy(context, value, span));
    builder.guard([{ kind: "if", value: alive, yes, no: [] }]);
  }
  return () => builder.emit({ kind: "assign", target: alive, value: FALSE });
}

/** For a constructor, which destroys what it has made if it throws: the part that another constructor has made. */
export function holdParts(context: Context, object: Expr, type: Type, span: Span): () => void {
  return hold(context, object, ofParts(type), span);
}

export function holdMembers(context: Context, object: Expr, fields: readonly Field[], span: Span): () => void {
  return hold(context, object, ofMembers(fields), span);
}

/** Makes a value that nothing owns last to the end of the statement. */
export function holdTemporary(context: Context, value: Expr, type: Type, span: Span): Expr {
  if (value.kind === "constant" || !countsCopies(context, type)) return value;
  const held = value.kind === "local" ? value : context.builder.pin(value, type, "temporary", true);
  const callOff = hold(context, held, destructionsOf(type), span);
  context.builder.atEndOfStatement(() => {
    callOff();
    destroyNow(context, held, type);
  });
  return held;
}

/** Like the builder's `inOrder`, for operands that are handed over together. If one leaves early, those before it end. */
export function handOverInOrder<Item>(
  context: Context,
  items: readonly Item[],
  evaluate: (item: Item, index: number) => Evaluated,
): Expr[] {
  const waiting: (() => void)[] = [];
  const values = context.builder.inOrder(items, (item, index) => {
    const operand = evaluate(item, index);
    const { type } = operand;
    if (index === items.length - 1 || operand.value.kind === "constant" || !countsCopies(context, type)) return operand;
    const value = context.builder.pin(operand.value, type, "argument", true);
    waiting.push(hold(context, value, destructionsOf(type)));
    return { value, type };
  });
  for (const callOff of waiting) callOff();
  return values;
}
