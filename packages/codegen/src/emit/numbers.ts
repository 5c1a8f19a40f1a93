import type * as es from "estree";
import type { Expr, Node, Operand } from "../ir/ir.ts";
import { isWide } from "../ir/nodes.ts";
import { binary, call, identifier, literal, logical, member, unary } from "./estree.ts";

// An Int is kept in range with `| 0`. So is a Nat, which holds the Int with the same bits: V8 then never has to
// box one, and `>>> 0` costs nothing where the sign matters. Long and Word are bigints, cut to 64 bits after
// every operation, which lets V8 use machine arithmetic.

export interface Emitter {
  expression(expr: Expr): es.Expression;
  runtimeValue(name: string): es.Expression;
  /** Calls a function of the runtime. */
  support(name: string, ...args: es.Expression[]): es.Expression;
}

const COMPARISONS: Readonly<Record<string, es.BinaryOperator>> = {
  "==": "===",
  "!=": "!==",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
};

function global(object: string, name: string, ...args: es.Expression[]): es.Expression {
  return call(member(identifier(object), name), args);
}

function isTruncation(js: es.Expression): js is es.BinaryExpression & { left: es.Expression } {
  if (js.type !== "BinaryExpression" || js.right.type !== "Literal" || js.right.value !== 0) return false;
  return js.operator === "|" || js.operator === ">>>";
}

/** For an operator that takes the low 32 bits of its operand anyway. */
export function lowBits(js: es.Expression): es.Expression {
  return isTruncation(js) ? js.left : js;
}

export function signed(js: es.Expression): es.Expression {
  if (js.type === "Literal" && typeof js.value === "number") return literal(js.value | 0);
  return binary(lowBits(js), "|", literal(0));
}

/** The number that a Nat stands for. */
export function unsigned(emitter: Emitter, expr: Expr): es.Expression {
  if (expr.kind === "constant") return literal(expr.value);
  const js = emitter.expression(expr);
  const small = expr.kind === "convert" && expr.from === "Byte";
  return small ? js : binary(lowBits(js), ">>>", literal(0));
}

function wrapWide(operand: Operand, js: es.Expression): es.Expression {
  return global("BigInt", operand === "Long" ? "asIntN" : "asUintN", literal(64), js);
}

/** Whether a Word exists as a bigint already, so that comparing it directly allocates nothing. */
function isBoxed(expr: Expr): boolean {
  return expr.kind === "constant" || expr.kind === "field";
}

function wordComparison(emitter: Emitter, { operator, args }: Node<"operator">): es.Expression {
  const [left, right] = args.map((arg) => emitter.expression(arg));
  const negated = operator === "!=" || operator === ">=" || operator === "<=";
  // Swapping the operands would swap their effects.
  const name =
    operator === "==" || operator === "!="
      ? "sameWord"
      : operator === "<" || operator === ">="
        ? "lessWord"
        : "greaterWord";
  const test = emitter.support(name, left, right);
  return negated ? unary("!", test) : test;
}

function wideOperator(emitter: Emitter, { operator, operand, args }: Node<"operator">): es.Expression {
  const [left, right] = args.map((arg) => emitter.expression(arg));
  if (operator === "negate") return wrapWide(operand, unary("-", left));
  if (operator === "~") return wrapWide(operand, binary(left, "^", literal(0xffff_ffff_ffff_ffffn)));
  if (operand === "Word" && (operator === "/" || operator === "%"))
    return emitter.support(operator === "/" ? "divideWords" : "remainderOfWords", left, right);
  if (operator !== "<<" && operator !== ">>")
    return wrapWide(operand, binary(left, operator as es.BinaryOperator, right));
  const count = args[1];
  if (count.kind === "constant")
    return wrapWide(operand, binary(left, operator, literal(BigInt(Number(count.value) & 63))));
  return emitter.support(operator === "<<" ? "shiftWordLeft" : "shiftWordRight", left, right);
}

function integerOperator(emitter: Emitter, { operator, operand, args }: Node<"operator">): es.Expression {
  const wrap = (js: es.Expression): es.Expression => (operand === "Byte" ? binary(js, "&", literal(255)) : signed(js));
  if (operator === "/" || operator === "%") {
    const [left, right] = args.map((arg) => (operand === "Nat" ? unsigned(emitter, arg) : emitter.expression(arg)));
    return signed(binary(left, operator, right));
  }
  const [left, right] = args.map((arg) => emitter.expression(arg));
  switch (operator) {
    case "+":
    case "-":
      return wrap(binary(left, operator, right));
    case "negate":
      return wrap(binary(literal(0), "-", left));
    case "*":
      return operand === "Byte"
        ? wrap(binary(left, "*", right))
        : global("Math", "imul", lowBits(left), lowBits(right));
    case ">>": {
      const shifted = binary(lowBits(left), ">>>", right);
      return args[1].kind === "constant" && (Number(args[1].value) & 31) !== 0 ? shifted : signed(shifted);
    }
    default: {
      const bits =
        operator === "~"
          ? unary("~", lowBits(left))
          : binary(lowBits(left), operator as es.BinaryOperator, lowBits(right));
      return operand === "Byte" && (operator === "~" || operator === "<<") ? wrap(bits) : bits;
    }
  }
}

/** More pieces than this are joined as an array, since a chain of `+` is a deep tree. */
const LONGEST_SUM = 32;

export function emitOperator(emitter: Emitter, node: Node<"operator">): es.Expression {
  const { operator, operand } = node;
  const comparison = COMPARISONS[operator];
  if (comparison) {
    if (operand === "Word" && !node.args.every(isBoxed)) return wordComparison(emitter, node);
    const needsSign = operand === "Nat" && operator !== "==" && operator !== "!=";
    const [left, right] = node.args.map((arg) => (needsSign ? unsigned(emitter, arg) : emitter.expression(arg)));
    return binary(left, comparison, right);
  }
  if (isWide(operand)) return wideOperator(emitter, node);
  if (operand === "Byte" || operand === "Int" || operand === "Nat") return integerOperator(emitter, node);
  const args = node.args.map((arg) => emitter.expression(arg));
  if (operand === "Str") {
    if (args.length > LONGEST_SUM)
      return call(member({ type: "ArrayExpression", elements: args }, "join"), [literal("")]);
    return args.reduce((left, right) => binary(left, "+", right));
  }
  if (operand === "Bool") {
    if (operator === "!") return unary("!", args[0]);
    // The right side has no effects, so skipping it changes nothing.
    return operator === "^"
      ? binary(args[0], "!==", args[1])
      : logical(args[0], operator === "&" ? "&&" : "||", args[1]);
  }
  if (operator === "negate") return unary("-", args[0]);
  const exact = binary(args[0], operator as es.BinaryOperator, args[1]);
  return operand === "Float" ? global("Math", "fround", exact) : exact;
}

export function emitConversion(emitter: Emitter, { from, to, args: [arg] }: Node<"convert">): es.Expression {
  if (from === to) return emitter.expression(arg);
  const real = from === "Float" || from === "Double";
  if (to === "Float" || to === "Double") {
    if (to === "Float" && isWide(from)) return emitter.support("floatFromWide", emitter.expression(arg));
    if (isWide(from)) return emitter.support(`doubleFrom${from}`, emitter.expression(arg));
    const number = from === "Nat" ? unsigned(emitter, arg) : emitter.expression(arg);
    return to === "Float" ? global("Math", "fround", number) : number;
  }
  if (isWide(to)) {
    if (isWide(from)) return wrapWide(to, emitter.expression(arg));
    if (real) return emitter.support(to === "Long" ? "longFromDouble" : "wordFromDouble", emitter.expression(arg));
    const long = emitter.support("longFromInteger", from === "Nat" ? unsigned(emitter, arg) : emitter.expression(arg));
    return to === "Word" ? wrapWide(to, long) : long;
  }
  let bits = emitter.expression(arg);
  if (isWide(from)) bits = emitter.support("intFromWide", bits);
  else if (real) bits = to === "Int" ? emitter.support("intFromDouble", bits) : signed(bits);
  return to === "Byte" ? binary(lowBits(bits), "&", literal(255)) : bits;
}
