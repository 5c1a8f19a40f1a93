// The program's own types. A family is a class, an actor or a value with its descendants.

import { Field } from "../model/nodes.mjs";
import {
  arrayOf,
  Guard,
  hasDefault,
  Int,
  isNumber,
  isScalar,
  isSerializable,
  mapOf,
  maybeOf,
  Type,
} from "../model/types.mjs";
import { defineConstructors, defineDefaultConstructor, defineMemberwiseConstructor } from "./constructors.mjs";
import { converting } from "./expressions.mjs";
import { defineMethod, defineMethods, defineOperators, defineProperty, defineTextForm } from "./methods.mjs";
import { defineLender, defineMutators } from "./mutators.mjs";
import { Scope } from "./scope.mjs";

/** A chain, some siblings, or a bit of both. */
function shapeOf(program, kind, details) {
  const { random, names } = program;
  const size = kind === "class" ? random.pick([1, 2, 2, 3, 3, 3, 4, 6]) : random.pick([1, 1, 2, 3]);
  const style = random.pick(["chain", "siblings", "siblings", "tree"]);
  const types = [];
  while (types.length < size) {
    const base = { chain: types.at(-1), siblings: types[0], tree: random.pick(types) }[style];
    const name = names.fresh({ class: "C", value: "V", actor: "A" }[kind]);
    types.push(new Type(kind, name, { base, fields: [], constructors: [], methods: [], ...details }));
  }
  return types;
}

/** Siblings draw on the same names and types, each in an order of its own. */
function memberPool(program, types, holdsLock) {
  const { random, names } = program;
  const [root] = types;
  const isPacked = root.kind === "value" && random.chance(0.4);
  const accept = (type) => (isPacked ? isNumber(type) : !root.serializable || isSerializable(type));
  // Storm cannot lay out a value whose base has a Maybe.
  const isRefused = (type) => program.portable && root.kind === "value" && types.length > 1 && type.kind === "maybe";
  const candidates = program.types.filter((type) => accept(type) && !isRefused(type));
  const preferred = [isNumber, isNumber, isScalar, ({ kind }) => kind === "value", ({ fields }) => fields, () => true];
  const anyType = () => random.pick(candidates.filter(random.pick(preferred))) ?? random.pick(candidates);
  const size = random.chance(0.06) ? 15 : random.between(2, 5);
  const common = anyType();
  const pool = Array.from({ length: size }, () => ({
    name: names.fresh("m"),
    type: random.chance(0.3) ? common : anyType(),
  }));
  // Storm cannot serialize a class that holds itself.
  const links = root.kind === "class" && !(root.serializable && program.portable) && random.chance(0.5);
  if (links) pool.push({ name: names.fresh("next"), type: random.pick([maybeOf, arrayOf])(root), isLink: true });
  if (holdsLock) pool.push({ name: names.fresh("m"), type: random.pick(program.guardTypes) });
  return pool;
}

function defineFields(program, type, pool, opening) {
  const { random } = program;
  const free = random.shuffled(pool.filter(({ name }) => !type.base?.allFields.some((field) => field.name === name)));
  const isBare = type.kind === "class" && !type.base && random.chance(0.4);
  const chosen = free.slice(0, isBare ? 0 : random.between(Math.min(free.length, 2), Math.ceil(pool.length * 0.8)));
  for (const details of [...opening, ...chosen]) {
    const field = new Field({ ...details, owner: type });
    const scope = new Scope(program, { room: 0, thread: type.thread });
    const isGiven = !field.isLink && (!hasDefault(field.type) || random.chance(0.3));
    if (isGiven) field.initial = program.nested(() => converting(scope, field.type, random.between(0, 1)));
    type.fields.push(field);
  }
}

/** With `holdsLock`, the root has a guard. Such types stay apart from the others, since no container may hold them. */
export function defineFamily(program, kind, holdsLock = false) {
  const { random, features } = program;
  const serializable = kind !== "actor" && !holdsLock && features.serialization && random.chance(0.8);
  const thread = kind === "actor" ? random.pick(["Compiler", ...program.threads, ...program.threads]) : undefined;
  const types = shapeOf(program, kind, { serializable, thread });
  const [root] = types;
  if (kind === "class" && types.length > 1 && !serializable && random.chance(0.15))
    Object.assign(root, { abstract: true, concrete: types[1] });
  const pool = memberPool(program, types, holdsLock);
  const isKey = kind !== "actor" && !holdsLock && random.chance(0.4);
  const opening = [
    ...(isKey ? [{ name: program.names.plain("key"), type: Int, fixed: true }] : []),
    ...(holdsLock ? [{ name: program.names.plain("guard"), type: Guard }] : []),
  ];
  for (const type of types) defineFields(program, type, pool, type === root ? opening : []);
  for (const type of types) defineDefaultConstructor(program, type);
  program.definitions.push(...types);
  const related =
    kind === "actor"
      ? []
      : holdsLock
        ? [maybeOf(root)]
        : [arrayOf(root), ...[maybeOf(root), mapOf(Int, root)].filter(() => random.chance(0.4))];
  const linked = pool.filter(({ isLink }) => isLink).map(({ type }) => type);
  program.addTypes(holdsLock ? program.guardTypes : program.types, [...types, ...related, ...linked]);

  if (kind !== "actor") for (const type of types) defineTextForm(program, type);
  if (kind !== "actor" && !holdsLock) defineMutators(program, root);
  defineMethods(program, types);
  if (kind !== "actor" && !holdsLock) {
    defineOperators(program, root, isKey);
    if (random.chance(0.4)) defineProperty(program, root);
  }
  for (const type of types) defineConstructors(program, type);
  for (const type of types) type.isFinished = true;
}

/** A small value of numbers, such as the optimiser takes apart and packs. One member may be of the type `held`. */
export function defineTuple(program, held) {
  const { random, names } = program;
  const type = new Type("value", names.fresh("T"), {
    constructors: [],
    methods: [],
    serializable: program.features.serialization && !held,
  });
  const common = random.pick(program.numberTypes);
  const member = () =>
    new Field({
      name: names.fresh("m"),
      type: random.chance(0.5) ? common : random.pick(program.numberTypes),
      owner: type,
    });
  type.fields = random.several(held ? 1 : 2, held ? 2 : 3, member);
  if (held) type.fields.push(new Field({ name: names.fresh("m"), type: held, owner: type }));
  program.addTypes(program.types, [...type.fields.map((field) => field.type), type, arrayOf(type)]);
  defineDefaultConstructor(program, type);
  defineMemberwiseConstructor(program, type);
  defineTextForm(program, type);
  defineMutators(program, type);
  defineLender(program, type, arrayOf(type));
  defineMethod(program, [type], false);
  type.isFinished = true;
  program.definitions.push(type);
}

export function defineEnum(program) {
  const { random, names } = program;
  const bitmask = random.chance(0.3);
  let next = 0n;
  const elements = random.several(2, 4, (at) => {
    next += BigInt(random.pick([0, 0, 5, 2 ** 30]));
    return { name: names.fresh("e"), value: bitmask ? 1n << BigInt(at) : next++ % 2n ** 32n };
  });
  const type = new Type("enum", names.fresh("E"), { elements, bitmask });
  program.definitions.push(type);
  program.types.push(type);
}
