// A bigint in a member is an object of its own, allocated at each store. So a Long or Word member is kept as two halves
// (benchmark: ledger). Joining those stalls the processor for a moment, so sums, comparisons and conversions of such
// members work on the halves.
import { allFields, type Field, isRecord, type Type } from "@stormc/checker";
import type { Expr, IrFunction, IrProgram, Local, Node, Operand, Statement, Stmt } from "../ir/ir.ts";
import {
  constant,
  fieldOf,
  isWide,
  javascript,
  newLocal,
  operandOf,
  operate,
  read,
  storedFields,
} from "../ir/nodes.ts";
import {
  changeOperands,
  countUsage,
  mainValue,
  mapArgs,
  rewriteStatements,
  someExpr,
  someStatement,
  type Usage,
} from "../ir/walk.ts";
import { fold } from "./fold.ts";
import { wideMembersIn } from "./wide-members.ts";

/** A Nat and an Int. */
type Halves = readonly [low: Expr, high: Expr];

const int = (value: number): Expr => constant(value, "Int");
const onInts = (operator: Node<"operator">["operator"], ...args: Expr[]): Expr =>
  fold(operate(operator, "Int", ...args));
const onNats = (operator: Node<"operator">["operator"], ...args: Expr[]): Expr =>
  fold(operate(operator, "Nat", ...args));
const lowOf = (value: Expr): Expr => javascript("(joinedLong[0] = a, joinedLow[0])", "pure", value);
const highOf = (value: Expr): Expr => javascript("(joinedLong[0] = a, joinedHigh[0])", "pure", value);

/** Whether `a + b` wrapped to give `sum`, as 0 or 1. V8 would make a comparison a branch, which is hard to predict. */
function carryOf([a, b, sum]: readonly Expr[]): Expr {
  const tops = onNats("|", onNats("&", a, b), onNats("&", onNats("|", a, b), onNats("~", sum)));
  return convert(onNats(">>", tops, constant(31, "Byte")), "Nat", "Int");
}

export function isMixedValue(program: IrProgram, type: Type): boolean {
  return (
    isRecord(type) && new Set(storedFields(program, allFields(type)).map((field) => operandOf(field.type))).size > 1
  );
}

function convert(value: Expr, from: Operand, to: Operand): Expr {
  return fold({ kind: "convert", args: [value], from, to });
}

/** The halves as Doubles. */
function widened([low, high]: Halves, operand: Operand): Halves {
  const upper =
    operand === "Long" ? convert(high, "Int", "Double") : convert(convert(high, "Int", "Nat"), "Nat", "Double");
  return [convert(low, "Nat", "Double"), upper];
}

function nearestDouble([low, high]: Halves): Expr {
  return operate("+", "Double", operate("*", "Double", high, constant(2 ** 32, "Double")), low);
}

/** Rounding the difference keeps its sign. One test is easier to predict than one for each half. */
function compared({ operator, operand }: Node<"operator">, left: Halves, right: Halves): Expr {
  if (operator === "==" || operator === "!=")
    return onInts(
      operator,
      onInts("|", convert(onNats("^", left[0], right[0]), "Nat", "Int"), onInts("^", left[1], right[1])),
      int(0),
    );
  const [a, b] = [widened(left, operand), widened(right, operand)];
  const difference = nearestDouble([operate("-", "Double", a[0], b[0]), operate("-", "Double", a[1], b[1])]);
  return operate(operator, "Double", difference, constant(0, "Double"));
}

function converted({ from, to }: Node<"convert">, halves: Halves): Expr | undefined {
  if (to === "Double") return nearestDouble(widened(halves, from));
  return isWide(to) || to === "Float" ? undefined : convert(halves[0], "Nat", to);
}

/** Whether working this out may join two halves, or take a number apart. */
function mayJoin(expr: Expr): boolean {
  return expr.kind === "convert"
    ? isWide(expr.from)
    : expr.kind === "extern" || expr.kind === "choice" || expr.kind === "new";
}

function isWidening(expr: Expr): expr is Node<"convert"> {
  return expr.kind === "convert" && isWide(expr.to) && ["Byte", "Int", "Nat"].includes(expr.from);
}

function isSum(expr: Expr): expr is Node<"operator"> {
  return expr.kind === "operator" && (expr.operator === "+" || expr.operator === "-");
}

class Rewriter {
  private readonly program: IrProgram;
  private readonly parts: ReadonlyMap<Field, readonly Field[]>;
  /** Locals whose halves are at hand too. Whichever form is not used is removed afterwards. */
  private readonly known = new Map<Local, Halves>();
  /** What has to come before the statement that is being rewritten. */
  private before: Stmt<"let">[] = [];

  constructor(program: IrProgram, parts: ReadonlyMap<Field, readonly Field[]>) {
    this.program = program;
    this.parts = parts;
  }

  readonly concerns = (expr: Expr): boolean =>
    this.isHalved(expr) || (expr.kind === "new" && this.fieldsOf(expr).some((field) => this.parts.has(field)));

  rewrite(fn: IrFunction): void {
    const usage = countUsage(fn.body);
    fn.body = rewriteStatements(fn.body, (statement) => {
      const rewritten = this.statement(statement, usage);
      return [...this.before.splice(0).map((each) => ({ ...each, span: statement.span })), ...rewritten];
    });
  }

  private statement(statement: Statement, usage: (local: Local) => Usage): Statement[] {
    if (statement.kind === "assign" && statement.target.kind === "field" && this.isHalved(statement.target)) {
      const { field, args } = statement.target;
      const values = this.computed(statement.value, field.type);
      // What locates the member may read the member itself.
      const located = this.expression(args[0]);
      const object = someExpr(args[0], this.isHalved) ? this.hold(located, field.owner) : located;
      const halves = this.parts.get(field) ?? [];
      return halves.map((half, at) => ({ ...statement, target: fieldOf(object, half), value: values[at] }));
    }
    if (statement.kind === "let" && statement.value && usage(statement.local).writes === 0) {
      const { local, value } = statement;
      if (isWidening(value) || this.isHalved(value) || (isSum(value) && value.args.some(this.isHalved)))
        this.known.set(local, this.computed(value, local.type));
    }
    changeOperands(statement, this.expression);
    return [statement];
  }

  private readonly isHalved = (expr: Expr): boolean =>
    expr.kind === "field" ? this.parts.has(expr.field) : expr.kind === "local" && this.known.has(expr.local);

  private hold(value: Expr, type: Type): Expr {
    const local = newLocal("half", type);
    this.before.push({ kind: "let", local, value });
    return read(local);
  }

  private readonly expression = (expr: Expr): Expr => {
    if (expr.kind === "new") {
      const fields = this.fieldsOf(expr);
      const args = expr.args.flatMap((arg, at) =>
        this.parts.has(fields[at]) ? this.apart(arg) : this.expression(arg),
      );
      return { ...expr, args };
    }
    if (expr.kind === "field" && this.isHalved(expr)) return this.joined(expr);
    return (expr.args.some(this.isHalved) && this.onHalves(expr)) || mapArgs(expr, this.expression);
  };

  private onHalves(expr: Expr): Expr | undefined {
    if (expr.kind === "convert") return converted(expr, this.ready(expr.args[0]) as Halves);
    if (expr.kind !== "operator" || !/^([=!]=|[<>]=?)$/.test(expr.operator) || !isWide(expr.operand)) return undefined;
    const [left, right] = expr.args.map((arg) => this.ready(arg));
    return left && right && compared(expr, left, right);
  }

  private fieldsOf({ type }: Node<"new">): Field[] {
    return storedFields(this.program, allFields(type));
  }

  private joined(load: Node<"field">): Expr {
    const halves = this.ready(load) as Halves;
    const operand = operandOf(load.field.type);
    // V8 may not inline a function, and would allocate its result. But in line, an inner join would spoil this one.
    if (!someExpr(load.args[0], mayJoin))
      return javascript(`(joinedLow[0] = a, joinedHigh[0] = b, joined${operand}[0])`, "pure", ...halves);
    return convert(javascript("longFromHalves(a, b)", "pure", ...halves), "Long", operand);
  }

  /** The halves of what takes no work to read twice. */
  private ready(expr: Expr): Halves | undefined {
    if (expr.kind === "constant" && typeof expr.value === "bigint")
      return [
        constant(Number(BigInt.asUintN(32, expr.value)), "Nat"),
        int(Number(BigInt.asIntN(32, expr.value >> 32n))),
      ];
    if (expr.kind === "local") return this.known.get(expr.local) ?? [lowOf(expr), highOf(expr)];
    const parts = expr.kind === "field" ? this.parts.get(expr.field) : undefined;
    const object = parts && this.expression(expr.args[0]);
    return object && [fieldOf(object, parts[0]), fieldOf(object, parts[1])];
  }

  private apart(expr: Expr): Halves {
    if (expr.kind === "constant" && expr.value === null) return [constant(0, "Nat"), int(0)];
    const halves = this.ready(expr);
    if (halves) return halves;
    const whole = this.expression(expr);
    return [lowOf(whole), highOf(whole)];
  }

  /** The halves of any value, each in a local. */
  private computed(expr: Expr, type: Type): Halves {
    const { Int, Nat } = this.program.types;
    if (isWidening(expr)) {
      const low = this.hold(convert(this.expression(expr.args[0]), expr.from, "Nat"), Nat);
      return [low, expr.from === "Int" ? this.hold(javascript("a >> 31", "pure", low), Int) : int(0)];
    }
    if (isSum(expr) && someExpr(expr, this.isHalved)) {
      const { operator } = expr;
      const [a, b] = expr.args.map((arg) => this.computed(arg, type));
      const low = this.hold(onNats(operator, a[0], b[0]), Nat);
      const carry = carryOf(operator === "+" ? [a[0], b[0], low] : [low, b[0], a[0]]);
      return [low, this.hold(onInts(operator, onInts(operator, a[1], b[1]), carry), Int)];
    }
    const [low, high] = this.ready(expr) ?? this.apart(this.hold(this.expression(expr), type));
    return [this.hold(low, Nat), this.hold(high, Int)];
  }
}

/** Gives the functions that it changed. */
export function halveWideMembers(
  program: IrProgram,
  functions: readonly IrFunction[],
  accepts: (field: Field) => boolean,
): IrFunction[] {
  const parts = new Map<Field, Field[]>();
  for (const field of wideMembersIn(program, functions)) {
    if (!accepts(field) || program.pins?.holds(field)) continue;
    const halfOf = (half: string, type: Type): Field =>
      program.catalogue.derive({ ...field, name: `${field.name}_${half}`, type }, half, [field]);
    parts.set(field, [halfOf("low", program.types.Nat), halfOf("high", program.types.Int)]);
  }
  if (parts.size === 0) return [];
  const rewriter = new Rewriter(program, parts);
  const isUse = (statement: Statement): boolean => {
    const value = mainValue(statement);
    const roots = [...(statement.kind === "assign" ? [statement.target] : []), ...(value ? [value] : [])];
    return roots.some((root) => someExpr(root, rewriter.concerns));
  };
  const users = functions.filter((fn) => someStatement(fn.body, isUse));
  for (const fn of users) rewriter.rewrite(fn);
  for (const [field, halves] of parts) program.flattened.set(field, halves);
  return users;
}
