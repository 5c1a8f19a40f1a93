// Takes the `finally` off each job's scope: V8 runs a loop inside one up to a fifth slower, and so all that it has
// inlined there. Jumps end the job on their way out, and an exception leaves that to its handler.
import { components } from "../analyse/call-graph.ts";
import { Cloner } from "../ir/clone.ts";
import type { IrFunction, IrProgram, Label, Statement, Stmt } from "../ir/ir.ts";
import { javascript, newLocal, read } from "../ir/nodes.ts";
import { eachStatement, listCompletes, rewriteStatements } from "../ir/walk.ts";

function withCleanupOnJumps(fn: IrFunction, { body, cleanup }: Stmt<"finally">): Statement[] {
  const inner = new Set<Label>();
  eachStatement(body, (statement) => {
    if (statement.kind === "loop" || statement.kind === "block") inner.add(statement.label);
  });
  const ending = (): Statement[] => new Cloner().list(cleanup);
  const rewritten = rewriteStatements(body, (statement) => {
    if (statement.kind === "break" || statement.kind === "continue")
      return inner.has(statement.label) ? statement : [...ending(), statement];
    if (statement.kind !== "return") return statement;
    const { value, span } = statement;
    if (!value) return [...ending(), statement];
    const local = newLocal("result", fn.result);
    return [{ kind: "let", local, value, span }, ...ending(), { ...statement, value: read(local) }];
  });
  return listCompletes(rewritten) ? [...rewritten, ...cleanup] : rewritten;
}

function endingJobs(program: IrProgram, statement: Stmt<"try">): Statement[] {
  const local = newLocal("offers", program.types.Int);
  statement.handler.unshift({ kind: "evaluate", value: javascript("endOffersBeyond(a)", "writes", read(local)) });
  return [{ kind: "let", local, value: javascript("countOffers()", "reads") }, statement];
}

/** `destructor` is that of JobScope. */
export function endJobsWithoutFinally(program: IrProgram, destructor: IrFunction): void {
  const endsJob = (statement: Statement): boolean =>
    statement.kind === "evaluate" && statement.value.kind === "call" && statement.value.fn === destructor;
  for (const fn of components(program.entry).flatMap(({ functions }) => functions)) {
    fn.body = rewriteStatements(fn.body, (statement) => {
      if (statement.kind === "try") return endingJobs(program, statement);
      return statement.kind === "finally" && statement.cleanup.every(endsJob)
        ? withCleanupOnJumps(fn, statement)
        : statement;
    });
  }
}
