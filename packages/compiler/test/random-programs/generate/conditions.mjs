import { test, Variable, walk } from "../model/nodes.mjs";
import { Bool, holdsGuard, isScalar, maybeOf, Variant } from "../model/types.mjs";
import { expression } from "./expressions.mjs";

/** The weak casts that the program's types allow, as pairs of a type and what it narrows to. */
function castsIn({ types, guardTypes }) {
  const classes = types.filter(({ kind }) => kind === "class");
  const contents = types.filter((type) => isScalar(type) || (/^(class|value)$/.test(type.kind) && !holdsGuard(type)));
  return [...types, ...guardTypes].flatMap((from) => {
    if (from === Variant) return contents.map((to) => [from, to]);
    const content = from.kind === "maybe" ? from.item : from;
    const below = classes.filter((to) => to !== content && to.inherits(content));
    return [...(from.kind === "maybe" ? [content] : []), ...below].map((to) => [from, to]);
  });
}

function declares(node) {
  let found = false;
  walk(node, ({ kind }) => {
    found ||= kind === "declare";
  });
  return found;
}

/** Gives the `condition`, and the `inner` scope in which it holds. */
export function weakCast(scope, depth, wanted) {
  const { random } = scope;
  const [from, to] = random.pick(castsIn(scope.program).filter(([, type]) => !wanted || type === wanted)) ?? [];
  if (!from) return undefined;
  const value = expression(scope, from, depth);
  // In an initializer, Storm loses what a block gives from one of its own variables.
  if (scope.program.portable && declares(value)) return undefined;
  const keepsName =
    value.kind === "variable" && value.variable.name !== "this" && !scope.inLambda && random.chance(0.5);
  const variable = keepsName ? new Variable({ name: value.variable.name, type: to }) : scope.variable(to);
  const condition = { value, variable, target: from === maybeOf(to) ? undefined : to };
  return { condition, inner: scope.inner().add(variable) };
}

export function anyCondition(scope, depth) {
  const cast = scope.random.chance(0.3) && weakCast(scope, depth);
  return cast || { condition: test(expression(scope, Bool, Math.max(depth, 1))), inner: scope.inner() };
}
