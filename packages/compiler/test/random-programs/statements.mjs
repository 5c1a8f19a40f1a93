import { changeArray, changeMap, changeQueue, sort } from "./containers.mjs";
import { call, expression, lambda, lambdaCall, mayCall, operatorsOf, rightOperand } from "./expressions.mjs";
import { code, lineSlot } from "./fragment.mjs";
import { arrayLoop, countedLoop, doLoop, rangeLoop } from "./loops.mjs";
import { Bool, Int } from "./numbers.mjs";
import { assignablePlace, place } from "./places.mjs";

const printSteps = 10;

/** Shallow expressions are the commonest, so that a statement's effect is seldom lost to an exception. */
function someExpression(scope, type) {
  return expression(scope, type, scope.random.pick([0, 1, 1, 2, 2, 3]));
}

function declare(scope, type, initial) {
  const variable = scope.variable(type, { fixed: type.kind === "function" });
  scope.variables.push(variable);
  return code`${type.name} ${variable.name} = ${initial};`;
}

export function declaration(scope, type = scope.anyType()) {
  return declare(scope, type, someExpression(scope, type));
}

function lambdaDeclaration(scope) {
  const type = scope.program.functionType;
  if (scope.room <= 0) return undefined;
  const declared = declare(scope, type, lambda(scope, type));
  const uses = scope.random.several(1, 2, () => {
    const made = lambdaCall(scope, type.result, 1);
    return made ? [statements(scope.inner(), 0, 1), lineSlot(code`print(show(${made}));`)] : [];
  });
  return [declared, "\n", uses];
}

function assignment(scope) {
  const type = scope.random.chance(0.05) ? Bool : scope.anyType();
  const target = assignablePlace(scope, type, 1);
  return target && code`${target} = ${someExpression(scope, type)};`;
}

function compoundAssignment(scope) {
  const type = scope.numberType();
  const target = assignablePlace(scope, type, 1);
  if (!target) return undefined;
  if (type.integer && scope.random.chance(0.15)) return code`${target}${scope.random.pick(["++", "--"])};`;
  const operator = scope.random.pick(operatorsOf(type));
  return code`${target} ${operator}= ${rightOperand(scope, type, operator, 2)};`;
}

function swap(scope) {
  const type = scope.anyType();
  const [left, right] = [assignablePlace(scope, type, 0), assignablePlace(scope, type, 0)];
  const { name } = scope.variable(type);
  return left && code`{ ${type.name} ${name} = ${left}; ${left} = ${right}; ${right} = ${name}; }`;
}

/** Copies a value out of a variable, changes either of them, and prints both. */
function snapshot(scope) {
  const root = scope.random.pick(scope.variables.filter(({ type }) => type.depth && scope.types.includes(type)));
  if (!root || scope.room <= 0 || !scope.affords(2 * printSteps)) return undefined;
  scope.spend(2 * printSteps);
  const inner = scope.focusedOn(root);
  const type = scope.random.pick(inner.types.filter(({ kind }) => kind === "value")) ?? root.type;
  const copied = lineSlot(declare(inner, type, place(inner, type, 0)));
  const shown = [inner.variables.at(-1), root].map((variable) => lineSlot(printVariable(variable)));
  const changes = scope.random.several(1, 3, () => lineSlot(scope.random.attempt(changing, inner)));
  return code`{\n${copied}${changes}${shown}}`;
}

function callStatement(scope) {
  const inSight = (type) => !scope.focused || !type?.depth || scope.types.includes(type);
  const fits = (callee) => mayCall(scope, callee) && [callee.owner, ...callee.parameters].every(inSight);
  const callee = scope.random.pick(scope.program.functions.filter(fits));
  if (!callee) return undefined;
  const made = call(scope, callee, 1);
  return callee.result && scope.random.chance(0.7) ? declare(scope, callee.result, made) : code`${made};`;
}

function spawn(scope) {
  const fits = (callee) => !callee.owner && callee.result && mayCall(scope, callee);
  const callee = scope.program.yields && !scope.portable && scope.random.pick(scope.program.functions.filter(fits));
  if (!callee || scope.room <= 0) return undefined;
  const future = scope.program.fresh("future");
  const started = code`var ${future} = spawn ${call(scope, callee, 0)};`;
  return code`{\n${started}\nyield();\n${statements(scope.inner(), 1, 2)}print(show(${future}.result));\n}`;
}

export function printVariable({ name }) {
  return `print("${name} " + show(${name}));`;
}

export function printable(scope) {
  return scope.variables.filter(({ type }) => type.kind !== "function");
}

function print(scope) {
  if (!scope.affords(printSteps)) return undefined;
  scope.spend(printSteps);
  const variable = scope.random.chance(0.6) && scope.random.pick(printable(scope));
  return variable ? printVariable(variable) : code`print(show(${someExpression(scope, scope.anyType())}));`;
}

/** Always under a condition, since code after a jump is not checked. */
export function jump(scope) {
  const { random, frame } = scope;
  const leave = random.attempt([
    [6, () => scope.inLoop && random.pick(["break", "continue"])],
    [3, () => frame.returns && (frame.result ? code`return ${expression(scope, frame.result, 1)}` : "return")],
    [0.5, () => code`throw Failure(${expression(scope, Int, 1)})`],
  ]);
  return code`if (${expression(scope, Bool, 2)}) { ${leave}; }`;
}

export function body(scope) {
  return code`{\n${statements(scope, 1, 3)}}`;
}

function branch(scope) {
  const otherwise = scope.random.chance(0.4) ? code` else ${body(scope.inner())}` : "";
  return code`if (${expression(scope, Bool, 2)}) ${body(scope.inner())}${otherwise}`;
}

function weakCast(scope) {
  const type = scope.typeWhere(({ kind, subclasses }) => kind === "maybe" || subclasses?.length > 0);
  const tested = type && place(scope, type, 1);
  if (!tested) return undefined;
  const narrowed = scope.variable(type.element ?? scope.random.pick(type.subclasses), { fixed: !type.element });
  const test = code`${narrowed.name} = ${tested}${type.element ? "" : ` as ${narrowed.type.name}`}`;
  return code`if (${test}) {\n${statements(scope.inner({}, [narrowed]), 1, 3)}${lineSlot(printVariable(narrowed))}}`;
}

export function catchAll(scope, work, handling = []) {
  // The library's messages are not Storm's to the letter.
  const report = scope.portable ? 'print("caught");' : "print(error.message);";
  return code`try {\n${work}} catch (Exception error) {\n${lineSlot(report)}${handling}}`;
}

function tryCatch(scope) {
  const work = statements(scope.inner(), 1, 4);
  if (scope.random.chance(0.7)) return catchAll(scope, work, statements(scope.inner(), 0, 1));
  return code`try {\n${work}} catch (${scope.random.pick(["Failure", "ArrayError"])}) ${body(scope.inner())}`;
}

const changing = [
  [8, assignment],
  [9, compoundAssignment],
  [2, swap],
  [12, callStatement],
  [4, changeArray],
  [2, changeMap],
  [3, changeQueue],
  [1, sort],
  [0.2, declaration],
];
const simple = [
  ...changing,
  [5, declaration],
  [7, print],
  [1.5, jump],
  [1, lambdaDeclaration],
  [1, spawn],
  [2, (scope) => scope.program.yields && "yield();"],
];
const nesting = [
  ...simple,
  [10, snapshot],
  [4, branch],
  [4, weakCast],
  [2.5, tryCatch],
  [4, countedLoop],
  [5, arrayLoop],
  [3, rangeLoop],
  [2, doLoop],
];

/** Declarations among them are added to the scope. */
export function statements(scope, least, most) {
  return scope.random.several(least, most, () => {
    scope.spend(1);
    return lineSlot(scope.random.attempt(scope.room > 0 ? nesting : simple, scope));
  });
}
