// V8 never optimises a function of more than 60 kB of bytecode, and is slow to optimise one near that. So a large
// function that runs often gives up parts of itself: each branch of a large `switch`, and runs of a long list
// (benchmark: emulator). A part takes the locals that it uses, gives back in cells those that it assigns, and returns
// a number for the jump by which it leaves, if there is any.
import { voidType } from "@stormc/checker";
import { newCell, releaseCell } from "../ir/cells.ts";
import { Cloner } from "../ir/clone.ts";
import type { Expr, IrFunction, IrProgram, Label, Local, Statement, Stmt } from "../ir/ir.ts";
import {
  asAssignment,
  assignment,
  auxiliary,
  blank,
  blankDeclaration,
  constant,
  isAtom,
  liftDeclarations,
  NULL,
  newLocal,
  operate,
  read,
} from "../ir/nodes.ts";
import {
  assignedLocal,
  changeLists,
  eachExprIn,
  eachStatement,
  lastMentions,
  listCompletes,
  mainValue,
  rewriteStatements,
  someStatement,
} from "../ir/walk.ts";

// Sizes count statements and expressions, each of which makes at most about eight bytes.
const LARGEST = 5000;
const LARGEST_RUN = LARGEST / 2;
/** A call takes about as much. */
const SMALLEST_RUN = 24;

type Jump = Stmt<"break"> | Stmt<"continue"> | Stmt<"return">;

/** Unlike `sizeOf` this counts the leaves too, since each is some bytecode. */
function weightOf(list: readonly Statement[]): number {
  let size = 0;
  eachStatement(list, () => size++);
  eachExprIn(list, () => size++);
  return size;
}

export function isTooLarge(fn: IrFunction): boolean {
  return weightOf(fn.body) > LARGEST;
}

/** An iterator's values are handed out, and taken in, by one function. */
function canMove(statement: Statement): boolean {
  return !someStatement([statement], (each) => {
    const value = mainValue(each);
    return value?.kind === "extern" && (value.extern.effect === "yields" || value.extern.effect === "resumes");
  });
}

function isJump(statement: Statement | undefined): statement is Jump {
  return statement?.kind === "break" || statement?.kind === "continue" || statement?.kind === "return";
}

/** What some statements use and assign of the locals around them, and the labels that are their own. */
function boundaryOf(run: readonly Statement[]): { used: Set<Local>; assigned: Set<Local>; labels: Set<Label> } {
  const [used, assigned, labels] = [new Set<Local>(), new Set<Local>(), new Set<Label>()];
  const own = new Set<Local>();
  eachStatement(run, (statement) => {
    const target = assignedLocal(statement);
    if (target && !own.has(target)) assigned.add(target);
    if (statement.kind === "let") own.add(statement.local);
    else if (statement.kind === "try") own.add(statement.error);
    else if (statement.kind === "loop" || statement.kind === "block") labels.add(statement.label);
  });
  eachExprIn(run, (expr) => expr.kind === "local" && !own.has(expr.local) && used.add(expr.local));
  return { used, assigned, labels };
}

/** Has each jump out of some statements go to their end, with its number in `way` and any value in `result`. */
function withOneExit(run: Statement[], way: Local, result: Local): { body: Statement[]; exits: Jump[] } {
  const { labels } = boundaryOf(run);
  const end: Label = { name: "part" };
  const exits: Jump[] = [];
  const targetOf = (jump: Jump): Label | undefined => (jump.kind === "return" ? undefined : jump.label);
  const body = rewriteStatements(run, (jump) => {
    if (!isJump(jump) || (jump.kind !== "return" && labels.has(jump.label))) return jump;
    const value = mainValue(jump);
    const known = exits.findIndex((exit) => exit.kind === jump.kind && targetOf(exit) === targetOf(jump));
    const number = known + 1 || exits.push(value ? { kind: "return", value: read(result), span: jump.span } : jump);
    return [
      ...(value ? [assignment(read(result), value, jump.span)] : []),
      assignment(read(way), constant(number, "Int")),
      { kind: "break", label: end },
    ];
  });
  if (exits.length === 0) return { body, exits };
  // A jump may have been given up, if a cleanup threw on its way and that was caught.
  if (listCompletes(body)) body.push(assignment(read(way), constant(0, "Int")));
  return { body: [{ kind: "block", label: end, body }], exits };
}

class Outliner {
  readonly parts: IrFunction[] = [];
  private readonly program: IrProgram;
  private readonly fn: IrFunction;

  constructor(program: IrProgram, fn: IrFunction) {
    this.program = program;
    this.fn = fn;
  }

  /** If a list is `guarded`, a handler or a cleanup may see what it has assigned. */
  shrink(statements: Statement[], guarded: boolean): Statement[] {
    if (weightOf(statements) <= LARGEST) return statements;
    for (const statement of statements) this.shrinkStatement(statement, guarded);
    let list = statements;
    // In the end there may be nothing left but the locals that the parts share.
    for (let size = weightOf(list), before = Infinity; size > LARGEST && size < before / 2; size = weightOf(list)) {
      before = size;
      list = this.runs(list, guarded);
    }
    return list;
  }

  private shrinkStatement(statement: Statement, wasGuarded: boolean): void {
    const guarded = wasGuarded || statement.kind === "try" || statement.kind === "finally";
    changeLists(statement, (inner) => this.shrink(inner, guarded));
    if (weightOf([statement]) <= LARGEST) return;
    changeLists(statement, (inner) => this.runs(inner, guarded));
    if (statement.kind === "switch" && canMove(statement)) this.divide(statement, guarded);
  }

  /** Where the calls alone are too many, the last case takes the later ones to a switch of their own. */
  private divide({ cases, value, span }: Stmt<"switch">, guarded: boolean): void {
    let size = 0;
    for (let at = cases.length - 1; at > 0; at--) {
      size += weightOf(cases[at].body) + cases[at].labels.length;
      if (size <= LARGEST) continue;
      const later: Statement = { kind: "switch", value, cases: cases.splice(at), span };
      cases.push({ labels: [], body: this.part([later], guarded) });
      size = 0;
    }
  }

  /** Puts a list in parts, but for a jump that ends it and what is too large or too small. */
  private runs(list: Statement[], guarded: boolean): Statement[] {
    const last = list.at(-1);
    const end = isJump(last) && isAtom(mainValue(last) ?? NULL) ? list.length - 1 : list.length;
    const sizes = list.map((statement) => (canMove(statement) ? weightOf([statement]) : Infinity));
    const mentions = lastMentions(list);
    const result: Statement[] = [];
    for (let at = 0; at < end; ) {
      const start = at;
      let size = sizes[at++];
      while (at < end && size + sizes[at] <= LARGEST_RUN) size += sizes[at++];
      const run = list.slice(start, at);
      if (size < SMALLEST_RUN || size > LARGEST) {
        result.push(...run);
        continue;
      }
      const inside = liftDeclarations(run, (local) => (mentions.get(local) ?? 0) >= at, result);
      result.push(...this.part(inside, guarded));
    }
    return [...result, ...list.slice(end)];
  }

  /** Gives what stands for these statements. */
  private part(run: Statement[], guarded: boolean): Statement[] {
    const { program, fn } = this;
    const { span } = run[0] ?? {};
    const completes = listCompletes(run);
    const [way, result] = [newLocal("way", program.types.Int), newLocal("result", fn.result)];
    const { body, exits } = withOneExit(run, way, result);
    const start = exits.length > 0 ? [blankDeclaration(way)] : [];
    const { used, assigned } = boundaryOf([...start, ...body]);
    const cells = [...assigned].map((local) => ({ local, cell: newCell(program, local.type) }));
    const stores = cells.map(({ local, cell }) => assignment(cell, read(local)));
    const loads = cells.flatMap(({ local, cell }) => [assignment(read(local), cell), ...releaseCell(cell, local.type)]);
    const andThen = (first: Statement[], second: Statement[]): Statement[] =>
      guarded && second.length > 0
        ? [{ kind: "finally", body: first, cleanup: second }]
        : [...first, ...(listCompletes(first) ? second : [])];

    const heading = { result: exits.length > 0 ? way.type : voidType, role: "plain" } as const;
    const part = auxiliary(program, fn, `part${this.parts.length + 1}`, heading);
    const cloner = new Cloner();
    const end: Statement[] = exits.length > 0 ? [{ kind: "return", value: read(way) }] : [];
    part.params = [...used].map((local) => cloner.fresh(local));
    part.body = cloner.list([...start, ...andThen(body, stores), ...end]);
    this.parts.push(part);

    const value: Expr = { kind: "call", fn: part, args: [...used].map(read), site: undefined };
    if (exits.length === 0) return andThen([{ kind: "evaluate", value, span }], loads);
    const jumps = exits.map((exit, at): Statement => {
      const isTaken = operate("==", "Int", read(way), constant(at + 1, "Int"));
      return completes || at < exits.length - 1 ? { kind: "if", value: isTaken, yes: [exit], no: [] } : exit;
    });
    const call = asAssignment({ kind: "let", local: way, value, span });
    return [...(used.has(result) ? [blankDeclaration(result)] : []), ...start, ...andThen(call, loads), ...jumps];
  }
}

/** Gives the parts. */
export function outline(program: IrProgram, fn: IrFunction): IrFunction[] {
  const outliner = new Outliner(program, fn);
  // A part may be given a local, and give it back, before anything has been assigned to it.
  eachStatement(fn.body, (statement) => {
    if (statement.kind === "let") statement.value ??= blank(statement.local.type);
  });
  fn.body = outliner.shrink(fn.body, false);
  return outliner.parts;
}
