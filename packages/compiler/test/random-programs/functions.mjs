// Each maker writes a function and gives its description, which later functions use to call it.
import { expression } from "./expressions.mjs";
import { code, commas, lineSlot } from "./fragment.mjs";
import { Nat } from "./numbers.mjs";
import { Scope } from "./scope.mjs";
import { printable, printVariable, statements } from "./statements.mjs";
import { isRecord, reaches } from "./types.mjs";

const functionSteps = 400;

function signature(program, traits) {
  const { random, types } = program;
  // An argument that may come from inside the receiver, or from another argument, can change under the callee.
  const holder = traits.owner ?? random.pick(types.filter((type) => type.depth));
  const parts = types.filter((type) => reaches(holder, type));
  const related = [
    ...(traits.owner ? [] : [holder]),
    random.pick(parts.filter((type) => type.kind === "value")) ?? random.pick(parts),
  ];
  const unrelated = random.several(0, 3, () => (random.chance(0.08) ? program.functionType : random.pick(types)));
  const parameters = random.chance(0.4) ? related : unrelated;
  const result = traits.small || traits.recursive || random.chance(0.7) ? random.pick(types) : undefined;
  const bound = !traits.owner && program.globals.length > 0 && random.chance(0.7);
  return { name: program.fresh("f"), parameters, result, bound, steps: 0, ...traits };
}

/** Opens a function's scope, and gives it with the function's parameters and first line. */
function open(program, callee, outer = [], leading = []) {
  const { result, bound } = callee;
  const scope = new Scope(program, { result, bound, returns: true, limit: functionSteps });
  const parameters = callee.parameters.map((type) => scope.variable(type, { fixed: type.kind === "function" }));
  scope.variables = [...(bound ? program.globals : []), ...outer, ...leading, ...parameters];
  scope.room = 2;
  const formals = commas([...leading, ...parameters].map(({ name, type }) => `${type.name} ${name}`));
  return { scope, head: code`${result?.name ?? "void"} ${callee.name}(${formals})${bound ? " on Compiler" : ""}` };
}

function define(program, callee, outer) {
  const { scope, head } = open(program, callee, outer);
  const lastParameter = callee.parameters.length > 0 && printable(scope).at(-1);
  const work = callee.small ? [] : statements(scope, 1, program.random.pick([1, 2, 5]));
  const shown = !callee.small && program.random.pick([false, lastParameter, program.random.pick(printable(scope))]);
  const result = callee.result ? code`${expression(scope, callee.result, 2)};\n` : "";
  callee.steps = Math.max(callee.steps, scope.frame.steps + (shown ? 10 : 0));
  return lineSlot(code`${head} {\n${work}${shown ? lineSlot(printVariable(shown)) : ""}${result}}`);
}

function freeFunction(program) {
  const callee = signature(program, { small: program.random.chance(0.35) });
  program.declarations.push(define(program, callee));
  return callee;
}

function method(program) {
  const { random } = program;
  const owner = random.pick(program.types.filter(isRecord));
  const callee = signature(program, { owner, small: random.chance(0.2) });
  for (const type of [owner, ...owner.subclasses.filter(() => random.chance(0.7))]) {
    const self = { name: "this", type, fixed: type.kind === "class" };
    type.methods.push(define(program, callee, [self, ...type.fields]));
  }
  return callee;
}

/** Its first parameter counts down. The call of itself is a tail call, or is followed by more work. */
function recursiveFunction(program) {
  const { random } = program;
  const callee = signature(program, { recursive: true, levels: 4 });
  const level = { name: "level", type: Nat, fixed: true, index: true };
  const { scope, head } = open(program, callee, [], [level]);
  scope.repeats = callee.levels + 1;
  const stop = code`if (level == 0) { return ${expression(scope, callee.result, 1)}; }\n`;
  const before = statements(scope, 0, 2);
  // A function is passed on as it is: one wrapped at every level would multiply the steps.
  const actual = (type) =>
    type.kind === "function" ? scope.variables.find((v) => v.type === type).name : expression(scope, type, 2);
  const again = code`${callee.name}(${commas(["level - 1", ...callee.parameters.map(actual)])})`;
  let rest = code`${random.pick(["", "return "])}${again};\n`;
  if (random.chance(0.5)) {
    const inner = scope.variable(callee.result);
    scope.variables.push(inner);
    const after = code`${statements(scope, 0, 2)}${expression(scope, callee.result, 2)};\n`;
    rest = code`${callee.result.name} ${inner.name} = ${again};\n${after}`;
  }
  callee.steps = scope.frame.steps;
  program.declarations.push(lineSlot(code`${head} {\n${stop}${before}${rest}}`));
  return callee;
}

export function addFunction(program) {
  const makers = [
    [4, freeFunction],
    [5, method],
    [1.5, recursiveFunction],
  ];
  program.functions.push(program.random.attempt(makers, program));
}
