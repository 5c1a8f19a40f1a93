import type { ast } from "@stormc/parser";
import { instantiateType } from "../definitions/templates.ts";
import { typeName } from "../model/describe.ts";
import { newVariable, type TypeTemplate } from "../model/entities.ts";
import { assign, block, call, declare, errorNode, fieldOf, local } from "../model/nodes.ts";
import { errorType, isCoreTemplate, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { Closure } from "./closures.ts";
import { convert } from "./conversions.ts";
import { misplacedYield, notSequence } from "./errors.ts";
import { checkOperand, checkStatement } from "./expressions.ts";
import { Scope } from "./scope.ts";
import { callByName } from "./threads.ts";

function flowFunction({ program }: Scope, name: string, typeArgs: readonly Type[] = []) {
  return program.coreFunction(name, typeArgs, program.root.child("flow"));
}

/** The body becomes the `produce` of an object that holds the arguments. Each run of it starts from those anew. */
export function checkIterator(outer: Scope, node: ast.Node<"iterator">): Expr {
  const { span } = node;
  const { result, thread } = outer.frame;
  const sequence = Array.isArray(result) ? undefined : result;
  if (!sequence || !isCoreTemplate(sequence, "Sequence")) {
    if (sequence !== errorType) outer.report(notSequence(span, { result: sequence ? typeName(sequence) : "nothing" }));
    return errorNode(span);
  }
  const [producer] = (sequence.package?.named("Producer") ?? []) as TypeTemplate[];
  const base = instantiateType(producer, sequence.typeArgs) as Type;
  const [produce] = base.functions("produce");
  const run = newVariable("run", span, produce.params[1]);
  const closure = new Closure(outer, span, outer.frame.name);
  const yieldsTo = fieldOf(span, local(span, run), run.type.fields[0]);
  const scope = new Scope({ ...outer.frame, result: voidType, yieldsTo, enclosing: closure.enclosing() });
  const steps: Expr[] = [];
  if (thread) {
    const residence = closure.capture("residence", callByName(outer, span, "residenceHere", []));
    steps.push(call(span, flowFunction(outer, "requireOwnThread"), [residence]));
  }
  for (const param of outer.ownVariables()) {
    const argument = scope.use(param, span);
    steps.push(declare(span, scope.declare({ text: param.name, span: param.span }, param.type), argument));
  }
  const body = block(span, [...steps, checkStatement(scope, node.body)], voidType);
  return call(span, flowFunction(outer, "sequenceOf", sequence.typeArgs), [
    closure.finishAs(base, produce, [run], body),
  ]);
}

export function checkYield(scope: Scope, node: ast.Node<"yield">): Expr {
  const { span } = node;
  const { yieldsTo } = scope.frame;
  const operand = checkOperand(scope, node.value);
  if (!yieldsTo) {
    scope.report(misplacedYield(span));
    return errorNode(span);
  }
  const value = convert(scope, operand, yieldsTo.type.typeArgs[0]);
  const stored = assign(span, yieldsTo, { kind: "wrap", span, type: yieldsTo.type, value });
  return block(span, [stored, call(span, flowFunction(scope, "handOut"), [])], voidType);
}
