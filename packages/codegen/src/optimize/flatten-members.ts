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

function canFlatten(field: Field): boolean {
  return isRecord(field.type) && !(field.type.library && field.owner.library);
}

/**
 * The member variables that hold values, each with the functions that use it. A type is taken whole, so that it is laid
 * out the same way whichever part of the program is compiled.
 */
export function openMembers(program: IrProgram, functions: readonly IrFunction[]): Map<Field, Set<IrFunction>> {
  const open = new Map<Field, Set<IrFunction>>();
  const byType = new Map<Type, Field[]>();
  const membersOf = (type: Type): Field[] => {
    let members = byType.get(type);
    if (!members) {
      members = valueMembers(program, type).filter(canFlatten);
      byType.set(type, members);
      for (const field of members) {
        if (!open.has(field)) open.set(field, new Set());
        membersOf(field.type);
      }
    }
    return members;
  };
  for (const fn of functions) {
    eachExprIn(fn.body, (expr) => {
      if (expr.kind === "new") for (const field of membersOf(expr.type)) open.get(field)?.add(fn);
      else if (expr.kind === "field" && membersOf(expr.field.owner).length > 0) open.get(expr.field)?.add(fn);
      else if (expr.kind === "element" || expr.kind === "slots" || expr.kind === "capacity") membersOf(expr.type);
    });
  }
  return open;
}

/**
 * Puts the members of a value straight into the object that holds it: `body.pos.x` becomes `body.pos_x`
 * (benchmark: nbody). One call takes the innermost values out of `open`, and gives the functions that it changed.
 */
export function flattenMembers(program: IrProgram, open: Map<Field, Set<IrFunction>>, effects: Effects): IrFunction[] {
  const candidates = new Map<Field, Field[]>();
  const users = new Set<IrFunction>();
  const innermost = [...open].filter(([field]) => !allFields(field.type).some((inner) => open.has(inner)));
  for (const [field, usersOfField] of innermost) {
    open.delete(field);
    const members = storedFields(program, allFields(field.type));
    if (members.length > MOST_MEMBERS || program.pins?.holds(field)) continue;
    candidates.set(field, members);
    for (const fn of usersOfField) users.add(fn);
  }

  const interior: Interior<Field> = {
    keyOf: (expr) => (expr.kind === "field" && candidates.has(expr.field) ? expr.field : undefined),
    typeOf: (field) => field.type,
    reject: (field) => candidates.delete(field),
  };
  for (const fn of users) expandAliases(program, fn, interior, effects);
  for (const fn of users) rejectSharedUses(fn, interior, effects);
  const parts = new Map<Field, Field[]>();
  for (const [field, members] of candidates) {
    parts.set(
      field,
      members.map((member) => {
        const part = { ...field, name: `${field.name}_${member.name}`, type: member.type };
        return program.catalogue.derive(part, "part", [field, member]);
      }),
    );
  }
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
