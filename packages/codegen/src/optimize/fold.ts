import type { typed } from "@stormc/checker";
import type { Expr, Node, Operand, Operator } from "../ir/ir.ts";
import { blank, constant, FALSE, isWide, not, operandOf, operate, TRUE } from "../ir/nodes.ts";

const BITS: Partial<Record<Operand, number>> = { Byte: 8, Int: 32, Nat: 32, Char: 32, Long: 64, Word: 64 };

/** The externs that are the default constructors of the primitives. */
const ZERO = /^(0n?|false|"")$/;

function integer(value: bigint, operand: Operand, bits: number): Expr {
  const wrapped =
    operand === "Int" || operand === "Long" || operand === "Char"
      ? BigInt.asIntN(bits, value)
      : BigInt.asUintN(bits, value);
  return constant(isWide(operand) ? wrapped : Number(wrapped), operand);
}

function real(value: number, operand: Operand): Expr {
  return constant(operand === "Float" ? Math.fround(value) : value, operand);
}

function compare(
  operator: Operator,
  a: NonNullable<typed.Constant>,
  b: NonNullable<typed.Constant>,
): boolean | undefined {
  const results: Partial<Record<Operator, boolean>> = {
    "==": a === b,
    "!=": a !== b,
    "<": a < b,
    "<=": a <= b,
    ">": a > b,
    ">=": a >= b,
  };
  return results[operator];
}

function integerResult(operator: Operator, a: bigint, b: bigint, shiftMask: bigint): bigint | undefined {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return b === 0n ? undefined : a / b;
    case "%":
      return b === 0n ? undefined : a % b;
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
    case "<<":
      return a << (b & shiftMask);
    case ">>":
      return a >> (b & shiftMask);
    case "negate":
      return -a;
    case "~":
      return ~a;
    default:
      return undefined;
  }
}

function foldConstants({ operator, operand }: Node<"operator">, [a, b]: readonly typed.Constant[]): Expr | undefined {
  // Null stands in for a value that a jump has cut off, as well as for itself.
  if (a === null || b === null)
    return operand === "reference" ? constant((a === b) === (operator === "=="), "Bool") : undefined;
  const compared = b === undefined ? undefined : compare(operator, a, b);
  if (compared !== undefined) return compared ? TRUE : FALSE;
  const bits = BITS[operand];
  if (bits) {
    const result = integerResult(operator, BigInt(a), BigInt(b ?? 0), bits === 64 ? 63n : 31n);
    return result === undefined ? undefined : integer(result, operand, bits);
  }
  if (typeof a !== "number") return undefined;
  const other = Number(b);
  const results: Partial<Record<Operator, number>> = {
    "+": a + other,
    "-": a - other,
    "*": a * other,
    "/": a / other,
    negate: -a,
  };
  const result = results[operator];
  return result === undefined ? undefined : real(result, operand);
}

function foldLogic(node: Node<"operator">): Expr {
  const { operator, args } = node;
  if (operator === "!") return args[0].kind === "constant" || args[0].kind === "operator" ? not(args[0]) : node;
  const at = args.findIndex((arg) => arg.kind === "constant");
  const known = args[at];
  if (known?.kind !== "constant" || (operator !== "&" && operator !== "|")) return node;
  return known.value === (operator === "&") ? args[1 - at] : known;
}

/** Joins neighbouring pieces of text, and drops empty ones. */
function foldText(node: Node<"operator">): Expr {
  const args: Expr[] = [];
  for (const arg of node.args) {
    const last = args.at(-1);
    if (arg.kind !== "constant" || typeof arg.value !== "string") args.push(arg);
    else if (last?.kind === "constant" && `${last.value}${arg.value}`.length < 200)
      args[args.length - 1] = constant(`${last.value}${arg.value}`, "Str");
    else if (arg.value !== "") args.push(arg);
  }
  if (args.length === node.args.length) return node;
  return args.length > 1 ? { ...node, args } : (args[0] ?? constant("", "Str"));
}

/** V8 really divides a bigint, even by a constant power of two. */
function byPowerOfTwo({ operator, operand, args: [value] }: Node<"operator">, divisor: bigint): Expr | undefined {
  if (divisor < 2n || (divisor & (divisor - 1n)) !== 0n) return undefined;
  const bits = constant(divisor.toString(2).length - 1, "Byte");
  const mask = constant(divisor - 1n, operand);
  if (operand === "Word")
    return operator === "/" ? operate(">>", operand, value, bits) : operate("&", operand, value, mask);
  if (value.kind !== "local") return undefined;
  // Division rounds toward zero, so a negative number is first moved up by all but one of the divisor.
  const bias = operate("&", operand, operate(">>", operand, value, constant(63, "Byte")), mask);
  const moved = operate("+", operand, value, bias);
  return operator === "/"
    ? operate(">>", operand, moved, bits)
    : operate("-", operand, operate("&", operand, moved, mask), bias);
}

function foldOperator(node: Node<"operator">): Expr {
  const { operator, operand, args } = node;
  if (operand === "Str" && operator === "+") return foldText(node);
  if (args.every((arg) => arg.kind === "constant")) {
    const folded = foldConstants(
      node,
      args.map((arg) => arg.value),
    );
    if (folded) return folded;
  }
  if (operand === "Bool") return foldLogic(node);
  const right = args[1];
  if (right?.kind !== "constant" || !BITS[operand]) return node;
  if (typeof right.value === "bigint" && (operator === "/" || operator === "%"))
    return byPowerOfTwo(node, right.value) ?? node;
  const neutral =
    operator === "*" || operator === "/" ? 1 : ["+", "-", "|", "^", "<<", ">>"].includes(operator) ? 0 : undefined;
  return Number(right.value) === neutral ? args[0] : node;
}

function foldConversion(node: Node<"convert">): Expr {
  const { from, to } = node;
  const [arg] = node.args;
  if (from === to) return arg;
  if (arg.kind !== "constant" || arg.value === null) return node;
  const bits = BITS[to];
  if (bits) return BITS[from] ? integer(BigInt(arg.value), to, bits) : node;
  return isWide(from) && to === "Float" ? node : real(Number(arg.value), to);
}

/** Works out a node whose arguments have been folded, exactly as the program would. */
export function fold(expr: Expr): Expr {
  switch (expr.kind) {
    case "operator":
      return foldOperator(expr);
    case "convert":
      return foldConversion(expr);
    case "extern": {
      const { code, effect, types } = expr.extern;
      return effect === "pure" && types.length === 1 && ZERO.test(code) && operandOf(types[0]) !== "reference"
        ? blank(types[0])
        : expr;
    }
    default:
      return expr;
  }
}
