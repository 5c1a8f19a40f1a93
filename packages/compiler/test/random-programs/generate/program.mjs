// A whole program: some types, some globals, and `main`.

import { Unspecified } from "../evaluate/signals.mjs";
import { Global } from "../model/nodes.mjs";
import * as types from "../model/types.mjs";
import { Random } from "../random.mjs";
import { defineLocking } from "./concurrency.mjs";
import { defineFailures } from "./constructors.mjs";
import { converting, expression } from "./expressions.mjs";
import { defineEnum, defineFamily, defineTuple } from "./families.mjs";
import { defineMain } from "./main.mjs";
import { Names } from "./names.mjs";
import { Scope } from "./scope.mjs";
import { settled } from "./settle.mjs";

const { Bool, Byte, Char, Double, Float, Guard, Int, Long, Nat, Str, Variant, Void, Word } = types;

const DEEPEST_NESTING = 2;

/** No program has every feature, since each takes some optimisations away. */
const FEATURE_SHARES = { flow: 0.35, spawn: 0.25, threads: 0.1, guards: 0.17, serialization: 0.07, globals: 0.5 };

class Program {
  definitions = [];
  /** The types that any code may use, and those that hold a guard. */
  types = [Int, Nat, Bool, Str, types.arrayOf(Int)];
  guardTypes = [];
  /** What has been finished, and so may be used. */
  functions = [];
  methods = [];
  properties = [];
  globals = [];
  failures = [];
  /** The helpers for locks, in a program that has guards. */
  locking = undefined;
  #nesting = 0;
  #allowance = { nodes: 0, functions: 0 };

  /** A `portable` program stays clear of Storm's faults. `features` are those that are not left to chance. */
  constructor(seed, { portable = false, features: chosen }) {
    const random = new Random(seed);
    const features = Object.fromEntries(
      Object.entries(FEATURE_SHARES).map(([name, share]) => [name, random.chance(share)]),
    );
    Object.assign(features, chosen);
    features.flow &&= !portable;
    features.spawn ||= features.threads;
    features.guards &&= !features.threads;
    features.yields = features.spawn && !features.threads;
    Object.assign(this, { random, portable, features, names: new Names(random) });
    // Storm cannot serialize a Double.
    this.numberTypes = [Byte, Int, Nat, Long, Word, Float, ...(portable && features.serialization ? [] : [Double])];
    this.size = random.pick([0, 0, 0, 0, 1, 1, 2]);
    this.threads = features.threads ? random.several(1, 2, () => this.names.plain("Worker")) : [];
  }

  /** Sets how much the next part may take. Beyond that, its code gets plain. */
  allow(nodes, functions) {
    this.#allowance = { nodes, functions };
  }

  /** Counts one node, and tells whether there have been enough. */
  spend() {
    return this.#allowance.nodes-- <= 0;
  }

  mayAddFunction() {
    return this.#nesting < DEEPEST_NESTING && this.#allowance.functions-- > 0;
  }

  /** Whether what is being written is called by something else than `main`. */
  get isNested() {
    return this.#nesting > 0;
  }

  nested(write) {
    this.#nesting++;
    const written = write();
    this.#nesting--;
    return written;
  }

  addFunction(routine) {
    this.definitions.push(routine);
    this.functions.push(routine);
    return routine;
  }

  addTypes(list, added) {
    list.push(...new Set(added.filter((type) => !list.includes(type))));
  }

  /** A type for a local, a parameter or a result, which unlike others may hold a guard. */
  parameterType(scope) {
    const finished = this.guardTypes.filter((type) => (type.item ?? type).isFinished ?? type === Guard);
    return (this.random.chance(0.2) && this.random.pick(finished)) || scope.pickType();
  }
}

function addCompositeType(program) {
  const { random } = program;
  const any = (accept = () => true) =>
    random.pick(program.types.filter((type) => type.parts.length < 2 && accept(type)));
  const favoured = () => (random.chance(0.5) && any(({ fields }) => fields)) || any();
  const key = () =>
    (random.chance(0.5) && any((type) => type.methods?.some(({ name }) => name === "hash"))) ||
    any(({ kind }) => /^(integer|text|enum|char)$/.test(kind));
  const object = () => any(({ kind }) => kind === "class");
  const made = random.attempt([
    [4, () => types.arrayOf(any())],
    [2, () => types.maybeOf(any())],
    [1, () => types.maybeOf(types.maybeOf(any()))],
    [5, () => types.mapOf(key(), favoured())],
    [1, () => types.setOf(key())],
    [0.5, () => object() && types.refMapOf(object(), any())],
    [0.3, () => object() && types.refSetOf(object())],
    [1, () => types.queueOf(favoured())],
    [0.5, () => types.priorityQueueOf(random.pick([Int, Nat, Str]))],
    [
      2.5,
      () =>
        types.functionOf(
          random.chance(0.2) ? Void : any(),
          random.several(0, 2, () => any()),
        ),
    ],
    [1, () => Variant],
  ]);
  program.addTypes(program.types, [...made.parts.filter((part) => part !== Void), made]);
}

function addGlobal(program, accept = () => true) {
  const { random } = program;
  const thread = random.pick(["Compiler", "Compiler", ...program.threads]);
  const scope = new Scope(program, { thread, room: 0 });
  const type = scope.pickType((each) => accept(each) && (thread === "Compiler" || types.isScalar(each)));
  // When another thread initializes its globals is not fixed, and Storm does not slice a global's initial value.
  const initial = program.portable ? expression : converting;
  const value =
    thread === "Compiler" ? initial(scope, type, random.pick([0, 0, 1, 2])) : expression(new Scope(program), type, 0);
  const fixed = types.isScalar(type) && random.chance(0.4);
  const global = new Global({ name: program.names.fresh("g"), type, thread, value, fixed });
  program.definitions.push(global);
  program.globals.push(global);
}

function defineTypes(program) {
  const { random, features } = program;
  program.addTypes(
    program.types,
    program.numberTypes.filter(() => random.chance(0.3)),
  );
  if (random.chance(0.3)) program.types.push(Char);
  program.addTypes(program.types, [types.arrayOf(random.pick(program.types))]);
  if (random.chance(0.3)) defineEnum(program);
  defineFailures(program);
  if (features.guards) {
    defineLocking(program);
    program.guardTypes.push(Guard);
  }
  program.allow(15, 0);
  if (random.chance(0.7)) defineTuple(program);
  const kinds = [
    random.pick(["value", "class"]),
    ...random.several(0, program.size, () => random.pick(["value", "class"])),
  ];
  // Storm may never destroy the guard in a value: see docs/differences.md.
  const guardsInValues = features.guards && !program.portable;
  const families = [...kinds.map((kind) => [kind]), ...(guardsInValues ? [["value", true]] : [])];
  if (features.threads || random.chance(0.08)) families.push(["actor"]);
  for (const [kind, holdsLock] of random.shuffled(families)) {
    program.allow(45, 2);
    if (features.globals && random.chance(0.6)) addGlobal(program);
    defineFamily(program, kind, holdsLock);
    random.several(1, 2, () => addCompositeType(program));
  }
  const held = random.pick(program.types.filter((type) => /class|array/.test(type.kind) && types.hasDefault(type)));
  program.allow(15, 0);
  if (held && random.chance(0.5)) defineTuple(program, held);
  if (features.globals) random.several(1, 2, () => addGlobal(program, types.isNumber));
}

/** A well-typed program that ends, with the one result that it may give as `expected`. */
export function generateProgram(seed, options = {}) {
  for (let variation = 0; ; variation++) {
    const program = new Program(seed + variation * 1_000_003, options);
    defineTypes(program);
    defineMain(program);
    try {
      return settled(program);
    } catch (signal) {
      if (!(signal instanceof Unspecified)) throw signal;
    }
  }
}
