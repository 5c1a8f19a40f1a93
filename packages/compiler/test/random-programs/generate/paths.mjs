// A path is a way to a place: a variable, and then members and elements. `make` writes it, with indices of its own.
import { binary, fieldOf, library, read, simplest } from "../model/nodes.mjs";
import { hasDefault, hasMembers, isScalar, Nat } from "../model/types.mjs";
import { expression } from "./expressions.mjs";
import { anyLiteral, smallLiteral } from "./literals.mjs";

const LONGEST_PATH = 3;
const MOST_RECENT = 5;
const DEEPEST_KEY = 4;

export function indexInto(scope, path, depth) {
  const { random } = scope;
  const counter = random.pick(scope.variables.filter(({ counts }) => counts));
  const wrapped = (index) => binary("%", index, library("count", Nat, path.make(scope, 0)));
  return random.attempt([
    [6, () => smallLiteral(scope, Nat, 0, 1)],
    [8, () => counter && (random.chance(0.6) ? read(counter) : wrapped(read(counter)))],
    [2, () => depth > 0 && wrapped(expression(scope, Nat, depth - 1))],
    [0.3, () => smallLiteral(scope, Nat, 0, 5)],
  ]);
}

/** There are few keys, so that they come again. */
export function keyFor(scope, type, depth) {
  if (depth > 0 && scope.random.chance(0.25)) return expression(scope, type, depth - 1);
  if (!isScalar(type)) {
    // Such a key may be read out of a map, with keys of its own.
    const keyDepth = (scope.keyDepth ?? 0) + 1;
    const isSimple = scope.random.chance(0.5) || keyDepth > DEEPEST_KEY;
    return isSimple ? simplest(type) : expression(scope.inner({ keyDepth }), type, 0);
  }
  if (scope.random.chance(0.5)) return simplest(type);
  return type.kind === "integer" ? smallLiteral(scope, type, 1, 2) : anyLiteral(scope, type);
}

function* stepsFrom(scope, path) {
  const { type } = path;
  const next = (inner, make, details) => ({ ...path, type: inner, parent: path, make, assignable: true, ...details });
  const reference = (name, argument) => (at, depth) =>
    library(name, type.item, path.make(at, depth), ...(argument ? [argument(at, depth)] : []));
  // Only an actor's own thread has its members as places.
  if (hasMembers(type) && (type.kind !== "actor" || type.thread === scope.thread)) {
    for (const field of type.allFields) {
      const make = (at, depth) => {
        const isOwn = path.root === at.self && !path.parent && !at.variables.some(({ name }) => name === field.name);
        return { ...fieldOf(path.make(at, depth), field), withoutThis: isOwn && at.random.chance(0.7) };
      };
      yield next(field.type, make, { assignable: !field.fixed && (type.kind !== "value" || !path.root.fixed) });
    }
  } else if (type.kind === "array") {
    const indexed = reference("[]", (at, depth) => indexInto(at, path, depth));
    yield next(type.item, (at, depth) =>
      (at.random.chance(0.8) ? indexed : reference(at.random.pick(["first", "last"])))(at, depth),
    );
  } else if (type.kind === "map") {
    const name = (at) => (hasDefault(type.item) && type.item.kind !== "actor" && at.random.chance(0.75) ? "[]" : "get");
    yield next(type.item, (at, depth) => reference(name(at), () => keyFor(at, type.parts[0], depth))(at, depth));
  } else if (type.kind === "queue") yield next(type.item, reference("top"));
}

function pathsIn(scope) {
  const globals = scope.program.globals.filter(({ thread }) => thread === scope.thread);
  const paths = [
    ...scope.variables.map((root) => ({
      root,
      type: root.type,
      assignable: !root.fixed && root.name !== "this",
      make: () => read(root),
    })),
    ...globals.map((root) => ({
      root,
      type: root.type,
      assignable: !root.fixed,
      make: () => ({ kind: "global", type: root.type, global: root }),
    })),
  ];
  for (let level = paths, length = 0; length < LONGEST_PATH && paths.length < 200; length++) {
    level = level.flatMap((path) => [...stepsFrom(scope, path)]);
    paths.push(...level);
  }
  return paths;
}

/** Those of the recent paths that can be written here. */
export function recentPaths(scope) {
  const isVisible = ({ root, thread }) =>
    thread === scope.thread && (scope.variables.includes(root) || scope.program.globals.includes(root));
  return scope.recent.filter(isVisible);
}

/** Notes the path and those that it goes through, since changing any of them bears on it. */
export function remember(scope, path) {
  for (let part = path; part; part = part.parent) scope.recent.push({ ...part, thread: scope.thread });
  scope.recent.splice(0, scope.recent.length - MOST_RECENT);
}

export function pickPath(scope, accept) {
  const { random } = scope;
  const near = random.chance(0.4) && random.pick(recentPaths(scope).filter(accept));
  if (near) return near;
  const fitting = pathsIn(scope).filter(accept);
  const roots = new Set(recentPaths(scope).map(({ root }) => root));
  const path =
    (random.chance(0.4) && random.pick(fitting.filter(({ root }) => roots.has(root)))) || random.pick(fitting);
  if (path) remember(scope, path);
  return path;
}
