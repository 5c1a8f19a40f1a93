// The elements of containers as places. In `a[i].x += f()` the element is located before f runs, and f may change the
// container. So if anything has been called meanwhile, the element is looked for again where it is used.
import { allFields, isRecord, type Type, type typed } from "@stormc/checker";
import type { Expr } from "../ir/ir.ts";
import { elementOf, isNotNull, javascript, newLocal, operate } from "../ir/nodes.ts";
import type { Context, Place } from "./context.ts";

/**
 * A slot of a Storage. The storage is read again at each use, since its array may have grown. A value's object may
 * also have been moved to another slot, and then the one that has taken its place is meant. If none has, what is
 * stored must go nowhere.
 */
export function slotPlace(context: Context, storage: Place, index: Expr, type: Type): Place {
  const { builder, program } = context;
  const element = (): Expr => elementOf(storage(), index, type);
  if (!isRecord(type)) return element;
  const item = builder.declare(newLocal("item", type), element());
  const located = builder.now;
  const follow = (found: Expr): void => {
    const occupant = builder.declare(newLocal("occupant", type), javascript("a ?? null", "pure", found));
    const take = (value: Expr): void => builder.emit({ kind: "assign", target: item, value });
    const yes = builder.nested(() => take(occupant));
    const { values } = program;
    const no = values.copyIsObservable(type) ? [] : builder.nested(() => take(values.copy(context, item, type)));
    builder.emit({ kind: "if", value: isNotNull(occupant), yes, no });
  };
  return () => {
    if (!builder.calledSince(located)) return item;
    const found = element();
    builder.emit({
      kind: "if",
      value: operate("!=", "reference", found, item),
      yes: builder.nested(() => follow(found)),
      no: [],
    });
    return item;
  };
}

/** The place of a `revisit` function. `lookUp` runs that again if its table has renumbered the entries. */
export function revisiting(context: Context, call: typed.Node<"call">, table: Expr, lookUp: () => Place): Place {
  const { builder } = context;
  const first = lookUp();
  const counter = allFields(call.fn.params[0]).find((field) => field.name === "moves");
  if (!counter) return first;
  const moves: Expr = { kind: "field", args: [table], field: counter };
  const seen = builder.pin(moves, counter.type, "moves");
  const original = isRecord(call.type) ? builder.declare(newLocal("original", call.type), first()) : undefined;
  const located = builder.now;
  const whenMoved = (target: Expr, value: () => Expr): void => {
    const yes = builder.nested(() => builder.emit({ kind: "assign", target, value: value() }));
    builder.emit({ kind: "if", value: operate("!=", "Nat", moves, seen), yes, no: [] });
  };
  return () => {
    const found = first();
    if (!builder.calledSince(located)) return found;
    if (original) {
      // A value that has left a queue has no slot.
      whenMoved(found, () => javascript("a ?? b", "pure", builder.pin(lookUp()(), call.type, "item"), original));
      return found;
    }
    if (found.kind !== "element") return found;
    const entry = builder.declare(newLocal("entry", counter.type), found.args[1]);
    whenMoved(entry, () => lookUp()().args[1]);
    return { ...found, args: [found.args[0], entry] };
  };
}
