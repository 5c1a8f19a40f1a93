import type { ast } from "@stormc/parser";
import { typeName } from "../model/describe.ts";
import { newVariable } from "../model/entities.ts";
import { assign, block, call, declare, errorNode, local, sequence } from "../model/nodes.ts";
import { errorType, isCoreTemplate, lineage, maybeContent, neverType, type Type, voidType } from "../model/type.ts";
import type { Condition, Expr } from "../model/typed.ts";
import { callMember, construct } from "./calls.ts";
import { logic } from "./comparisons.ts";
import { convert, reportUncheckedMaybe } from "./conversions.ts";
import { noKeys, notIterable, typeMismatch } from "./errors.ts";
import { checkExpr, checkStatement } from "./expressions.ts";
import { findCall } from "./lookup.ts";
import { isNumber } from "./numbers.ts";
import { evaluateOnce, placeholder } from "./operand.ts";
import type { Scope } from "./scope.ts";

/** How a range loop steps through one kind of container. */
interface Strategy {
  readonly condition: Condition;
  readonly update?: Expr;
  key(): Expr | undefined;
  value(): Expr;
}

/** The parts that the strategies are built from. Declarations collect in `setup`, to run before the loop. */
class Range {
  readonly scope: Scope;
  readonly container: Expr;
  readonly setup: Expr[] = [];

  constructor(scope: Scope, container: Expr) {
    this.scope = scope;
    this.container = this.keep("range", container);
  }

  keep(name: string, value: Expr): Expr {
    const variable = newVariable(name, value.span, value.type === voidType ? errorType : value.type);
    this.setup.push(declare(value.span, variable, value));
    return local(value.span, variable);
  }

  has(name: string, ...args: Expr[]): boolean {
    return findCall(this.scope, { name, span: this.container.span, args, style: "member" }) !== undefined;
  }

  call(name: string, ...args: Expr[]): Expr {
    return callMember(this.scope, this.container.span, name, ...args);
  }

  test(value: Expr): Condition {
    return { kind: "test", value: convert(this.scope, value, this.scope.program.coreType("Bool")) };
  }

  counter(type: Type): Expr {
    return this.keep("index", construct(this.scope, type, [], this.container.span));
  }
}

/** Gives what an Array's iterators would: the end is fixed first, but the loop also stops if the array shrinks. */
function byArrayIndex(range: Range): Strategy {
  const { scope, container } = range;
  const end = range.keep("end", range.call("count", container));
  const index = range.counter(end.type);
  const before = (limit: Expr): Expr => range.call("<", index, limit);
  const [unchecked] = lineage(container.type).flatMap((type) => type.functions("unchecked"));
  return {
    condition: range.test(logic(scope, container.span, "&", before(end), before(range.call("count", container)))),
    update: range.call("++*", index),
    key: () => index,
    value: () => call(container.span, unchecked, [convert(scope, container, unchecked.params[0]), index]),
  };
}

/** Steps through a string without the checks that its iterators need. */
function byOffset(range: Range): Strategy {
  const { container } = range;
  const { span } = container;
  const member = (name: string, ...args: Expr[]): Expr =>
    call(span, container.type.functions(name)[0], [container, ...args]);
  const end = range.keep("end", member("utf16Count"));
  const offset = range.counter(end.type);
  return {
    condition: range.test(range.call("<", offset, end)),
    key: () => undefined,
    value() {
      const steps: Expr[] = [];
      const char = evaluateOnce(steps, "char", member("charAt", offset));
      return sequence(span, [...steps, assign(span, offset, member("offsetAfter", offset, char)), char]);
    },
  };
}

function byIterators(range: Range): Strategy {
  const at = range.keep("at", range.call("begin", range.container));
  const end = range.keep("end", range.call("end", range.container));
  return {
    condition: range.test(range.call("!=", at, end)),
    update: range.call("++*", at),
    key: () => (range.has("k", at) ? range.call("k", at) : undefined),
    value: () => range.call("v", at),
  };
}

function byLazyIterator(range: Range): Strategy {
  const { span } = range.container;
  const next = range.call("next", range.keep("iterator", range.call("iter", range.container)));
  const content = maybeContent(next.type) ?? errorType;
  if (content === errorType && next.type !== errorType) {
    range.scope.report(typeMismatch(span, { expected: "an iterator whose 'next' gives a Maybe", found: "not one" }));
  }
  const variable = newVariable("next", span, content);
  return {
    condition: { kind: "weakCast", value: next, target: undefined, variable },
    key: () => undefined,
    value: () => local(span, variable),
  };
}

function byCount(range: Range): Strategy {
  const end = range.keep("end", range.call("count", range.container));
  const index = range.counter(end.type);
  return {
    condition: range.test(range.call("<", index, end)),
    update: range.call("++*", index),
    key: () => index,
    value: () => range.call("[]", range.container, index),
  };
}

function chooseStrategy(range: Range): Strategy | undefined {
  const { scope, container } = range;
  const { span, type } = container;
  if (type === errorType) return undefined;
  if (isCoreTemplate(type, "Array")) return byArrayIndex(range);
  if (type.primitive === "Str") return byOffset(range);
  if (range.has("begin", container) && range.has("end", container)) return byIterators(range);
  if (range.has("iter", container)) return byLazyIterator(range);
  const count = range.has("count", container) ? range.call("count", container).type : voidType;
  if (isNumber(count) && range.has("[]", container, placeholder(span, count))) return byCount(range);
  const content = maybeContent(type);
  if (content) reportUncheckedMaybe(scope, container, content);
  else scope.report(notIterable(span, { type: typeName(type) }));
  return undefined;
}

export function checkRangeFor(outer: Scope, node: ast.Node<"rangeFor">): Expr {
  const { span } = node;
  const header = outer.child();
  const container = checkExpr(header, node.range);
  if (container.type === neverType) return container;
  if (container.type === voidType) header.report(notIterable(container.span, { type: "void" }));
  const range = new Range(header, container);
  const strategy = chooseStrategy(range);

  const key = node.key && strategy?.key();
  if (node.key && strategy && !key) header.report(noKeys(node.key.span, { type: typeName(container.type) }));
  const value = strategy?.value();
  const scope = header.child({ broken: false });
  const bind = (name: ast.Name, from: Expr = errorNode(span)): Expr =>
    declare(name.span, scope.declare(name, from.type), from);
  const bindings = [...(node.key ? [bind(node.key, key)] : []), bind(node.value, value)];
  const second = block(span, [...bindings, checkStatement(scope.child(), node.body)], voidType);
  if (!strategy) return errorNode(span);
  const { condition, update } = strategy;
  return block(span, [...range.setup, { kind: "loop", span, type: voidType, condition, second, update }]);
}
