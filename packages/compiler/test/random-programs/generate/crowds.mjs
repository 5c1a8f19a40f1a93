// Containers that grow past the sizes at which the library changes its ways.
import { binary, block, branch, compare, convert, declare, library, literal, read, test } from "../model/nodes.mjs";
import { arrayOf, Bool, Byte, holdsGuard, Int, Long, mapOf, Nat, Void, Word } from "../model/types.mjs";
import { bump, numbersIn } from "./checksums.mjs";
import { expression } from "./expressions.mjs";
import { mixIn, repeated } from "./kernels.mjs";

/** `steps` is given the number of the turn. */
function turns(scope, count, steps) {
  const loop = repeated(scope, count, []);
  loop.body = block(steps(() => read(loop.start.variable)).filter(Boolean));
  return loop;
}

function empty(scope, type) {
  scope.program.addTypes(scope.program.types, [...type.parts, type]);
  const variable = scope.variable(type);
  return [() => read(variable), declare(variable, { kind: "blank", type })];
}

/** A small table has no index. */
export function crowdedTable(scope) {
  const { random } = scope;
  const keyType = random.pick([Byte, Int, Nat, Long, Word]);
  const [table, start] = empty(scope, mapOf(keyType, Int));
  const int = (value) => literal(Int, BigInt(value));
  const key = (turn, stride) => convert(binary("%", binary("*", turn(), int(stride)), int(17)), keyType);
  const fill = turns(scope, random.between(6, 24), (turn) => [
    library("put", Bool, table(), key(turn, 5), turn()),
    branch(
      test(compare("==", binary("%", turn(), int(random.between(2, 5))), int(0))),
      block([library("remove", Bool, table(), key(turn, 3))]),
    ),
  ]);
  const look = turns(scope, 17, (turn) => [
    branch(
      test(library("has", Bool, table(), key(turn, 1))),
      block([mixIn(scope, [turn, () => library("get", Int, table(), key(turn, 1))])]),
    ),
  ]);
  return block([start, fill, look]);
}

/** `insert` and `remove` move many items as a block. */
export function longArray(scope) {
  const { program, random } = scope;
  const item = random.pick(program.types.filter((type) => numbersIn(() => ({ type })).length > 0));
  if (holdsGuard(item) || (item.fields && !item.isFinished)) return undefined;
  const [array, start] = empty(scope, arrayOf(item));
  const at = (index) => () => library("[]", item, array(), index());
  const [first, near] = [0, random.between(0, 5)].map((index) => () => literal(Nat, BigInt(index)));
  const fill = turns(scope, 42, () => [
    library("insert", Void, array(), first(), expression(scope, item, 0)),
    bump(scope, at(first), "directly"),
  ]);
  const drain = turns(scope, 4, () => [library("remove", Void, array(), near())]);
  const look = turns(scope, 38, (turn) => [mixIn(scope, [at(() => convert(turn(), Nat))])]);
  return block([start, fill, drain, look]);
}
