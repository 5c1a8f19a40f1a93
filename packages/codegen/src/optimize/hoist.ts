import { inherits, isObject, isRecord, maybeContent } from "@stormc/checker";
import type { Effects } from "../analyse/effects.ts";
import type { Writes } from "../analyse/writes.ts";
import type { Expr, IrFunction, IrProgram, Local, Statement, Stmt } from "../ir/ir.ts";
import {
  acts,
  blank,
  declaredType,
  isAtom,
  isWide,
  newLocal,
  operandOf,
  read,
  sameExpr,
  takeName,
} from "../ir/nodes.ts";
import { changedLocals, changeLists, changeOperands, countUsage, mapArgs, type Usage } from "../ir/walk.ts";

/** More would only be spilled again, and a short loop would pay for loads that it never uses. */
const MOST_LOADS = 20;

/** Moves the loads that are the same on every turn of one loop in front of it. */
class Hoisting {
  readonly before: Stmt<"let">[] = [];
  private readonly program: IrProgram;
  private readonly effects: Effects;
  private readonly usage: (local: Local) => Usage;
  /** Locals that were loaded ahead of their checks, and so may hold nothing. */
  private readonly unsure: Set<Local>;
  private readonly varying: Set<Local>;
  private readonly writes: Writes;
  private readonly replaced = new Map<Local, Expr>();

  constructor(
    program: IrProgram,
    effects: Effects,
    usage: (local: Local) => Usage,
    unsure: Set<Local>,
    loop: Statement,
  ) {
    this.program = program;
    this.effects = effects;
    this.usage = usage;
    this.unsure = unsure;
    this.varying = changedLocals([loop]);
    this.writes = effects.of([loop]);
  }

  /** In `cold` code, which runs at most once because it leaves the loop, nothing new is worth hoisting. */
  list(statements: readonly Statement[], cold: boolean): Statement[] {
    return statements.filter((statement) => {
      changeOperands(statement, (operand) => this.expression(operand, cold));
      changeLists(statement, (inner) => this.list(inner, cold || (statement.kind === "if" && this.leaves(inner))));
      return !(statement.kind === "let" && this.absorb(statement));
    });
  }

  private leaves(branch: readonly Statement[]): boolean {
    const last = branch.at(-1);
    return last?.kind !== "continue" && this.effects.stops(last);
  }

  /** Does away with a local that only names something invariant, so that loads from it are invariant too. */
  private absorb({ local, value }: Stmt<"let">): boolean {
    if (!value || !this.isInvariant(value) || this.usage(local).writes > 0) return false;
    if (value.kind === "local") takeName(value.local, local);
    this.replaced.set(local, value);
    return true;
  }

  varies(local: Local): boolean {
    return this.varying.has(local);
  }

  private isInvariant(expr: Expr): boolean {
    return expr.kind === "constant" || (expr.kind === "local" && !this.varying.has(expr.local));
  }

  private expression(original: Expr, cold: boolean): Expr {
    if (original.kind === "local") return this.replaced.get(original.local) ?? original;
    const expr = mapArgs(original, (arg) => this.expression(arg, cold));
    if (isAtom(expr) || !expr.args.every((arg) => this.isInvariant(arg)) || this.writes.affects(expr)) return expr;
    const known = this.before.find(({ value }) => value && sameExpr(value, expr));
    if (known) return read(known.local);
    const early = cold || this.before.length >= MOST_LOADS ? undefined : this.ahead(expr);
    if (!early) return expr;
    const { value, local } = early;
    if ("fallback" in value && value.fallback && local.type.primitive !== "Storage") this.unsure.add(local);
    this.before.push({ kind: "let", local, value });
    return read(local);
  }

  /** The load in a form that is safe before the checks that guard it, if it has one. */
  private ahead(expr: Expr): { value: Expr; local: Local } | undefined {
    const { Nat } = this.program.types;
    if (expr.args.some((arg) => arg.kind === "local" && arg.local.mayBeBlank)) return undefined;
    if (expr.kind === "capacity") return { value: expr, local: newLocal("capacity", Nat) };
    if (expr.kind === "operator") {
      const safe = (expr.operand === "Int" || expr.operand === "Nat") && ["+", "-", "*"].includes(expr.operator);
      return safe ? { value: expr, local: newLocal("offset", Nat) } : undefined;
    }
    const type = declaredType(expr);
    if (!type || (isWide(operandOf(type)) && expr.kind !== "field")) return undefined;
    if (expr.kind === "global") return { value: expr, local: newLocal(expr.slot.name, type) };
    const element =
      type.primitive === "Storage" ? (this.program.packed.get(type.typeArgs[0]) ?? type.typeArgs[0]) : undefined;
    const fallback: Expr = element ? { kind: "slots", args: [], type: element } : blank(type);
    if (expr.kind === "element") return { value: { ...expr, fallback }, local: newLocal("item", type) };
    const [object] = expr.args;
    if (expr.kind !== "field" || object.kind !== "local") return undefined;
    // After a downcast the object may be of another class until the test has passed.
    const content = maybeContent(object.local.type);
    const holder = content ?? object.local.type;
    if (!(isObject(holder) || isRecord(holder)) || !inherits(holder, expr.field.owner)) return undefined;
    const missing = content !== undefined || this.unsure.has(object.local);
    return {
      value: missing ? { ...expr, fallback } : expr,
      local: newLocal(`${object.local.name}_${expr.field.name}`, type),
    };
  }
}

/**
 * V8 repeats every load in a loop, along with its checks of the object's shape (benchmark: matmul). The
 * program's own checks stay where they are, so the same exception is thrown at the same moment.
 */
export function hoistLoads(program: IrProgram, fn: IrFunction, effects: Effects): void {
  const usage = countUsage(fn.body);
  const unsure = new Set<Local>();
  const visit = (list: readonly Statement[]): Statement[] => {
    const result: Statement[] = [];
    for (const statement of list) {
      changeLists(statement, visit);
      if (statement.kind === "loop") {
        const hoisting = new Hoisting(program, effects, usage, unsure, statement);
        changeLists(statement, (inner) => hoisting.list(inner, false));
        // The counter stays next to its loop, so that the two can be printed as a `for`.
        const last = result.at(-1);
        const counter =
          last?.kind === "let" && last.value && !acts(last.value) && hoisting.varies(last.local)
            ? result.splice(-1)
            : [];
        result.push(...hoisting.before.map((each) => ({ ...each, span: statement.span })), ...counter);
      }
      result.push(statement);
    }
    return result;
  };
  fn.body = visit(fn.body);
}
