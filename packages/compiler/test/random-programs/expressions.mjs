// Every maker gives an operand that needs no parentheses, or nothing if it does not apply. Storm reads some operands
// late, so an expression in a portable program changes nothing.
import { code, commas, expressionSlot } from "./fragment.mjs";
import { Bool, Byte, Nat, numberLiteral, stormConvertsWell, widensFrom } from "./numbers.mjs";
import { assignablePlace, key, partOfTemporary, place, receiver } from "./places.mjs";
import { jump, statements } from "./statements.mjs";

/** The steps that a lambda may take, and that a call of one is charged. */
export const lambdaSteps = 60;

function construct(scope, type, depth) {
  const { random } = scope;
  const part = (partType) => expression(scope, partType, depth);
  switch (type.kind) {
    case "number":
      return numberLiteral(random, type);
    case "bool":
      return random.pick(["true", "false"]);
    case "value":
    case "class": {
      const made = random.pick([type, ...type.subclasses]);
      return code`${made.name}(${commas(made.fields.map((field) => part(field.type)))})`;
    }
    case "array":
      if (type.depth > 2 || type.element.element || random.chance(0.3)) {
        return code`${type.name}(${random.between(3, 5)}n, ${part(type.element)})`;
      }
      return code`(${type.element.name}:[${commas(random.several(3, 5, () => part(type.element)))}])`;
    case "maybe":
      return random.chance(0.2) ? type.simplest : code`${type.name}(${part(type.element)})`;
    case "function":
      return lambda(scope, type);
    default:
      return code`${type.filler}(${part(type.element)}, ${part(type.element)})`;
  }
}

export function lambda(scope, type) {
  const parameters = type.parameters.map((parameter) => scope.variable(parameter));
  const frame = { steps: 1, limit: lambdaSteps, bound: scope.frame.bound, inLambda: true };
  const body = scope.inner({ frame, repeats: 1, inLoop: false, room: Math.min(scope.room - 1, 1) }, parameters);
  const head = commas(parameters.map(({ name, type }) => `${type.name} ${name}`));
  const work = scope.room > 0 && !scope.portable ? statements(body, 0, 2) : [];
  // A call in the result may take another lambda, and so on without end.
  const depth = body.room > -4 ? 2 : 0;
  return code`(${head}) => {\n${work}${expression(body, type.result, depth)};\n}`;
}

export function operatorsOf(type) {
  if (!type.integer) return ["+", "-", "*", "/"];
  const arithmetic = ["+", "+", "-", "-", "*", "*", "/", "%"];
  return type.signed ? arithmetic : [...arithmetic, "&", "|", "^", "<<", ">>", ">>"];
}

export function rightOperand(scope, type, operator, depth) {
  const { random, portable } = scope;
  if (operator === "<<" || operator === ">>") {
    const count = random.pick([0, 1, 5, 7, 8, 13, 31, 32, 33, 47, 63, 64, 65]);
    return random.chance(0.7) ? `${count}b` : expression(scope, Byte, depth);
  }
  if (type.integer && (operator === "/" || operator === "%")) {
    // Storm survives only one division by zero.
    if (!portable && random.chance(0.3)) return expression(scope, type, depth);
    if (!type.signed && random.chance(0.5)) return code`(${expression(scope, type, depth)} | ${type.simplest})`;
    const divisor = numberLiteral(random, type);
    return /^(0.|\(-1.\))$/.test(divisor) ? `7${type.suffix}` : divisor;
  }
  const narrower = random.chance(0.1) && random.pick(widensFrom.get(type) ?? []);
  return expression(scope, narrower && (!portable || stormConvertsWell(narrower, type)) ? narrower : type, depth);
}

function arithmetic(scope, type, depth) {
  const operator = scope.random.pick(operatorsOf(type));
  return code`(${expression(scope, type, depth)} ${operator} ${rightOperand(scope, type, operator, depth)})`;
}

function conversion(scope, type, depth) {
  const from = scope.numberType();
  if (from === type || (type === Byte && !from.integer)) return undefined;
  if (scope.portable && !stormConvertsWell(from, type)) return undefined;
  return code`(${expression(scope, from, depth)}).${type.name.toLowerCase()}`;
}

function numberFunction(scope, type, depth) {
  const operand = () => expression(scope, type, depth);
  // Storm differs on NaN and on negated zero.
  if (scope.portable && !type.integer) return undefined;
  if (scope.random.chance(0.4)) return code`${scope.random.pick(["min", "max"])}(${operand()}, ${operand()})`;
  if (!type.signed) return code`(~${operand()})`;
  return scope.random.chance(0.7) ? code`(-(${operand()}))` : code`(${operand()}).abs`;
}

function update(scope, type, depth) {
  const { random } = scope;
  const target = !scope.portable && assignablePlace(scope, type, depth);
  if (!target) return undefined;
  if (type.kind !== "number" || random.chance(0.3)) return code`(${target} = ${expression(scope, type, depth)})`;
  if (!type.integer || random.chance(0.4)) return code`(${target} += ${expression(scope, type, depth)})`;
  const step = random.pick(["++", "--"]);
  return random.chance(0.5) ? code`(${target}${step})` : code`(${step}${target})`;
}

function count(scope, type, depth) {
  const counted = type === Nat && scope.typeWhere(({ kind }) => ["array", "map", "queue"].includes(kind));
  return counted && code`${receiver(scope, counted, depth)}.count`;
}

function comparison(scope, _type, depth) {
  const type = scope.numberType();
  if (scope.portable && !type.integer) return undefined;
  const operator = scope.random.pick(["<", "<=", ">", ">=", "==", "!="]);
  return code`((${expression(scope, type, depth)}) ${operator} (${expression(scope, type, depth)}))`;
}

function logic(scope, type, depth) {
  const operand = () => expression(scope, type, depth);
  if (scope.random.chance(0.25)) return code`(!${operand()})`;
  return code`(${operand()} ${scope.random.pick(["&", "|"])} ${operand()})`;
}

function identity(scope, _type, depth) {
  const type = scope.typeWhere(({ kind }) => kind === "class" || kind === "array");
  const left = type && place(scope, type, depth);
  return left && code`(${left} is ${expression(scope, type, depth)})`;
}

function lookUp(scope, type, depth) {
  const holder = scope.typeWhere(({ kind, element }) => element === type && kind !== "array");
  if (!holder) return undefined;
  const from = receiver(scope, holder, depth);
  if (holder.kind === "queue") return code`${from}.top`;
  const fallback = expression(scope, type, depth);
  if (holder.kind === "map") return code`${from}.get(${key(scope, depth)}, ${fallback})`;
  const { name } = scope.variable(type);
  return code`({ if (${name} = ${from}) { ${name}; } else { ${fallback}; } })`;
}

function copy(scope, type, depth) {
  const original = type.depth && place(scope, type, depth);
  return original && type.kind !== "maybe" && code`${scope.random.pick(["clone", type.name])}(${original})`;
}

function choice(scope, type, depth) {
  const branch = () => expression(scope, type, depth);
  return code`(if (${expression(scope, Bool, depth)}) { ${branch()}; } else { ${branch()}; })`;
}

function block(scope, type, depth) {
  if (scope.portable || scope.room <= 0) return undefined;
  const inner = scope.inner();
  const work = scope.random.chance(0.4) ? [jump(inner), "\n"] : statements(inner, 1, 2);
  return code`({\n${work}${expression(inner, type, depth)};\n})`;
}

function guarded(scope, type, depth) {
  const branch = () => expression(scope, type, depth);
  return !scope.portable && code`({ try { ${branch()}; } catch (Exception) { ${branch()}; } })`;
}

export function mayCall(scope, callee) {
  return scope.affords(callee.steps) && (scope.frame.bound || !callee.bound);
}

export function call(scope, callee, depth) {
  scope.spend(callee.steps);
  const target = callee.owner ? [receiver(scope, callee.owner, depth), "."] : "";
  const actuals = callee.parameters.map((type) => expression(scope, type, depth));
  const levels = callee.recursive ? [`${scope.random.between(0, callee.levels)}n`] : [];
  return code`${target}${callee.name}(${commas([...levels, ...actuals])})`;
}

function functionCall(scope, type, depth) {
  const fits = (callee) => callee.result === type && mayCall(scope, callee) && (callee.small || !scope.portable);
  const callee = scope.random.pick(scope.program.functions.filter(fits));
  return callee && call(scope, callee, depth);
}

export function lambdaCall(scope, type, depth) {
  const callee = scope.random.pick(scope.variables.filter((variable) => variable.type.result === type));
  if (!callee || !scope.affords(lambdaSteps)) return undefined;
  scope.spend(lambdaSteps);
  const actuals = callee.type.parameters.map((parameter) => expression(scope, parameter, depth));
  return code`${callee.name}.call(${commas(actuals)})`;
}

const leaves = [
  [3, place],
  [1, construct],
];
const anyType = [
  [8, place],
  [2, construct],
  [7, functionCall],
  [4, lambdaCall],
  [1.5, update],
  [1.5, lookUp],
  [1, block],
  [1, choice],
  [0.7, partOfTemporary],
  [0.5, copy],
  [0.3, guarded],
];
const makers = {
  number: [...anyType, [14, arithmetic], [4, conversion], [1.5, numberFunction], [1, count]],
  bool: [...anyType, [30, comparison], [6, logic], [1, identity]],
  function: leaves,
};

export function expression(scope, type, depth) {
  const choices = depth <= 0 ? leaves : (makers[type.kind] ?? anyType);
  const content = scope.random.attempt(choices, scope, type, depth - 1);
  return type.kind === "function" ? content : expressionSlot(type, content);
}
