import { Bool } from "../model/types.mjs";
import { callMember, evaluate, evaluateAll, locateReceiver } from "./expressions.mjs";
import { arithmetic, comparisons, negated } from "./numbers.mjs";
import { Cell } from "./places.mjs";
import { limited } from "./text.mjs";
import { copy } from "./values.mjs";

/** An operator of one of the library's types. */
export function applyOperator(machine, operator, type, a, b) {
  if (operator in comparisons) return comparisons[operator](a, b);
  if (operator === "is" || operator === "!is") return (a === b) === (operator === "is");
  if (type === Bool) return operator === "&" ? a && b : a || b;
  if (type.kind === "text") return limited(a + b);
  if (type.kind === "enum") return operator === "+" ? a | b : a & ~b;
  return arithmetic(machine, operator, type, a, b);
}

/** A comparison that a type does not define comes from its `==` or its `<`. Each operand runs once, the left first. */
function* derivedComparison({ operator, left, right }, frame) {
  const { machine } = frame;
  const { type } = left;
  const [less, equal] = [type.method("<"), type.method("==")];
  const isEquality = operator === "==" || operator === "!=";
  if (isEquality ? equal : operator === "<" || operator === ">=") {
    const receiver = yield* locateReceiver(left, frame);
    const result = yield* callMember(frame, isEquality ? equal : less, receiver, [yield* evaluate(right, frame)]);
    return result !== (operator === "!=" || operator === ">=");
  }
  if ([left, right].some(({ kind }) => kind !== "variable")) machine.stormDiffers("it runs the operands another way");
  const [a, b] = (yield* evaluateAll([left, right], frame)).map((value) => new Cell(value));
  const precedes = (first, second) => callMember(frame, less, first, [copy(machine, second.get(), type)]);
  if (!isEquality) return (yield* precedes(b, a)) === (operator === ">");
  const results = [yield* precedes(a, b), yield* precedes(b, a)];
  return results.includes(true) === (operator === "!=");
}

export const operatorForms = {
  *unary({ operator, value, type }, frame) {
    const operand = yield* evaluate(value, frame);
    return operator === "!" ? !operand : negated(frame.machine, operator, type, operand);
  },
  *binary(node, frame) {
    const { operator, left, right } = node;
    if (left.type.fields && operator in comparisons) return yield* derivedComparison(node, frame);
    const [a, b] = yield* evaluateAll([left, right], frame);
    return applyOperator(frame.machine, operator, left.type, a, b);
  },
  *logical({ operator, left, right }, frame) {
    const first = yield* evaluate(left, frame);
    return first === (operator === "&&") ? yield* evaluate(right, frame) : first;
  },
  *chain({ first, links, type }, frame) {
    let result = yield* evaluate(first, frame);
    for (const { operator, value } of links)
      result = applyOperator(frame.machine, operator, type, result, yield* evaluate(value, frame));
    return result;
  },
};
