import { inherits, maybeContent, neverType, type Type, type typed, voidType } from "@stormc/checker";
import type { Expr, Label, Local, Statement } from "../ir/ir.ts";
import { holdsRecord, isNotNull, newLocal, not, operate, read, TRUE } from "../ir/nodes.ts";
import { listCompletes } from "../ir/walk.ts";
import type { Context } from "./context.ts";
import { countsCopies } from "./destruction.ts";
import { isFresh, lowerBorrowed, lowerOwned, lowerValue } from "./expressions.ts";
import { declareVariable, lowerPlace } from "./places.ts";
import { unwrap } from "./values.ts";

/** Where the value of an expression goes. Branches deliver it themselves, so no block needs a function around it. */
export type Destination = "discard" | "return" | Local;

/** A longer `else if` chain is laid out flat, since JavaScript's parser would have to nest it. */
const LONGEST_NESTED_CHAIN = 12;

/** Like `lowerOwned`, but a local whose life ends here gives up its value instead of copying it. */
function lowerLastUse(context: Context, expr: typed.Expr, ends: (node: typed.Node<"local">) => boolean): Expr {
  const source = expr.kind === "wrap" ? expr.value : expr;
  if (
    source.kind === "local" &&
    holdsRecord(source.type) &&
    !countsCopies(context, source.type) &&
    !source.variable.reference &&
    ends(source)
  ) {
    const value = lowerValue(context, source);
    if (value.kind === "local" && value.local.owner && value.local.name === source.variable.name && value.local.named)
      return lowerValue(context, expr);
  }
  return lowerOwned(context, expr);
}

function declaredIn(block: typed.Node<"block">): (node: typed.Node<"local">) => boolean {
  return ({ variable }) => block.items.some((item) => item.kind === "declare" && item.variable === variable);
}

export function lowerStatement(context: Context, item: typed.Expr, destination: Destination = "discard"): void {
  context.builder.statement(() => lowerInto(context, item, destination));
}

export function lowerBlockResult(context: Context, block: typed.Node<"block">): Expr {
  const { builder } = context;
  const lowerItem = block.scoped ? lowerStatement : lowerInto;
  for (const item of block.items.slice(0, -1)) lowerItem(context, item, "discard");
  const lowerLast = (): Expr => lowerLastUse(context, block.items[block.items.length - 1], declaredIn(block));
  if (!block.scoped) return lowerLast();
  return builder.openStatement(lowerLast, (value) => builder.pin(value, block.type, "result", true));
}

/** The items of a block that is not scoped are the steps of one statement, unless they are said to be `statements`. */
function lowerBlock(
  context: Context,
  block: typed.Node<"block">,
  destination: Destination,
  statements = block.scoped,
): void {
  const lowerItems = (): void => {
    for (const [index, item] of block.items.entries()) {
      const gives = index === block.items.length - 1 && block.type !== voidType;
      context.at(item.span);
      (statements ? lowerStatement : lowerInto)(context, item, gives ? destination : "discard");
    }
  };
  if (block.scoped) context.builder.scoped(lowerItems);
  else lowerItems();
}

function classTest(value: Expr, from: Type, type: Type): Expr {
  return { kind: "classTest", args: [value], type, from };
}

interface Test {
  readonly value: Expr;
  /** Declares the variable of a weak cast, where the test has succeeded. */
  bind(): void;
}

function lowerCondition(context: Context, condition: typed.Condition): Test {
  const source = condition.value;
  if (condition.kind === "test") return { value: lowerValue(context, source), bind() {} };
  const { target, variable } = condition;
  const content = maybeContent(source.type);
  const held = context.builder.pin(
    variable ? lowerValue(context, source) : lowerBorrowed(context, source),
    source.type,
    variable?.name ?? "tested",
    isFresh(source),
  );
  const tests = content ? [isNotNull(held)] : [];
  if (target && !inherits(content ?? source.type, target)) tests.push(classTest(held, content ?? source.type, target));
  return {
    value: tests.length === 2 ? operate("&", "Bool", ...tests) : (tests[0] ?? TRUE),
    bind() {
      if (!variable) return;
      const value = content ? unwrap(held, content) : held;
      declareVariable(
        context,
        variable,
        isFresh(source) ? value : context.program.values.copy(context, value, variable.type),
      );
    },
  };
}

function lowerBranch(context: Context, test: Test, body: typed.Expr, destination: Destination): Statement[] {
  const { span } = context.builder;
  const statements = context.builder.nested(() => {
    test.bind();
    context.at(body.span);
    lowerInto(context, body, destination);
  });
  context.builder.span = span;
  return statements;
}

function lowerIf(context: Context, node: typed.Node<"if">, destination: Destination): void {
  const { builder } = context;
  const lowerNested = (index: number): void => {
    const branch = node.branches[index];
    if (!branch) return node.otherwise && lowerInto(context, node.otherwise, destination);
    const test = lowerCondition(context, branch.condition);
    const yes = lowerBranch(context, test, branch.body, destination);
    const { span } = builder;
    const no = builder.nested(() => lowerNested(index + 1));
    builder.span = span;
    builder.emit({ kind: "if", value: test.value, yes, no });
  };
  if (node.branches.length <= LONGEST_NESTED_CHAIN) return lowerNested(0);

  const label: Label = { name: "chain" };
  const first = lowerCondition(context, node.branches[0].condition);
  const body = builder.nested(() => {
    for (const [index, branch] of node.branches.entries()) {
      context.at(branch.condition.value.span);
      const test = index === 0 ? first : lowerCondition(context, branch.condition);
      const yes = lowerBranch(context, test, branch.body, destination);
      if (listCompletes(yes)) yes.push({ kind: "break", label });
      builder.emit({ kind: "if", value: test.value, yes, no: [] });
    }
    lowerNested(node.branches.length);
  });
  builder.emit({ kind: "block", label, body });
}

function lowerUnless(context: Context, node: typed.Node<"unless">): void {
  const test = lowerCondition(context, node.condition);
  const yes = context.builder.nested(() => lowerInto(context, node.body, "discard"));
  context.builder.emit({ kind: "if", value: not(test.value), yes, no: [] });
  test.bind();
}

function lowerLoop(context: Context, node: typed.Node<"loop">): void {
  const { builder } = context;
  const { span } = builder;
  const label: Label = { name: "loop" };
  const exit: Statement = { kind: "break", label };
  const plainWhile = !node.first && !node.update && node.condition !== undefined;
  if (!plainWhile) context.loops.push(label);
  const body = builder.nested(() => {
    if (node.first?.kind === "block") lowerBlock(context, node.first, "discard", true);
    else if (node.first) lowerStatement(context, node.first);
    if (!node.condition) return;
    context.at(node.condition.value.span);
    const test = lowerCondition(context, node.condition);
    builder.emit({ kind: "if", value: not(test.value), yes: [exit], no: [] });
    test.bind();
    if (plainWhile) context.loops.push(label);
    if (node.second) lowerInto(context, node.second, "discard");
  });
  const step = builder.nested(() => node.update && lowerInto(context, node.update, "discard"));
  context.loops.pop();
  builder.span = span;
  // The update may use a variable that the condition declares.
  const testAt = node.update ? body.findIndex((statement) => statement.kind === "if" && statement.yes[0] === exit) : 0;
  for (const [index, statement] of body.slice(0, Math.max(0, testAt)).entries()) {
    if (statement.kind !== "let" || !statement.local.named || !statement.value) continue;
    body[index] = { kind: "assign", target: builder.declare(statement.local, undefined), value: statement.value, span };
  }
  builder.emit({ kind: "loop", label, body, step });
}

function lowerThrow(context: Context, node: typed.Node<"throw">): void {
  const exception = lowerValue(context, node.value);
  const site: Expr = { kind: "site", args: [], site: context.site(node.span) };
  context.builder.emit({ kind: "throw", value: context.callCore("throwing", [exception, site], node.span) });
}

function lowerTry(context: Context, node: typed.Node<"try">, destination: Destination): void {
  const { builder, program } = context;
  const exception = program.checked.coreType("Exception");
  const body = builder.nested(() => lowerInto(context, node.body, destination));
  const error = newLocal("error", exception);
  const clauses = node.handlers.map(({ type, variable, body: handler }) => {
    const bind = (): unknown => variable && declareVariable(context, variable, read(error));
    // JavaScript's own errors, such as a stack overflow, are of no class and so pass through.
    const value = classTest(read(error), program.checked.coreType("Object"), type);
    return { value, yes: lowerBranch(context, { value, bind }, handler, destination) };
  });
  const rethrow: Statement[] = [{ kind: "throw", value: read(error) }];
  const handler = clauses.reduceRight((no, { value, yes }): Statement[] => [{ kind: "if", value, yes, no }], rethrow);
  builder.emit({ kind: "try", body, error, handler });
}

function lowerFinally(context: Context, node: typed.Node<"finally">, destination: Destination): void {
  const { builder } = context;
  context.cleanups++;
  const body = builder.nested(() => lowerInto(context, node.body, destination));
  context.cleanups--;
  builder.emit({ kind: "finally", body, cleanup: builder.nested(() => lowerInto(context, node.cleanup, "discard")) });
}

function deliver(context: Context, expr: typed.Expr, destination: Destination): void {
  const { builder } = context;
  if (destination === "discard") {
    // Locating a place has all its effects, and reading it has none.
    if (expr.kind === "assign" || expr.kind === "declare") lowerPlace(context, expr);
    else lowerBorrowed(context, expr);
  } else if (destination === "return") {
    builder.emit({ kind: "return", value: lowerLastUse(context, expr, () => context.cleanups === 0) });
  } else {
    builder.emit({ kind: "assign", target: read(destination), value: lowerOwned(context, expr) });
  }
}

export function lowerInto(context: Context, expr: typed.Expr, wanted: Destination): void {
  const destination = expr.type === voidType || expr.type === neverType ? "discard" : wanted;
  switch (expr.kind) {
    case "block":
      return lowerBlock(context, expr, destination);
    case "if":
      return lowerIf(context, expr, destination);
    case "unless":
      return lowerUnless(context, expr);
    case "loop":
      return lowerLoop(context, expr);
    case "break":
    case "continue":
      return context.builder.emit({ kind: expr.kind, label: context.loops[context.loops.length - 1] });
    case "return":
      if (expr.result.value) return lowerInto(context, expr.result.value, "return");
      return context.builder.emit({ kind: "return", value: undefined });
    case "throw":
      return lowerThrow(context, expr);
    case "try":
      return lowerTry(context, expr, destination);
    case "finally":
      return lowerFinally(context, expr, destination);
    default:
      return deliver(context, expr, destination);
  }
}
