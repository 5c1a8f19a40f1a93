import type { Catalogue, Type } from "@stormc/checker";
import type { Expr, GlobalSlot, IrFunction } from "../ir/ir.ts";
import { eachExpr, eachStatement, mainValue } from "../ir/walk.ts";
import type { Footprint } from "../reuse/ledger.ts";
import { MARK_SLOT } from "./layout.ts";

function addOnce<Item>(items: Item[], item: Item): void {
  if (!items.includes(item)) items.push(item);
}

/** What a body needs of the top level. The globals that it uses are also added to `slots`. */
export function footprintOf(fn: IrFunction, catalogue: Catalogue, slots: Set<GlobalSlot>): Footprint {
  const freeNames: string[] = [];
  const globals = new Set<number>();
  const [made, inspected, tested, ranged] = [new Set<Type>(), new Set<Type>(), new Set<Type>(), new Set<Type>()];
  const [changing, marked] = [new Set<Type>(), new Set<Type>()];
  const note = (expr: Expr): void => {
    switch (expr.kind) {
      case "extern":
        for (const name of expr.extern.freeNames) addOnce(freeNames, name);
        if (expr.extern.effect === "writes" && expr.extern.code.includes(MARK_SLOT.name))
          marked.add(expr.extern.types[0]);
        return;
      case "global":
        slots.add(expr.slot);
        return void globals.add(expr.slot.id);
      case "new":
        return void made.add(expr.type);
      case "field":
        return void inspected.add(expr.field.owner);
      case "classTest":
        ranged.add(expr.type);
        return void tested.add(expr.type);
      case "classOf":
        return void tested.add(expr.type);
    }
  };
  eachStatement(fn.body, (each) => {
    // Setting an object's class does not make anything ask for it.
    if (each.kind === "assign" && each.target.kind === "classOf") changing.add(each.target.type);
    else if (each.kind === "assign") eachExpr(each.target, note);
    const value = mainValue(each);
    if (value) eachExpr(value, note);
  });
  return {
    freeNames,
    globals: [...globals],
    made: catalogue.idsOf(made),
    inspected: catalogue.idsOf(inspected),
    tested: catalogue.idsOf(tested),
    changing: catalogue.idsOf(changing),
    marked: catalogue.idsOf(marked),
    ranged: catalogue.idsOf(ranged),
  };
}
