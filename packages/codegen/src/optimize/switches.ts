import type { Case, Expr, IrFunction, Statement, Stmt } from "../ir/ir.ts";
import { sameExpr } from "../ir/nodes.ts";
import { changeLists, listCompletes } from "../ir/walk.ts";

/** With fewer constants than this, a switch is no quicker and no easier to read. */
const FEWEST_LABELS = 4;

interface Test {
  readonly subject: Expr;
  readonly labels: Expr[];
}

/** Reads `x == 1`, and `x == 1 | x == 2`. */
function testOf(expr: Expr): Test | undefined {
  if (expr.kind !== "operator") return undefined;
  if (expr.operator === "|" && expr.operand === "Bool") {
    const [left, right] = expr.args.map(testOf);
    if (!left || !right || !sameExpr(left.subject, right.subject)) return undefined;
    return { subject: left.subject, labels: [...left.labels, ...right.labels] };
  }
  if (expr.operator !== "==" || !["Byte", "Int", "Nat", "Char"].includes(expr.operand)) return undefined;
  const at = expr.args.findIndex((arg) => arg.kind === "constant" && typeof arg.value === "number");
  return at < 0 ? undefined : { subject: expr.args[1 - at], labels: [expr.args[at]] };
}

/** The switch for the tests that begin at `start`, and the index of what follows them. */
function chainAt(list: readonly Statement[], start: number): [Stmt<"switch">, number] | undefined {
  const cases: Case[] = [];
  const seen = new Set<number>();
  let subject: Expr | undefined;
  const takes = (statement: Statement | undefined): statement is Stmt<"if"> => {
    const test = statement?.kind === "if" ? testOf(statement.value) : undefined;
    if (!test || statement?.kind !== "if" || !sameExpr(test.subject, subject ?? test.subject)) return false;
    subject = test.subject;
    const isNew = (label: Expr): boolean => "value" in label && seen.size < seen.add(Number(label.value) | 0).size;
    const labels = test.labels.filter(isNew);
    if (labels.length > 0) cases.push({ labels, body: statement.yes });
    return true;
  };
  let end = start;
  let rest: Statement[] = [];
  // The next statement belongs to the chain if it is reached only when every test has failed.
  for (let checked = 0; takes(list[end]); ) {
    rest = (list[end++] as Stmt<"if">).no;
    while (rest.length === 1 && takes(rest[0])) rest = rest[0].no;
    if (rest.length > 0 || cases.slice(checked).some(({ body }) => listCompletes(body))) break;
    checked = cases.length;
  }
  if (!subject || seen.size < FEWEST_LABELS) return undefined;
  return [
    { kind: "switch", value: subject, cases: [...cases, { labels: [], body: rest }], span: list[start].span },
    end,
  ];
}

/** Turns a chain of tests of one integer against constants into a switch, which V8 makes a table of jumps. */
export function makeSwitches(fn: IrFunction): void {
  const visit = (list: readonly Statement[]): Statement[] => {
    const result: Statement[] = [];
    for (let at = 0; at < list.length; ) {
      const [statement, end] = (list[at].kind === "if" && chainAt(list, at)) || [list[at], at + 1];
      changeLists(statement, visit);
      result.push(statement);
      at = end;
    }
    return result;
  };
  fn.body = visit(fn.body);
}
