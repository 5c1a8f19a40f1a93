import { binary, block, call, compare, convert, library, literal, read } from "../model/nodes.mjs";
import { arrayOf, Byte, Nat, Void } from "../model/types.mjs";
import { expression } from "./expressions.mjs";
import { callOfHelper } from "./interference.mjs";
import { anyLiteral, smallLiteral } from "./literals.mjs";
import { COMPARISONS, operatorsOf, rightOperand } from "./operations.mjs";
import { LOUD, PURE } from "./scope.mjs";
import { caught, delay, show } from "./statements.mjs";

/** Prints many operations on numbers of one type, which the compiler knows in part, or not at all. */
function arithmeticOn(caller, type) {
  const { program, random } = caller;
  const other = random.pick(program.numberTypes);
  program.addTypes(program.types, [type, other]);
  const args = () => [type, type].map((each) => anyLiteral(caller, each, 0.5));
  const first = callOfHelper(caller, Void, args(), LOUD, (outer, params) => {
    const scope = outer.inner({ palette: [type, other], isCallFree: true, effects: PURE, result: undefined });
    const stored = () =>
      library(
        "[]",
        type,
        { kind: "array", type: arrayOf(type), items: params.map(read) },
        smallLiteral(scope, Nat, 0, 1),
      );
    const operand = () =>
      random.attempt([
        [6, () => read(random.pick(params))],
        [type.kind === "real" ? 6 : 3, () => anyLiteral(scope, type, 0.5)],
        [0.7, stored],
      ]);
    const count = () =>
      binary("&", convert(read(random.pick(params)), Byte), literal(Byte, random.pick([1n, 32n, 255n])));
    const operation = () => {
      const operator = random.pick(operatorsOf(type));
      const right = /^[-+*&|^]$/.test(operator) ? operand() : rightOperand(scope, operator, type, 0);
      const shiftsByVariable = /<<|>>/.test(operator) && random.chance(0.5);
      return binary(operator, random.chance(0.25) ? operation() : operand(), shiftsByVariable ? count() : right);
    };
    const converts = type.kind === "integer" || other.kind === "real" || other.signed;
    const term = () =>
      random.attempt([
        [5, operation],
        [0.5, stored],
        [3, () => compare(random.pick(COMPARISONS), random.chance(0.3) ? operation() : operand(), operand())],
        [2, () => converts && convert(random.chance(0.5) ? operation() : operand(), other)],
        [2, () => expression(scope, type, 2)],
      ]);
    const line = () => show(outer, ...random.several(4, 4, term));
    return [[line(), line(), line(), delay(scope)], undefined];
  });
  return [first, ...random.several(5, 5, () => call(first.routine, args()))].map((each) => caught(caller, [each]));
}

export function arithmeticCalls(caller) {
  const { program, random } = caller;
  const types = random.shuffled([...program.numberTypes, Nat]).slice(0, 3);
  return block(types.flatMap((type) => arithmeticOn(caller, type)));
}
