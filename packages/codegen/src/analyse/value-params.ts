// Which parameters of value types a function could take member by member.
import { allFields, isRecord, type StormFunction, type Type } from "@stormc/checker";
import type { Expr, IrFunction, IrProgram, Local } from "../ir/ir.ts";
import { testedForNull } from "../ir/nodes.ts";
import { eachStatement, mainValue } from "../ir/walk.ts";
import type { Effects } from "./effects.ts";

/** The types of the members of a value, with those of the values in it in their place. */
export function leavesOf(type: Type): Type[] {
  return isRecord(type) ? allFields(type).flatMap((field) => leavesOf(field.type)) : [type];
}

/** An argument is a snapshot. But `this`, and what a constructor copies, can change under the function. */
export function staysTheSame({ catalogue }: IrProgram, fn: IrFunction, at: number, effects: Effects): boolean {
  if (!effects.ofFunction(fn).changesValue(fn.params[at].type)) return true;
  const { kind, parts } = catalogue.entry(fn.id);
  const role = kind === "instance" || kind === "dispatcher" ? catalogue.find<StormFunction>(parts[0]).role : undefined;
  return role === "free" || (role === "member" && at > 0);
}

/** A parameter, or a value inside it, is an argument of another call. */
export interface PassedOn {
  readonly param: Local;
  readonly callee: IrFunction;
  readonly at: number;
}

/** Takes those out of `params` that need their objects, and gives the calls on which that depends for the rest. */
export function keepOnlyRead(fn: IrFunction, params: Set<Local>): PassedOn[] {
  const roots = new Map([...params].map((param) => [param, param]));
  const passed: PassedOn[] = [];
  const rootOf = (expr: Expr): Local | undefined =>
    expr.kind === "local"
      ? roots.get(expr.local)
      : expr.kind === "field" && isRecord(expr.field.type)
        ? rootOf(expr.args[0])
        : undefined;
  const reject = (expr: Expr): boolean => {
    const root = rootOf(expr);
    if (root) params.delete(root);
    return root !== undefined;
  };
  const visit = (expr: Expr): void => {
    if (reject(expr)) return;
    for (const [at, arg] of expr.args.entries()) {
      const param = rootOf(arg);
      if (!param) visit(arg);
      else if (expr.kind === "call") passed.push({ param, callee: expr.fn, at });
      else if (expr.kind !== "field" && arg !== testedForNull(expr)) params.delete(param);
    }
  };
  eachStatement(fn.body, (statement) => {
    const value = mainValue(statement);
    const root = value && rootOf(value);
    if (statement.kind === "assign") {
      const { target } = statement;
      if (!reject(target.kind === "field" ? target.args[0] : target)) target.args.forEach(visit);
    }
    if (root && statement.kind === "let" && !statement.local.owner) roots.set(statement.local, root);
    else if (value) visit(value);
  });
  return passed;
}
