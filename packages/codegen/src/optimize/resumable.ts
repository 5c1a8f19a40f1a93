// Each call of a generator allocates, and costs ten times a plain one (benchmark: script). So a function that runs
// often, and can get through without waiting, stays plain. At a real wait it saves its locals and returns:
//
//     let a = eval(left);
//     if (suspension.unwinding) { saveFrame(eval$resume(1, right)); return 0; }
//
// `eval$resume` is a generator that takes up the same body at that point. The runtime's suspension.ts has the rest.
import { voidType } from "@stormc/checker";
import { neverReturns } from "../analyse/effects.ts";
import { canAvoid, liveAcross, mayWait } from "../analyse/waits.ts";
import { Cloner } from "../ir/clone.ts";
import type { Expr, IrFunction, IrProgram, Local, Statement } from "../ir/ir.ts";
import { auxiliary, blank, constant, javascript, NULL, newLocal, not, notePass, read, runsLater } from "../ir/nodes.ts";
import { innerLists, mainValue, rewriteStatements, sizeOf, someStatement } from "../ir/walk.ts";
import { Reentry, takeFrame } from "./reentry.ts";

/** How many locals a function may save, over all its points, for each node of its size. It keeps the code linear. */
const SAVED_PER_NODE = 8;

type Points = ReadonlyMap<Statement, readonly Local[]>;

const unwinding = (): Expr => javascript("suspension.unwinding", "reads");

/** The library's calls in `return f(x)`. No trace shows their frames, so they need not be saved. */
function tailCalls(list: readonly Statement[], found = new Set<Statement>()): Set<Statement> {
  for (const [at, statement] of list.entries()) {
    const next = list[at + 1];
    if (statement.kind === "if" || statement.kind === "switch")
      for (const inner of innerLists(statement)) tailCalls(inner, found);
    else if (statement.kind === "let" && statement.value?.kind === "call" && !statement.value.site) {
      if (next?.kind === "return" && next.value?.kind === "local" && next.value.local === statement.local)
        found.add(statement);
    }
  }
  return found;
}

class Rewriter {
  private readonly program: IrProgram;
  private readonly blocking: ReadonlySet<IrFunction>;
  private readonly resumable: ReadonlySet<IrFunction>;

  constructor(program: IrProgram, blocking: ReadonlySet<IrFunction>, resumable: ReadonlySet<IrFunction>) {
    this.program = program;
    this.blocking = blocking;
    this.resumable = resumable;
  }

  readonly waits = (statement: Statement): boolean => mayWait(statement, (callee) => this.blocking.has(callee));

  /** Gives nothing for a function that has to be a generator. */
  pointsOf(fn: Pick<IrFunction, "params" | "body">): Points | undefined {
    // What a cleanup has interrupted, such as an exception on its way, cannot be saved.
    if (someStatement(fn.body, (each) => each.kind === "finally" && someStatement(each.cleanup, this.waits)))
      return undefined;
    const tails = tailCalls(fn.body);
    return liveAcross(fn, (each) => this.waits(each) && !tails.has(each), sizeOf(fn.body) * SAVED_PER_NODE);
  }

  /** In a generator, a call that has been suspended is taken up at once. */
  readonly inGenerator = (statement: Statement): Statement | Statement[] => {
    const call = mainValue(statement);
    if (call?.kind !== "call" || !this.resumable.has(call.fn)) return statement;
    return [statement, { kind: "if", value: unwinding(), yes: takeFrame(statement), no: [], span: statement.span }];
  };

  /** Gives the generator that it has made, if any. */
  split(fn: IrFunction, points: Points): IrFunction[] {
    if (points.size === 0) return [];
    const resume = this.resumerOf(fn);
    const numbers = new Map([...points.keys()].map((statement, at) => [statement, at + 1]));
    const result = fn.result === voidType || fn.convention?.result ? undefined : blank(fn.result);
    const everSaved = new Set([...points.values()].flat());
    fn.body = rewriteStatements(fn.body, (statement) => {
      if (statement.kind === "let" && everSaved.has(statement.local)) statement.value ??= blank(statement.local.type);
      if (statement.kind === "finally" && someStatement(statement.body, this.waits))
        statement.cleanup = [{ kind: "if", value: not(unwinding()), yes: statement.cleanup, no: [] }];
      const saved = points.get(statement);
      if (!saved) return statement;
      const { span } = statement;
      const given = [constant(numbers.get(statement) as number, "Int"), ...saved.map(read)];
      const args = resume.params.map((_, at) => given[at] ?? NULL);
      const frame = newLocal("frame", resume.result);
      const yes: Statement[] = [
        { kind: "let", local: frame, value: { kind: "call", args, fn: resume, site: undefined }, span },
        { kind: "evaluate", value: javascript("saveFrame(a)", "writes", read(frame)), span },
        { kind: "return", value: result, span },
      ];
      return [statement, { kind: "if", value: unwinding(), yes, no: [], span }];
    });
    return [resume];
  }

  private resumerOf(fn: IrFunction): IrFunction {
    const { program } = this;
    const cloner = new Cloner();
    const copy = { params: fn.params.map((param) => cloner.fresh(param)), body: cloner.list(fn.body) };
    const resume = auxiliary(program, fn, "resume", { result: program.types.Js, role: "coroutine" });
    const reentry = new Reentry(program, this.pointsOf(copy) as Points);
    resume.params = reentry.params;
    resume.body = rewriteStatements(reentry.body(copy), this.inGenerator);
    return resume;
  }
}

export interface Waiting {
  readonly blocking: ReadonlySet<IrFunction>;
  /** Those of them that are no generators. */
  readonly resumable: Set<IrFunction>;
}

/**
 * `functions` can block, and have callees first. `staysPlain` says whether one may, or has to. Gives the generators that
 * it has made.
 */
export function makeResumable(
  program: IrProgram,
  functions: readonly IrFunction[],
  { blocking, resumable }: Waiting,
  staysPlain: (fn: IrFunction) => "never" | "may" | "always",
): IrFunction[] {
  const rewriter = new Rewriter(program, blocking, resumable);
  const undecided = new Set(functions);
  const isGenerator = (fn: IrFunction): boolean => blocking.has(fn) && !resumable.has(fn) && !undecided.has(fn);
  const gains = (fn: IrFunction): boolean =>
    !runsLater(fn) && !neverReturns(fn) && canAvoid(fn.body, (statement) => mayWait(statement, isGenerator));
  const chosen = new Map<IrFunction, Points>();
  for (const fn of functions) {
    const choice = staysPlain(fn);
    const points = choice === "always" || (choice === "may" && gains(fn)) ? rewriter.pointsOf(fn) : undefined;
    undecided.delete(fn);
    if (!points) continue;
    chosen.set(fn, points);
    resumable.add(fn);
  }
  if (resumable.size === 0) return [];
  for (const fn of functions) if (!chosen.has(fn)) fn.body = rewriteStatements(fn.body, rewriter.inGenerator);
  const resumers = [...chosen].flatMap(([fn, points]) => rewriter.split(fn, points));
  notePass(program, "resumable", [...functions, ...resumers]);
  return resumers;
}
