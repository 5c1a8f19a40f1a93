// Member functions: ordinary ones with their overrides, operators, assign functions and `toS`.

import {
  assign,
  block,
  compare,
  fieldOf,
  library,
  print,
  Routine,
  read,
  step,
  text,
  Variable,
} from "../model/nodes.mjs";
import { arrayOf, Bool, holdsGuard, Int, isNumber, isScalar, Nat, StrBuf, Void } from "../model/types.mjs";
import { superCall } from "./calls.mjs";
import { bump } from "./checksums.mjs";
import { bodyFor, scopeOf } from "./functions.mjs";
import { elementLoop } from "./loops.mjs";
import { hashOf, keyIn } from "./orderings.mjs";
import { LOUD, PURE, QUIET, Scope } from "./scope.mjs";
import { shown } from "./statements.mjs";

export function addMethod(program, owner, name, types, result, details) {
  const scope = new Scope(program);
  const self = new Variable({ name: "this", type: owner });
  const params = types.map((type) => scope.variable(type));
  const routine = new Routine({ name, owner, self, params, result, thread: owner.thread, effects: LOUD, ...details });
  owner.methods.push(routine);
  return routine;
}

function writeBody(program, routine, opening = () => []) {
  const scope = scopeOf(program, routine);
  routine.body = program.nested(() => bodyFor(scope, routine.result, opening(scope).filter(Boolean)));
}

/** It names the class, and shows of a link only that it is there, since links make cycles. */
export function defineTextForm(program, type) {
  const { random } = program;
  const routine = addMethod(program, type, "toS", [StrBuf], Void, {
    options: type.kind === "class" ? ["override"] : [],
  });
  const write = (value) => ({ kind: "write", type: Void, buffer: read(routine.params[0]), value });
  const members = type.allFields.map((field) => fieldOf(read(routine.self), field));
  const parts = members
    .filter((member) => !holdsGuard(member.type))
    .flatMap((member) => (member.field.isLink ? [{ value: library("any", Bool, member) }] : shown(member)));
  const tally =
    type.kind === "class" && random.chance(0.3) && members.find(({ field }) => field.type === Int && !field.fixed);
  const pieces = [
    text(`${type.name}(`),
    ...parts.flatMap(({ value }, at) => (at > 0 ? [text(" "), value] : [value])),
    text(")"),
  ];
  routine.body = block([...(tally ? [step("+", tally)] : []), ...pieces.map(write)]);
}

export function defineMethod(program, types, isAbstract) {
  const { random, names } = program;
  const [root] = types;
  const owner = isAbstract || random.chance(0.75) ? root : random.pick(types);
  const scope = new Scope(program);
  const crossesThreads = root.kind === "actor";
  const pickType = () => (crossesThreads ? scope.pickType() : program.parameterType(scope));
  const takesItsKind = root.kind === "value" && !holdsGuard(root) && random.chance(0.5);
  const params = [
    ...(takesItsKind ? [random.pick([arrayOf(root), root])] : []),
    ...random.several(0, takesItsKind ? 0 : 2, pickType),
  ];
  const result = random.chance(0.25) ? Void : random.chance(0.6) ? scope.pickType(isScalar) : pickType();
  const effects = random.pick([PURE, QUIET, QUIET, LOUD, LOUD]);
  const first = addMethod(program, owner, names.fresh("do_"), params, result, { effects });
  const overArray = (inner) => [
    takesItsKind && random.chance(0.6) && bump(inner, () => read(inner.self)),
    inner.variables.some(({ type }) => type.kind === "array") && random.chance(0.6) && elementLoop(inner),
  ];
  if (!isAbstract) writeBody(program, first, overArray);
  for (const type of types.filter((each) => each !== owner && each.inherits(owner) && root.kind !== "value")) {
    if (!type.base.method(first.name).body || random.chance(0.6)) {
      const override = addMethod(program, type, first.name, params, result, {
        effects,
        options: random.chance(0.7) ? ["override"] : [],
      });
      writeBody(program, override, (inner) => [random.chance(0.3) && superCall(inner, override)]);
    }
  }
  program.methods.push(first);
}

export function defineMethods(program, types) {
  if (types[0].abstract) defineMethod(program, types, true);
  program.random.several(1, 3, () => defineMethod(program, types, false));
}

function defineKeyMembers(program, root) {
  const pure = (name, types, result, body) => {
    const routine = addMethod(program, root, name, types, result, { isPure: true });
    routine.body = block([], body(routine.self, ...routine.params));
  };
  pure("hash", [], Nat, hashOf);
  for (const operator of ["==", "<"])
    pure(operator, [root], Bool, (self, other) => compare(operator, keyIn(read(self)), keyIn(read(other))));
}

function defineAssignment(program, root) {
  const routine = addMethod(program, root, "=", [root], Void);
  const members = (variable) =>
    root.fields.filter(({ type }) => isScalar(type)).map((field) => fieldOf(read(variable), field));
  const [targets, sources] = [members(routine.self), members(routine.params[0])];
  routine.body = block([print(text(`${root.name} =`)), ...targets.map((target, at) => assign(target, sources[at]))]);
}

export function defineOperators(program, root, isKey) {
  const { random } = program;
  const define = (name, types, result) => {
    const routine = addMethod(program, root, name, types, result, { effects: random.pick([QUIET, LOUD]) });
    // The operator is not there yet, as far as its own body can tell.
    root.methods.pop();
    writeBody(program, routine);
    root.methods.push(routine);
    program.methods.push(routine);
  };
  if (isKey) defineKeyMembers(program, root);
  else if (random.chance(0.25)) define("<", [root], Bool);
  if (random.chance(0.35)) define("+", [root], root);
  if (random.chance(0.1)) define(random.pick(["*", "%", "^"]), [root], Int);
  if (root.kind === "value" && !isKey && random.chance(0.08)) defineAssignment(program, root);
}

/** A getter and an assign function, under a name or as `[]`. */
export function defineProperty(program, root) {
  const { random, names } = program;
  const type = new Scope(program).pickType((each) => isNumber(each) || each.kind === "text");
  const [name, keys] = random.chance(0.3) ? ["[]", [Nat]] : [names.fresh("p"), []];
  const getter = addMethod(program, root, name, keys, type);
  const setter = addMethod(program, root, name, [...keys, type], Void, { assigns: true });
  const field = root.fields.find((each) => each.type === type && !each.fixed);
  writeBody(program, getter);
  writeBody(program, setter, () => [field && assign(fieldOf(read(setter.self), field), read(setter.params.at(-1)))]);
  program.properties.push({ getter, setter });
  if (keys.length === 0) program.methods.push(getter);
}
