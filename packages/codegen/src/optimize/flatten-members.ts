import { allFields, type Field, isRecord, type Type } from "@stormc/checker";
import type { Effects } from "../analyse/effects.ts";
import type { Expr, IrFunction, IrProgram, Statement } from "../ir/ir.ts";
import { fieldOf, storedFields } from "../ir/nodes.ts";
import { eachExprIn, mapArgs, rewriteStatements } from "../ir/walk.ts";
import { expandAliases, type Interior, rejectSharedUses, takeApart } from "./interior-values.ts";

const MOST_MEMBERS = 12;

function valueMembers(program: IrProgram, type: Type): Field[] {
  return storedFields(program, allFields(type)).filter((field) => isRecord(field.type));
}

/**
 * Puts the members of a value straight into the object that holds it: `body.pos.x` becomes `body.pos_x`
 * (benchmark: nbody). One call handles the innermost values that are left, and gives the functions that it changed.
 */
export function flattenMembers(
  program: IrProgram,
  functions: readonly IrFunction[],
  settled: Set<Field>,
  analyse: () => Effects,
): IrFunction[] {
  const open = (field: Field): boolean =>
    isRecord(field.type) && !settled.has(field) && !(field.type.library && field.owner.library);
  const candidates = new Map<Field, Field[]>();
  const users = new Set<IrFunction>();
  for (const fn of functions) {
    eachExprIn(fn.body, (expr) => {
      if (expr.kind !== "new" && (expr.kind !== "field" || expr.field.type.primitive)) return;
      const fields = expr.kind === "field" ? [expr.field] : valueMembers(program, expr.type);
      for (const field of fields) {
        if (!open(field)) continue;
        users.add(fn);
        if (!valueMembers(program, field.type).some(open))
          candidates.set(field, storedFields(program, allFields(field.type)));
      }
    });
  }
  if (candidates.size === 0) return [];
  for (const [field, members] of candidates) {
    settled.add(field);
    if (members.length > MOST_MEMBERS) candidates.delete(field);
  }

  const interior: Interior<Field> = {
    keyOf: (expr) => (expr.kind === "field" && candidates.has(expr.field) ? expr.field : undefined),
    typeOf: (field) => field.type,
    reject: (field) => candidates.delete(field),
  };
  const effects = analyse();
  for (const fn of users) expandAliases(fn, interior, effects, program.types.Nat);
  for (const fn of users) rejectSharedUses(fn, interior, effects);
  const parts = new Map<Field, Field[]>();
  for (const [field, members] of candidates) {
    parts.set(
      field,
      members.map((member) => ({ ...field, name: `${field.name}_${member.name}`, type: member.type })),
    );
  }
  for (const part of [...parts.values()].flat()) settled.add(part);
  for (const fn of users) rewriteUses(program, fn, candidates, parts);
  for (const [field, members] of parts) program.flattened.set(field, members);
  return [...users];
}

function rewriteUses(
  program: IrProgram,
  fn: IrFunction,
  members: ReadonlyMap<Field, Field[]>,
  parts: ReadonlyMap<Field, Field[]>,
): void {
  const apart = (value: Expr, field: Field): Expr[] => takeApart(value, members.get(field) ?? []).map(rewrite);
  const rewrite = (expr: Expr): Expr => {
    if (expr.kind === "new") {
      const fields = storedFields(program, allFields(expr.type));
      return {
        ...expr,
        args: expr.args.flatMap((arg, at) => (parts.has(fields[at]) ? apart(arg, fields[at]) : rewrite(arg))),
      };
    }
    if (expr.kind !== "field") return mapArgs(expr, rewrite);
    const [object] = expr.args;
    const part =
      object.kind === "field"
        ? parts.get(object.field)?.[members.get(object.field)?.indexOf(expr.field) ?? -1]
        : undefined;
    if (part) return fieldOf(rewrite(object.args[0]), part);
    const whole = parts.get(expr.field);
    return whole
      ? { kind: "new", args: whole.map((each) => fieldOf(rewrite(object), each)), type: expr.field.type }
      : mapArgs(expr, rewrite);
  };
  fn.body = rewriteStatements(fn.body, (statement): Statement | Statement[] => {
    const { span } = statement;
    if (statement.kind === "assign" && statement.target.kind === "field" && parts.has(statement.target.field)) {
      const { field, args } = statement.target;
      const values = apart(statement.value, field);
      return (parts.get(field) ?? []).map((part, at) => ({
        kind: "assign",
        target: fieldOf(rewrite(args[0]), part),
        value: values[at],
        span,
      }));
    }
    if (statement.kind === "assign") statement.target = rewrite(statement.target);
    if ("value" in statement && statement.value) statement.value = rewrite(statement.value);
    return statement;
  });
}
