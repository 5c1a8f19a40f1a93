import type { Field, Type } from "@stormc/checker";
import type { Effects } from "../analyse/effects.ts";
import type { Expr, IrFunction, IrProgram, Local, Statement } from "../ir/ir.ts";
import { blank, declaredType, fieldOf, isAtom, newLocal, read } from "../ir/nodes.ts";
import {
  changeLists,
  changeOperands,
  countUsage,
  definedLocal,
  eachStatement,
  lastMentions,
  mainValue,
  mapArgs,
  someExpr,
  substituteLocals,
} from "../ir/walk.ts";

// What the two flattening passes share. A value inside an object or a Storage can do without an object of its
// own if every use reads or writes one of its members, or could just as well be given a copy.

export interface Interior<Key> {
  /** The candidate that this expression is a place of. */
  keyOf(expr: Expr): Key | undefined;
  typeOf(key: Key): Type;
  reject(key: Key): void;
}

/** Longer lives are not examined, which keeps the pass linear. */
const LONGEST_LIFE = 200;

/** A local for one of the parts that locate a member variable or an element. */
function localFor(program: IrProgram, place: Expr, part: Expr): Local {
  if (place.kind === "field") return newLocal("holder", declaredType(part) ?? place.field.owner);
  if (part === place.args[1]) return newLocal("index", program.types.Nat);
  return newLocal("items", program.storageOf(declaredType(place) as Type));
}

/** Replaces each alias of a candidate, `let p = a.items[i]`, by the place that it stands for. */
export function expandAliases<Key>(
  program: IrProgram,
  fn: IrFunction,
  interior: Interior<Key>,
  effects: Effects,
): void {
  const usage = countUsage(fn.body);
  const places = new Map<Local, Expr>();
  const substitute = (expr: Expr): Expr => substituteLocals(expr, places);

  const visit = (list: readonly Statement[]): Statement[] => {
    let last: Map<Local, number> | undefined;
    return list.flatMap((statement, index): Statement[] => {
      if (places.size > 0) changeOperands(statement, substitute);
      const place = statement.kind === "let" && !statement.local.owner ? statement.value : undefined;
      const key = place && interior.keyOf(place);
      if (statement.kind !== "let" || !place || key === undefined || usage(statement.local).writes > 0) {
        changeLists(statement, visit);
        return [statement];
      }
      if (place.kind === "element") {
        // The alias follows the value if it moves, and the place would not.
        last ??= lastMentions(list);
        const end = last.get(statement.local) ?? index;
        const writes = end - index <= LONGEST_LIFE ? effects.of(list.slice(index + 1, end + 1)) : undefined;
        if (!writes || writes.moves(place) || someExpr(place.args[0], (part) => writes.affects(part)))
          return [statement];
      }
      const pinned: Statement[] = [];
      const pin = (arg: Expr): Expr => {
        if (isAtom(arg) && (arg.kind !== "local" || usage(arg.local).writes === 0)) return arg;
        const local = localFor(program, place, arg);
        pinned.push({ kind: "let", local, value: arg, span: statement.span });
        return read(local);
      };
      places.set(statement.local, mapArgs(place, pin));
      return pinned;
    });
  };
  fn.body = visit(fn.body);
}

/** Rejects the candidates that are used as a whole where a copy would not do. */
export function rejectSharedUses<Key>(fn: IrFunction, interior: Interior<Key>, effects: Effects): void {
  const visit = (expr: Expr, allowed: boolean | IrFunction): void => {
    const key = interior.keyOf(expr);
    if (key !== undefined && allowed !== true) {
      if (!allowed || effects.ofFunction(allowed).changesValue(interior.typeOf(key))) interior.reject(key);
    }
    const inner =
      expr.kind === "call" ? expr.fn : expr.kind === "field" || expr.kind === "new" || expr.kind === "storage";
    for (const arg of expr.args) visit(arg, inner);
  };
  eachStatement(fn.body, (statement) => {
    if (statement.kind === "assign") visit(statement.target, true);
    const value = mainValue(statement);

    // Whatever is stored, or given to a local that owns it, has been moved.
    if (value) visit(value, definedLocal(statement)?.owner ?? true);
  });
}

/** The members of a value that is about to be stored: one that is new, blank, or held by something simple to repeat. */
export function takeApart(value: Expr, members: readonly Field[]): readonly Expr[] {
  if (value.kind === "new") return value.args;
  return members.map((field) => (value.kind === "constant" ? blank(field.type) : fieldOf(value, field)));
}
