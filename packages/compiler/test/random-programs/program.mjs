import { expression } from "./expressions.mjs";
import { code, lineSlot } from "./fragment.mjs";
import { addFunction } from "./functions.mjs";
import { Int } from "./numbers.mjs";
import { Random } from "./random.mjs";
import { Scope } from "./scope.mjs";
import { catchAll, declaration, printable, printVariable, statements } from "./statements.mjs";
import { chooseTypes, declareTypes } from "./types.mjs";

const mainSteps = 20_000;

const failureClass = `class Failure extends Exception {
Int code;
init(Int code) { init { code = code; } }
void message(StrBuf to) : override { to << "failure " << code; }
}`;

function chooseFunctionType({ random, types }) {
  const [result, ...parameters] = random.several(2, 3, () => random.pick(types));
  const name = `Fn<${[result, ...parameters].map((type) => type.name).join(", ")}>`;
  return { kind: "function", name, result, parameters };
}

/** Made from literals alone, so it cannot throw. */
function initialValue(program, type) {
  return expression(new Scope(program, { limit: 0 }), type, 0);
}

function addGlobal(program) {
  const global = { name: program.fresh("g"), type: program.random.pick(program.types) };
  const initial = initialValue(program, global.type);
  program.declarations.push(lineSlot(code`${global.type.name} ${global.name} on Compiler = ${initial};`));
  program.globals.push(global);
}

/** Declares a variable of each type, then changes and prints them in rounds. The last lets exceptions out. */
function main(program) {
  const { random } = program;
  const bound = program.globals.length > 0;
  const scope = new Scope(program, { bound, limit: mainSteps });
  scope.variables = [...program.globals];
  const locals = [...program.types, ...random.several(1, 4, () => random.pick(program.types))].map((type) => {
    const variable = scope.variable(type);
    scope.variables.push(variable);
    return lineSlot(code`${type.name} ${variable.name} = ${initialValue(program, type)};`);
  });
  // Printing a variable makes it escape, so some are left for the optimiser to take apart.
  const printed = printable(scope).filter(() => random.chance(0.8));
  const printState = (share) => printed.filter(() => random.chance(share)).map((v) => lineSlot(printVariable(v)));
  // A `try` limits what the optimiser may do in its function, so some programs go without these.
  const guard = random.chance(0.75) ? (work) => catchAll(scope, work) : (work) => code`{\n${work}}`;
  const round = () => [lineSlot(guard(statements(scope.inner({ room: 3 }), 1, 3))), printState(0.3)];
  const rounds = [random.several(3, 7, round), printState(1)];
  const last = [lineSlot(declaration(scope)), statements(scope, 1, 4), printState(1)];
  const exitCode = code`(${expression(scope, Int, 1)}).byte.int;`;
  return code`Int main()${bound ? " on Compiler" : ""} {\n${locals}${rounds}${last}${exitCode}\n}\n`;
}

/**
 * A well-typed program that ends, as a tree of fragments. A `portable` one stays clear of Storm's known faults and of
 * what Storm leaves undefined, so that its output can be compared with Storm's too.
 */
export function generateProgram(seed, { portable = false } = {}) {
  const random = new Random(seed);
  let names = 0;
  const fresh = (prefix) => `${prefix}${++names}`;
  const types = chooseTypes(random, fresh, portable);
  const yields = random.chance(0.2);
  const program = { random, portable, fresh, types, yields, globals: [], functions: [], declarations: [] };
  program.functionType = chooseFunctionType(program);
  if (random.chance(0.4)) random.several(1, 3, () => addGlobal(program));
  random.several(2, 8, () => addFunction(program));
  const entry = main(program);
  return [lineSlot(failureClass), declareTypes(types), program.declarations, entry];
}
