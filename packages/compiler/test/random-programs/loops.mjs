import { largestCount } from "./containers.mjs";
import { expression } from "./expressions.mjs";
import { code, lineSlot } from "./fragment.mjs";
import { Bool, Byte, Int, Long, Nat, Word } from "./numbers.mjs";
import { assignablePlace, place, receiver } from "./places.mjs";
import { body, statements } from "./statements.mjs";

export function countedLoop(scope) {
  const { random } = scope;
  const type = random.pick([Nat, Nat, Nat, Int, Long, Word, Byte]);
  const rounds = random.between(0, 5);
  // Some counters cross the edge of a half, or end at their type's maximum.
  const edges = [type.max, 2n ** 31n + 1n, 2n ** 32n + 1n].filter((edge) => edge <= type.max && edge <= Long.max);
  const high = random.chance(0.25) ? random.pick(edges) : BigInt(rounds);
  const counter = scope.variable(type, { fixed: true, index: type === Nat && high < largestCount });
  const { name } = counter;
  const [from, to] = [high - BigInt(rounds), high].map((limit) => `${limit}${type.suffix}`);
  const head = random.pick([
    `${from}; ${name} < ${to}; ${name}++`,
    `${from}; ${name} != ${to}; ${name} += 1`,
    `${to}; ${name} > ${from}; ${name}--`,
  ]);
  return code`for (${type.name} ${name} = ${head}) ${body(scope.loop(rounds + 1, [counter]))}`;
}

/** The shapes in which bounds checks look needless, with bodies that may make them needed. */
export function arrayLoop(scope) {
  const { random } = scope;
  const type = scope.typeWhere(({ kind }) => kind === "array");
  const array = place(scope, type, 0);
  if (!array) return undefined;
  const counter = scope.variable(Nat, { fixed: true, index: true });
  const i = counter.name;
  const [head, at] = random.pick([
    [code`0; ${i} < ${array}.count; ${i}++`, i],
    [code`0; ${i} < ${array}.count; ${i}++`, i],
    [code`1; ${i} < ${array}.count; ${i} += 2`, `${i} - 1`],
    [code`0; ${i} + 1 < ${array}.count; ${i}++`, `${i} + 1`],
    [code`0; ${i} <= ${array}.count; ${i}++`, i],
    [code`${array}.count; ${i} > 0; ${i}--`, `${i} - 1`],
  ]);
  const element = { name: code`${array}[${at}]`, type: type.element };
  const inner = scope.loop(largestCount, [counter]);
  const before = statements(inner, 0, 2);
  const target = assignablePlace(inner, type.element, 0);
  const read = target ? lineSlot(code`${target} = ${element.name};`) : "";
  const write = lineSlot(code`${element.name} = ${expression(inner, type.element, 2)};`);
  const access = random.pick([read, write, [read, write]]);
  return code`for (Nat ${i} = ${head}) {\n${before}${access}${statements(inner, 0, 2)}}`;
}

export function rangeLoop(scope) {
  // Storm orders maps in another way.
  const type = scope.typeWhere(({ kind }) => kind === "array" || (kind === "map" && !scope.portable));
  const variables = [scope.variable(type.element)];
  if (scope.random.chance(0.4)) variables.unshift(scope.variable(Nat, { fixed: true, index: true }));
  const names = variables.map(({ name }) => name).join(", ");
  // Storm does not check an iterator into an array that has shrunk, so a portable loop walks a copy.
  const range = scope.portable ? code`${type.name}(${receiver(scope, type, 1)})` : receiver(scope, type, 1);
  return code`for (${names} in ${range}) ${body(scope.loop(largestCount, variables))}`;
}

/** The counter is tested first in the body, because `continue` in a `do` loop skips the condition. */
export function doLoop(scope) {
  const rounds = scope.random.between(1, 4);
  const counter = scope.variable(Nat, { fixed: true, index: true });
  const inner = () => scope.loop(rounds, [counter]);
  const work = code`{\nif (++${counter.name} > ${rounds}) { break; }\n${statements(inner(), 1, 3)}}`;
  const condition = () => expression(scope.inner({ repeats: scope.repeats * rounds, inLoop: false }), Bool, 2);
  const loop = scope.random.pick([
    () => code`do ${work}`,
    () => code`do ${work} while (${condition()});`,
    () => code`do ${work} while (${condition()}) ${body(inner())}`,
    () => code`while (${condition()}) ${work}`,
  ])();
  return code`{\nNat ${counter.name} = 0;\n${loop}\n}`;
}
