import {
  assign,
  block,
  Constructor,
  Field,
  fieldOf,
  implicit,
  library,
  Routine,
  read,
  text,
  Variable,
} from "../model/nodes.mjs";
import { arrayOf, Exception, holdsGuard, Int, isScalar, StrBuf, Type, Void } from "../model/types.mjs";
import { argumentsFor } from "./calls.mjs";
import { converting } from "./expressions.mjs";
import { announced } from "./interference.mjs";
import { pickPath } from "./paths.mjs";
import { Scope } from "./scope.mjs";
import { declaration, show, sideEffect, statements, trace } from "./statements.mjs";

function emptyConstructor(owner, params) {
  const self = new Variable({ name: "this", type: owner });
  const base = owner.base && new Variable({ name: "this", type: owner.base });
  return new Constructor({ owner, params, self, base, before: block([]), initializers: [], after: block([]) });
}

/** It calls nothing of its own family's, so that any code can use it. */
export function defineDefaultConstructor(program, type) {
  const maker = emptyConstructor(type, []);
  if (program.random.chance(0.1)) maker.after.statements.push(trace(new Scope(program)));
  type.constructors.push(maker);
}

export function defineMemberwiseConstructor(program, type) {
  const maker = emptyConstructor(
    type,
    type.fields.map((field) => new Scope(program).variable(field.type)),
  );
  maker.initializers = type.fields.map((field, at) => ({ field, value: read(maker.params[at]) }));
  type.constructors.push(maker);
}

/** Lets `this` out, into something that the caller has too. */
function leak(scope) {
  const { self } = scope;
  const takesIt = ({ type, root, assignable }) =>
    root !== self && (type.kind === "array" || (type.kind === "maybe" && assignable)) && self.type.inherits(type.item);
  const path = self.type.kind === "class" && pickPath(scope, takesIt);
  if (!path) return undefined;
  const place = path.make(scope, 0);
  if (path.type.kind === "maybe") return assign(place, implicit(read(self), path.type));
  return library("push", path.type, place, implicit(read(self), path.type.item));
}

function anyGuardType({ random, guardTypes }) {
  return random.pick(guardTypes.filter(({ isFinished, kind }) => isFinished || kind === "guard"));
}

function parameterTypes(scope, type) {
  const { program, random } = scope;
  const [root] = type.lineage;
  const inherited = type.base?.constructors.at(-1).params.map((param) => param.type) ?? [];
  const passed = inherited.filter((each) => !isScalar(each) && !holdsGuard(each));
  const registry = type.kind === "class" && !type.base && random.chance(0.4) ? [arrayOf(root)] : [];
  const own = type.fields.filter(({ isLink }) => !isLink).map((field) => field.type);
  // Storm may never destroy the guard that is passed to a constructor that throws.
  const takesGuard = program.locking && !program.portable && type.kind !== "actor" && random.chance(0.3);
  const guard = takesGuard ? [anyGuardType(program)] : [];
  return [...passed.slice(0, 2), ...registry, ...own.slice(0, 3).filter(() => random.chance(0.85)), ...guard];
}

function initializerFor(scope, field, params) {
  const param = params.find(({ type, isTaken }) => type === field.type && !isTaken);
  if (!param || scope.random.chance(0.25)) return { field, value: converting(scope, field.type, 2) };
  param.isTaken = true;
  return { field, value: read(param) };
}

function newConstructor(program, type, types) {
  const { random } = program;
  const scope = new Scope(program, { room: 0, thread: type.thread });
  const maker = emptyConstructor(
    type,
    types.map((each) => scope.variable(each)),
  );
  const { params, before, after } = maker;
  scope.add(...params);
  if (random.chance(0.2)) before.statements.push(sideEffect(scope, 1));
  if (program.locking && random.chance(0.3)) before.statements.push(declaration(scope, anyGuardType(program)));
  const own = params.map((root) => ({ root, type: root.type, assignable: true, make: () => read(root) }));
  const isRelay = type.constructors.length > 1 && random.chance(0.5);
  const next = (isRelay ? type : type.base)?.constructors.at(-1);
  if (next) maker.delegation = { maker: next, args: argumentsFor(scope, next, 2, own) };
  if (next && !isRelay && random.chance(0.15)) {
    maker.between = block(
      statements(scope.inner({ self: maker.base }).add(maker.base), 1, 1).map((each) => block([each])),
    );
  }
  const listed = isRelay ? [] : type.fields.filter(({ isLink }) => random.chance(isLink ? 0.2 : 0.8));
  maker.initializers = (random.chance(0.3) ? random.shuffled(listed) : listed).map((field) =>
    initializerFor(scope, field, params),
  );
  if (random.chance(0.3)) for (const each of maker.initializers) each.value = announced(scope, each.value);
  // Whether a constructor uses `this` decides how it is compiled.
  const last = random.chance(type.base ? 0.35 : 0.7) ? scope.inner({ self: maker.self }).add(maker.self) : scope;
  const steps = [
    last.self && leak(last),
    random.chance(type.base ? 0.6 : 0.2) && show(last, ...params.filter(({ type }) => !holdsGuard(type)).map(read)),
    ...statements(last, 0, random.pick([0, 2])),
    random.chance(0.25) && sideEffect(last, 1),
  ];
  after.statements.push(...steps.filter(Boolean));
  return maker;
}

export function defineConstructors(program, type) {
  const { random } = program;
  const add = (wanted) => {
    // Each has its own number of parameters, so no call is ambiguous. None can be taken for a copy constructor.
    if (type.constructors.some(({ params }) => params.length === wanted.length)) return undefined;
    if (wanted.length === 1 && wanted[0] === type) return undefined;
    const types = wanted.length === 1 && !isScalar(wanted[0]) ? [...wanted, Int] : wanted;
    const maker = program.nested(() => newConstructor(program, type, types));
    type.constructors.push(maker);
    return maker;
  };
  const scope = new Scope(program);
  add(parameterTypes(scope, type));
  if (random.chance(0.3)) {
    const maker = add([random.pick(program.types.filter(isScalar))]);
    // With operators, a cast would make the type's own `+` that of two Ints too.
    const hasOperators = type.lineage.some(({ methods }) => methods.some(({ name }) => /^\W/.test(name)));
    if (maker && !hasOperators && !type.abstract && type.kind !== "actor" && !holdsGuard(type)) maker.isCast = true;
  }
}

/** Two exceptions, of which one extends the other. */
export function defineFailures(program) {
  for (const word of ["failure", "fault"]) {
    const base = program.failures[0];
    const type = new Type("class", program.names.plain("Failure"), {
      base: base ?? Exception,
      fields: [],
      methods: [],
    });
    const [code, self, to] = [
      ["code", Int],
      ["this", type],
      ["to", StrBuf],
    ].map(([name, each]) => new Variable({ name, type: each }));
    const maker = emptyConstructor(type, [code]);
    type.constructors = [emptyConstructor(type, []), maker];
    if (base) maker.delegation = { maker: base.constructors[1], args: [read(code)] };
    else {
      type.fields.push(new Field({ name: "code", type: Int, owner: type }));
      maker.initializers.push({ field: type.fields[0], value: read(code) });
    }
    const parts = [text(`${word} `), fieldOf(read(self), type.allFields[0])];
    const body = block(parts.map((value) => ({ kind: "write", type: Void, buffer: read(to), value })));
    type.methods.push(
      new Routine({ name: "message", owner: type, self, params: [to], result: Void, options: ["override"], body }),
    );
    program.failures.push(type);
    program.definitions.push(type);
  }
}
