import type { Effects } from "../analyse/effects.ts";
import type { Expr, IrFunction, Local, Statement } from "../ir/ir.ts";
import { acts, constant, not, read, sameExpr } from "../ir/nodes.ts";
import {
  assignedLocal,
  changedLocals,
  changeLists,
  changeOperands,
  countUsage,
  innerLists,
  rewriteExpr,
  someExpr,
} from "../ir/walk.ts";
import { fold } from "./fold.ts";

/** Only the latest facts are kept, which keeps the pass linear. */
const MOST_FACTS = 24;

/** That an expression has a value: a comparison its outcome, or a load the local that it was put in. */
interface Fact {
  readonly expr: Expr;
  readonly value: Expr;
}

function factsFrom(test: Expr, outcome: boolean): Fact[] {
  if (test.kind !== "operator") return [];
  if (test.operator === "!") return factsFrom(test.args[0], !outcome);
  if (test.operand === "Bool" && test.operator === (outcome ? "&" : "|"))
    return test.args.flatMap((arg) => factsFrom(arg, outcome));
  return [
    { expr: test, value: constant(outcome, "Bool") },
    { expr: not(test), value: constant(!outcome, "Bool") },
  ];
}

function repeatsTest(expr: Expr): boolean {
  return (
    expr.kind === "operator" && expr.operand === "Bool" && expr.operator === "&" && sameExpr(expr.args[0], expr.args[1])
  );
}

/**
 * Decides the tests that an earlier one has settled, such as the bounds check of `a[i]` under `i < a.count`, and
 * reuses loads that are still in a local. `propagate` then takes the decided branches.
 * Gives whether it changed anything.
 */
export function removeRedundantChecks(fn: IrFunction, effects: Effects): boolean {
  let changed = false;
  const usage = countUsage(fn.body);
  const surviving = (facts: readonly Fact[], statements: readonly Statement[]): readonly Fact[] => {
    if (facts.length === 0 || statements.length === 0) return facts;
    const locals: ReadonlySet<Local> = changedLocals(statements);
    const writes = effects.of(statements);
    return facts.filter(
      ({ expr }) => !someExpr(expr, (part) => (part.kind === "local" ? locals.has(part.local) : writes.affects(part))),
    );
  };
  const simplify = (facts: readonly Fact[], root: Expr): Expr =>
    rewriteExpr(root, (expr) => {
      if (expr.kind !== "operator" && expr.kind !== "field" && expr.kind !== "global") return expr;
      if (repeatsTest(expr)) return expr.args[0];
      return facts.find((fact) => fact.expr.kind === expr.kind && sameExpr(fact.expr, expr))?.value ?? fold(expr);
    });

  const visit = (list: Statement[], start: readonly Fact[]): Statement[] => {
    let facts = start;
    for (const statement of list) {
      changeOperands(statement, (operand) => {
        const simpler = simplify(facts, operand);
        changed ||= simpler !== operand;
        return simpler;
      });
      let learned: Fact[] = [];
      if (statement.kind === "if") {
        const { value, yes, no } = statement;
        visit(yes, [...facts, ...factsFrom(value, true)]);
        visit(no, [...facts, ...factsFrom(value, false)]);
        const [yesStops, noStops] = [effects.stops(yes.at(-1)), effects.stops(no.at(-1))];
        facts = surviving(
          [...facts, ...(yesStops ? factsFrom(value, false) : noStops ? factsFrom(value, true) : [])],
          [...(yesStops ? [] : yes), ...(noStops ? [] : no)],
        );
      } else {
        const inert = statement.kind === "let" && !(statement.value && acts(statement.value));
        const assigned = assignedLocal(statement);
        if (assigned)
          facts = facts.filter(
            ({ expr }) => !someExpr(expr, (part) => part.kind === "local" && part.local === assigned),
          );
        else if (!inert) facts = surviving(facts, [statement]);
        if (innerLists(statement).length > 0) changeLists(statement, (inner) => visit(inner, facts));
        const value = statement.kind === "let" && usage(statement.local).writes === 0 ? statement.value : undefined;
        const loads = value && (value.kind === "global" || (value.kind === "field" && !value.fallback));
        if (statement.kind === "let" && loads) learned = [{ expr: value, value: read(statement.local) }];
      }
      if (learned.length > 0 || facts.length > MOST_FACTS) facts = [...facts, ...learned].slice(-MOST_FACTS);
    }
    return list;
  };
  visit(fn.body, []);
  return changed;
}
