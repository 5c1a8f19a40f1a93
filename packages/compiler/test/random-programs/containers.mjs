// Statements that change containers.
import { expression } from "./expressions.mjs";
import { code } from "./fragment.mjs";
import { index, key, place } from "./places.mjs";
import { isOrdered } from "./types.mjs";

/** Only containers below this size grow, so a loop that adds to its own array still ends. */
export const largestCount = 8;

/** Makes a statement maker from one that is given a container's place and a maker of elements. */
function changing(kind, change) {
  return (scope) => {
    const type = scope.typeWhere((candidate) => candidate.kind === kind);
    // The place is written more than once, so its indexes have no effects.
    const target = type && place(scope, type, 0);
    return target && change(scope, target, () => expression(scope, type.element, 2), type);
  };
}

export const changeArray = changing("array", (scope, array, element, type) => {
  const grow = (how) => code`if (${array}.count < ${largestCount}) { ${array}${how}; }`;
  return scope.random.attempt([
    [4, () => grow(code`.push(${element()})`)],
    [2, () => grow(code` << ${element()}`)],
    // Storm reads an element of the same array after it has moved the others.
    [1, () => !scope.portable && grow(code`.insert(${index(scope, 1)}, ${element()})`)],
    // Enough to outgrow the storage. Storm's sort is not stable at this length.
    [0.5, () => !scope.portable && grow(code`.append(${type.name}(17n, ${element()}))`)],
    [2, () => code`if (${array}.count > ${scope.random.between(0, 3)}) { ${array}.pop(); }`],
    [1, () => code`${array}.remove(${index(scope, 1)});`],
    [1, () => code`${array}.reverse();`],
    [0.5, () => code`${array}.reserve(${scope.random.between(0, 40)});`],
    [0.2, () => code`${array}.clear();`],
  ]);
});

export const changeMap = changing("map", (scope, map, element) =>
  scope.random.attempt([
    [5, () => code`${map}.put(${key(scope, 1)}, ${element()});`],
    [1, () => code`${map}.remove(${key(scope, 1)});`],
    [0.2, () => code`${map}.clear();`],
  ]),
);

export const changeQueue = changing("queue", (scope, queue, element) => {
  if (scope.random.chance(0.3)) return code`if (${queue}.any) { ${queue}.pop(); }`;
  return code`if (${queue}.count < ${largestCount}) { ${queue}.push(${element()}); }`;
});

export const sort = changing("array", (scope, array, _element, { element }) => {
  if (!isOrdered(element)) return undefined;
  scope.spend(largestCount);
  if (scope.random.chance(0.5)) return code`${array}.sort();`;
  return code`${array}.sort((${element.name} a, ${element.name} b) => b < a);`;
});
