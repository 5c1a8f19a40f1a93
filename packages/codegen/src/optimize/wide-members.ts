import { allFields, type Field, isObject, type Type } from "@stormc/checker";
import type { Expr, IrFunction, IrProgram, Statement } from "../ir/ir.ts";
import { constant, elementOf, fieldOf, isWide, operandOf, storedFields } from "../ir/nodes.ts";
import { eachAtLoopDepth, eachExpr, eachExprIn, eachOperand, rewriteExpr, rewriteStatements } from "../ir/walk.ts";

const isWideMember = (field: Field): boolean => isWide(operandOf(field.type)) && isObject(field.owner);

function oftenUpdated(
  program: IrProgram,
  functions: readonly IrFunction[],
  depths: ReadonlyMap<IrFunction, number>,
): Set<Field> {
  const updated = new Set<Field>();
  const made = new Set<Type>();
  const eachInLoops = (visit: (statement: Statement) => void): void => {
    for (const fn of functions)
      eachAtLoopDepth(fn.body, depths.get(fn) ?? 0, (each, depth) => depth > 0 && visit(each));
  };
  eachInLoops((each) => {
    if (each.kind === "assign" && each.target.kind === "field" && isWideMember(each.target.field))
      updated.add(each.target.field);
  });
  if (updated.size === 0) return updated;
  eachInLoops((each) =>
    eachOperand(each, (operand) => eachExpr(operand, (expr) => expr.kind === "new" && made.add(expr.type))),
  );
  for (const type of made) for (const field of storedFields(program, allFields(type))) updated.delete(field);
  return updated;
}

/** The Long and Word members of the types that these functions work on. */
export function wideMembersIn(program: IrProgram, functions: readonly IrFunction[]): Set<Field> {
  const types = new Set<Type>();
  for (const fn of functions) {
    eachExprIn(fn.body, (expr) => {
      if (expr.kind === "field") types.add(expr.field.owner);
      else if (expr.kind === "new" || expr.kind === "element" || expr.kind === "slots" || expr.kind === "capacity")
        types.add(expr.type);
    });
  }
  const fields = [...types].flatMap((type) => storedFields(program, allFields(type)));
  return new Set(fields.filter((field) => isWide(operandOf(field.type))));
}

/**
 * Each assignment to a Long or Word member allocates. A member that is assigned in a loop, of a class whose objects
 * are made outside all loops, such as a random generator's state, gets a typed array of its own instead. That is
 * quicker to multiply than two halves are. Gives whether there were any.
 */
export function keepWideMembersInCells(
  program: IrProgram,
  functions: readonly IrFunction[],
  depths: ReadonlyMap<IrFunction, number>,
): boolean {
  const chosen = oftenUpdated(program, functions, depths);
  const cellOf = (field: Field): Field =>
    program.catalogue.derive({ ...field, type: program.storageOf(field.type) }, "cell", [field]);
  for (const field of program.pins ? wideMembersIn(program, functions) : []) {
    const pinned = program.pins?.holds(cellOf(field));
    if (pinned) chosen.add(field);
    else if (pinned === false) chosen.delete(field);
  }
  if (chosen.size === 0) return false;

  const cells = new Map([...chosen].map((field) => [field, cellOf(field)]));
  const change = (expr: Expr): Expr => {
    if (expr.kind === "new") {
      const fields = storedFields(program, allFields(expr.type));
      return {
        ...expr,
        args: expr.args.map((arg, at) =>
          cells.has(fields[at]) ? { kind: "storage", args: [arg], type: fields[at].type } : arg,
        ),
      };
    }
    const cell = expr.kind === "field" ? cells.get(expr.field) : undefined;
    return cell && expr.kind === "field"
      ? elementOf(fieldOf(expr.args[0], cell), constant(0, "Nat"), expr.field.type)
      : expr;
  };
  for (const fn of functions) {
    fn.body = rewriteStatements(fn.body, (statement) => {
      if (statement.kind === "assign") statement.target = rewriteExpr(statement.target, change);
      if ("value" in statement && statement.value) statement.value = rewriteExpr(statement.value, change);
      return statement;
    });
  }
  for (const [field, cell] of cells) program.flattened.set(field, [cell]);
  return true;
}
