// Rewrites a body so that it can be entered at any of its waits, which are numbered from 1 in the order of the text.
// Until `point` has been reached, and set to 0, all that comes before it is skipped, and each branch goes its way:
//
//     a(); if (c) wait(); b();   becomes   if (point == 0) a(); if (point == 0 ? c : point <= 1) { ... } b();
import { parseExtern } from "../ir/extern.ts";
import type { Expr, IrFunction, IrProgram, Local, Statement, Stmt } from "../ir/ir.ts";
import {
  asAssignment,
  assignment,
  blankDeclaration,
  choice,
  constant,
  javascript,
  liftDeclarations,
  NULL,
  newLocal,
  operate,
  read,
} from "../ir/nodes.ts";
import { countUsage, lastMentions, mainValue, someStatement } from "../ir/walk.ts";

/** Waits for the suspended call of a `let` or an `evaluate`, and assigns its result. */
export function takeFrame(statement: Statement): Statement[] {
  const { span } = statement;
  const site = (mainValue(statement) as Extract<Expr, { site: unknown }>).site;
  const local = statement.kind === "let" ? statement.local : undefined;
  // With its type, the result of an extern is converted as it would have been.
  const extern = parseExtern("takeFrame()", [], "blocks", local ? [local.type] : []);
  const value: Expr = { kind: "extern", args: [], extern, site };
  return local ? asAssignment({ kind: "let", local, value, span }) : [{ kind: "evaluate", value, span }];
}

/** A number that leads to the last case of a switch. Those of classes are never negative. */
function unlistedIn({ cases }: Stmt<"switch">): Expr {
  const listed = new Set(
    cases.flatMap(({ labels }) => labels.map((each) => "value" in each && Number(each.value) | 0)),
  );
  let number = -1;
  while (listed.has(number)) number--;
  return constant(number, "Int");
}

export class Reentry {
  /** The number of the point, and what was saved there. */
  readonly params: Local[];
  private readonly points: ReadonlyMap<Statement, readonly Local[]>;
  private readonly point: Expr;
  private readonly arrived: Expr;
  /** How many points have been rewritten. */
  private count = 0;

  constructor({ types }: IrProgram, points: ReadonlyMap<Statement, readonly Local[]>) {
    const most = [...points.values()].reduce((count, saved) => Math.max(count, saved.length), 0);
    this.params = [newLocal("point", types.Int), ...Array.from({ length: most }, () => newLocal("saved", types.Js))];
    this.points = points;
    this.point = read(this.params[0]);
    this.arrived = operate("==", "Int", this.point, constant(0, "Int"));
  }

  body({ params, body }: Pick<IrFunction, "params" | "body">): Statement[] {
    const usage = countUsage(body);
    const used = params.filter((param) => usage(param).reads + usage(param).writes > 0);
    return [...used.map(blankDeclaration), ...this.list(body, false)];
  }

  /** Whether the point has been reached, or is among those that have been rewritten. */
  private isNear(last = this.count): Expr {
    return operate("<=", "Int", this.point, constant(last, "Int"));
  }

  /** If `isPassed`, the way to a later point leads through this list. */
  private list(statements: Statement[], isPassed: boolean): Statement[] {
    const parts = statements.map((statement) => {
      const before = this.count;
      const rewritten = this.statement(statement);
      return { statement, rewritten, last: this.count > before ? this.count : undefined };
    });
    const end = isPassed ? parts.length : parts.findLastIndex(({ last }) => last) + 1;
    if (end === 0) return statements;
    const mentions = lastMentions(parts.map(({ rewritten }) => rewritten));
    const result: Statement[] = [];
    for (let at = 0; at < end; ) {
      const { statement, rewritten, last } = parts[at];
      if (last) {
        if (statement.kind === "let") result.push(blankDeclaration(statement.local));
        at++;
        result.push(
          at === end && !isPassed ? rewritten : { kind: "if", value: this.isNear(last), yes: [rewritten], no: [] },
        );
        continue;
      }
      const start = at;
      while (at < end && !parts[at].last) at++;
      const skipped = liftDeclarations(
        statements.slice(start, at),
        (local) => (mentions.get(local) ?? 0) >= at,
        result,
      );
      result.push({ kind: "if", value: this.arrived, yes: skipped, no: [] });
    }
    return [...result, ...statements.slice(end)];
  }

  private statement(statement: Statement): Statement {
    const saved = this.points.get(statement);
    if (saved) return this.wait(statement, saved);
    const before = this.count;
    switch (statement.kind) {
      case "if": {
        statement.yes = this.list(statement.yes, false);
        const isInYes = this.isNear();
        statement.no = this.list(statement.no, false);
        if (this.count > before) statement.value = choice(this.arrived, statement.value, isInYes);
        break;
      }
      case "switch": {
        const ways: Expr[] = [NULL];
        for (const each of statement.cases) {
          each.body = this.list(each.body, false);
          const way = each === statement.cases.at(-1) ? unlistedIn(statement) : each.labels[0];
          while (ways.length <= this.count - before) ways.push(way);
        }
        if (this.count === before) break;
        const index = operate("-", "Int", this.point, constant(before, "Int"));
        const way = javascript("a[b]", "pure", { kind: "storage", args: ways, type: undefined }, index);
        statement.value = choice(this.arrived, statement.value, way);
        break;
      }
      case "loop":
        statement.body = this.list(statement.body, this.hasPoints(statement.step));
        statement.step = this.list(statement.step, false);
        break;
      case "try": {
        statement.body = this.list(statement.body, false);
        const isInHandler = operate(">", "Int", this.point, constant(this.count, "Int"));
        if (this.hasPoints(statement.handler))
          statement.body.unshift({ kind: "if", value: isInHandler, yes: [{ kind: "throw", value: NULL }], no: [] });
        statement.handler = this.list(statement.handler, false);
        break;
      }
      case "block":
      case "finally":
        statement.body = this.list(statement.body, false);
    }
    return statement;
  }

  private hasPoints(list: readonly Statement[]): boolean {
    return someStatement(list, (statement) => this.points.has(statement));
  }

  private wait(statement: Statement, saved: readonly Local[]): Statement {
    this.count++;
    const restored = saved.map((local, at) => assignment(read(local), read(this.params[at + 1])));
    return {
      kind: "if",
      value: this.arrived,
      yes: statement.kind === "let" ? asAssignment(statement) : [statement],
      no: [assignment(this.point, constant(0, "Int")), ...restored, ...takeFrame(statement)],
      span: statement.span,
    };
  }
}
