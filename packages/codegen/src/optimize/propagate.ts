import { append } from "@stormc/checker";
import type { Expr, IrFunction, Local, Statement } from "../ir/ir.ts";
import { takeName } from "../ir/nodes.ts";
import {
  changedLocals,
  changeLists,
  changeOperands,
  countUsage,
  reachablePart,
  replaceEach,
  rewriteExpr,
} from "../ir/walk.ts";
import type { ConstantGlobals } from "./constant-globals.ts";
import { fold } from "./fold.ts";

/** Longer strings are not repeated at each use. */
const LONGEST_TEXT = 40;

/** Replaces a local by the constant or the other local that it was given, folds, and takes decided branches. */
export function propagate(fn: IrFunction, constants?: ConstantGlobals): void {
  const usage = countUsage(fn.body);
  const known = new Map<Local, Expr>();
  const copiesOf = new Map<Local, Local[]>();
  const forget = (source: Local): void => {
    for (const copy of copiesOf.get(source) ?? []) known.delete(copy);
    copiesOf.delete(source);
  };
  const learn = (local: Local, value: Expr): void => {
    if (value.kind === "constant" && !(typeof value.value === "string" && value.value.length > LONGEST_TEXT))
      known.set(local, value);
    if (value.kind !== "local") return;
    known.set(local, value);
    const source = value.local;
    if (usage(source).writes > 0) append(copiesOf, source, local);
    takeName(source, local);
  };
  const simplify = (node: Expr): Expr => {
    if (node.kind === "global") return constants?.valueFor(fn, node.slot) ?? node;
    return node.kind === "local" ? (known.get(node.local) ?? node) : fold(node);
  };
  const simplifyTree = (expr: Expr): Expr => rewriteExpr(expr, simplify);

  // Nothing that has been forgotten is ever restored, so branches need no state of their own.
  const visit = (list: readonly Statement[]): Statement[] =>
    reachablePart(
      replaceEach(list, (statement) => {
        changeOperands(statement, simplifyTree);
        if (statement.kind === "if" && statement.value.kind === "constant")
          return visit(statement.value.value ? statement.yes : statement.no);
        if (statement.kind === "loop" && copiesOf.size > 0) changedLocals([statement]).forEach(forget);
        else if (statement.kind === "assign" && statement.target.kind === "local") forget(statement.target.local);
        else if (statement.kind === "let" && statement.value && usage(statement.local).writes === 0)
          learn(statement.local, statement.value);
        changeLists(statement, visit);
        return undefined;
      }),
    );
  fn.body = visit(fn.body);
}
