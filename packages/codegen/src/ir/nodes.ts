import { type Field, isRecord, maybeContent, type Type, type typed } from "@stormc/checker";
import type { Span } from "@stormc/parser";
import { type Effect, ownExtern } from "./extern.ts";
import type { Expr, IrFunction, IrProgram, Local, Operand, Operator, Statement, Stmt } from "./ir.ts";

const NONE: readonly Expr[] = [];

export function operandOf(type: Type): Operand {
  const { primitive } = type;
  if (primitive === "enum") return "Nat";
  return primitive === undefined || primitive === "Js" || primitive === "Storage" || primitive === "Maybe"
    ? "reference"
    : primitive;
}

export function isWide(operand: Operand): boolean {
  return operand === "Long" || operand === "Word";
}

/** Whether a variable of this type holds an object of its own, which has to be copied. */
export function holdsRecord(type: Type): boolean {
  const content = maybeContent(type);
  return content ? holdsRecord(content) : isRecord(type);
}

/** The value type that a variable holds, or may hold. */
export function recordIn(type: Type): Type | undefined {
  const content = maybeContent(type) ?? type;
  return isRecord(content) ? content : undefined;
}

export function newLocal(name: string, type: Type, owner = false, named = false): Local {
  return { name, type, named, owner, mayBeBlank: false };
}

/** A temporary that replaces one of the program's variables goes by its name. */
export function takeName(local: Local, replaced: Local): void {
  if (local.named || !replaced.named) return;
  local.name = replaced.name;
  local.named = true;
}

/** Notes that `fn` is right only as long as the body of `other` stays the same. */
export function take(fn: IrFunction, other: IrFunction): void {
  fn.took.add(other);
}

/** The numbers of the functions that have gone into this one, directly or not. */
export function allTaken(fn: IrFunction): number[] {
  const taken = new Set(fn.took);
  for (const other of taken) for (const inner of other.took) taken.add(inner);
  return Array.from(taken, ({ id }) => id);
}

/** An empty function for a pass to fill. `word` tells it from the others of its parent. */
export function auxiliary(
  { catalogue }: IrProgram,
  parent: IrFunction,
  word: string,
  heading: Pick<IrFunction, "result" | "role">,
): IrFunction {
  const { id, name, site, took } = parent;
  return {
    ...heading,
    id: catalogue.intern("auxiliary", [id], word),
    name: `${name}$${word}`,
    site,
    params: [],
    body: [],
    convention: null,
    splitting: null,
    took,
    parent: parent.parent ?? parent,
    kept: undefined,
  };
}

export function constant(value: typed.Constant, operand: Operand): Expr {
  return { kind: "constant", args: NONE, value, operand };
}

export const NULL: Expr = constant(null, "reference");
export const TRUE: Expr = constant(true, "Bool");
export const FALSE: Expr = constant(false, "Bool");

/** What a member variable or a global holds before it is initialized. */
export function blank(type: Type): Expr {
  return blankOperand(operandOf(type));
}

export function blankOperand(operand: Operand): Expr {
  if (operand === "reference") return NULL;
  return constant(operand === "Str" ? "" : operand === "Bool" ? false : isWide(operand) ? 0n : 0, operand);
}

export function read(local: Local): Expr {
  return { kind: "local", args: NONE, local };
}

export function assignment(target: Expr, value: Expr, span?: Span): Statement {
  return { kind: "assign", target, value, span };
}

export function blankDeclaration(local: Local): Statement {
  return { kind: "let", local, value: blank(local.type) };
}

/** For a local that has been declared further out. A call cannot be the value of an assignment. */
export function asAssignment({ local, value, span }: Stmt<"let">): Statement[] {
  if (!value) return [];
  const held = newLocal(local.name, local.type);
  return [{ kind: "let", local: held, value, span }, assignment(read(local), read(held), span)];
}

/** For statements that are to get a scope of their own. The locals that are needed after them are declared in `before`. */
export function liftDeclarations(
  list: readonly Statement[],
  isNeeded: (local: Local) => boolean,
  before: Statement[],
): Statement[] {
  return list.flatMap((each) => {
    if (each.kind !== "let" || !isNeeded(each.local)) return each;
    before.push(blankDeclaration(each.local));
    return asAssignment(each);
  });
}

export function fieldOf(object: Expr, field: Field): Expr {
  return { kind: "field", args: [object], field };
}

export function operate(operator: Operator, operand: Operand, ...args: Expr[]): Expr {
  return { kind: "operator", args, operator, operand };
}

const OPPOSITES: Partial<Record<Operator, Operator>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
};

export function not(test: Expr): Expr {
  if (test.kind === "constant") return test.value ? FALSE : TRUE;
  if (test.kind !== "operator") return operate("!", "Bool", test);
  if (test.operator === "!") return test.args[0];
  const opposite = OPPOSITES[test.operator];
  // NaN is neither less than a number nor at least as large.
  const unordered = (test.operand === "Float" || test.operand === "Double") && opposite !== "==" && opposite !== "!=";
  return opposite && !unordered ? { ...test, operator: opposite } : operate("!", "Bool", test);
}

export function choice(test: Expr, yes: Expr, no: Expr): Expr {
  return { kind: "choice", args: [test, yes, no] };
}

/** What `x == null` or `x != null` tests. */
export function testedForNull(expr: Expr): Expr | undefined {
  if (expr.kind !== "operator" || expr.operand !== "reference") return undefined;
  const [left, right] = expr.args;
  return right.kind === "constant" && right.value === null ? left : undefined;
}

export function isNotNull(value: Expr): Expr {
  return operate("!=", "reference", value, NULL);
}

/** JavaScript of the compiler's own, in which a, b and c stand for the arguments. */
export function javascript(code: string, effect: Effect, ...args: Expr[]): Expr {
  return { kind: "extern", args, extern: ownExtern(code, args.length, effect), site: undefined };
}

export function isAtom(expr: Expr): boolean {
  return expr.kind === "constant" || expr.kind === "local";
}

/** Whether this node itself, apart from its arguments, has an effect. */
export function acts(expr: Expr): boolean {
  // Resizing takes the items out of the old storage.
  if (expr.kind === "slots") return expr.args.length > 1;
  return (
    expr.kind === "call" || (expr.kind === "extern" && expr.extern.effect !== "pure" && expr.extern.effect !== "reads")
  );
}

/** Whether this node itself gives a result that an effect could change. */
export function readsMemory(expr: Expr): boolean {
  switch (expr.kind) {
    case "global":
    case "cell":
    case "field":
    case "element":
    case "classOf":
    case "classTest":
      return true;
    case "extern":
      return expr.extern.effect === "reads";
    default:
      return false;
  }
}

/** Whether the JavaScript for this node may repeat, skip or reorder its arguments. */
export function needsAtoms(expr: Expr): boolean {
  if (expr.kind === "element") return expr.fallback !== undefined;
  return expr.kind === "classTest" || (expr.kind === "extern" && !expr.extern.linear);
}

/** The type of a variable or of something loaded, as it is declared. */
export function declaredType(expr: Expr): Type | undefined {
  switch (expr.kind) {
    case "local":
      return expr.local.type;
    case "global":
      return expr.slot.type;
    case "field":
      return expr.field.type;
    case "element":
      return expr.type;
    default:
      return undefined;
  }
}

export function elementOf(storage: Expr, index: Expr, type: Type): Expr {
  return { kind: "element", args: [storage, index], type };
}

/** The member variables that objects really have, once values have been flattened into them. */
export function storedFields(program: IrProgram, fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => {
    const parts = program.flattened.get(field);
    return parts ? storedFields(program, parts) : field;
  });
}

/** Whether two expressions are the same computation. It knows only loads and operators. */
export function sameExpr(a: Expr, b: Expr): boolean {
  if (a === b) return true;
  if (a.args.length !== b.args.length || !a.args.every((arg, at) => sameExpr(arg, b.args[at]))) return false;
  switch (a.kind) {
    case "constant":
      return b.kind === a.kind && Object.is(a.value, b.value);
    case "local":
      return b.kind === a.kind && a.local === b.local;
    case "global":
      return b.kind === a.kind && a.slot === b.slot;
    case "field":
      return b.kind === a.kind && a.field === b.field;
    case "element":
    case "capacity":
      return b.kind === a.kind && a.type === b.type;
    case "operator":
      return b.kind === a.kind && a.operator === b.operator && a.operand === b.operand;
    default:
      return false;
  }
}

/** Whether a call of this function only makes something that runs it later. */
export function runsLater({ role }: IrFunction): boolean {
  return role === "coroutine" || role === "iterator" || role === "callback";
}

export function notePass(program: IrProgram, pass: string, functions: Iterable<IrFunction>): void {
  const { observer } = program;
  if (observer) for (const fn of functions) if (!fn.kept) observer.passed(pass, fn, program);
}
