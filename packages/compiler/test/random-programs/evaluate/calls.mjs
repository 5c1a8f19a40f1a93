// Calls of functions, constructors and function objects, and what a call to another thread copies.
import { holdsGuard } from "../model/types.mjs";
import { evaluate, evaluateAll } from "./expressions.mjs";
import { Frame } from "./frame.mjs";
import { Cell } from "./places.mjs";
import { Jump, Unspecified, unwinds } from "./signals.mjs";
import { runStatements } from "./statements.mjs";
import { blankValue, copy, deepCopy, destroyFields } from "./values.mjs";

const DEEPEST_CALL = 120;

function* afterBinding(frame, params, args, work) {
  for (const [at, param] of params.entries()) frame.bind(param, args[at]);
  return yield* frame.within("statement", work);
}

function* withParameters(frame, params, args, work) {
  const thread = frame.machine.scheduler.current;
  if (++thread.depth > DEEPEST_CALL) throw new Unspecified("it recurses too deeply", true);
  try {
    return yield* frame.within("block", afterBinding(frame, params, args, work));
  } catch (signal) {
    if (signal instanceof Jump && signal.kind === "return") return signal.value;
    throw signal;
  } finally {
    thread.depth--;
  }
}

/** The `this` of a value is its storage. Which element that is, once its container has moved it, is left open. */
function receiverPlace(machine, place, type) {
  if (type.kind !== "value") return place;
  const value = place.get();
  const get = () => {
    if (place.isGone || place.get() !== value) throw new Unspecified("a value moves while it is `this`");
    if (place.hasMoved) machine.stormDiffers("the storage of `this` may have moved");
    return value;
  };
  return Object.assign(new Cell(), { get });
}

/** Runs a function here and now. `receiver` is a place. */
export function* invoke(machine, routine, receiver, args) {
  if (!routine.body) throw new Unspecified("an abstract function is called");
  if (routine.result.kind === "sequence") return { routine, args };
  return yield* runBody(machine, routine, receiver, args);
}

export function runBody(machine, routine, receiver, args) {
  const frame = new Frame(machine, routine.thread);
  if (receiver) frame.places.set(routine.self, receiverPlace(machine, receiver, routine.owner));
  return withParameters(frame, routine.params, args, evaluate(routine.body, frame));
}

/** Calls the override that the object's class has. A value's functions go by the declared type. */
export function invokeMember(machine, routine, receiver, args) {
  const chosen = routine.owner.kind === "value" ? routine : receiver.get().type.method(routine.name);
  return invoke(machine, routine.assigns ? routine : chosen, receiver, args);
}

/** OS threads run side by side, so one answer exists only if nothing else can run meanwhile. */
function* onThread(machine, thread, work) {
  const { scheduler } = machine;
  const { current } = scheduler;
  const { home } = current;
  const move = (to) => {
    if (to === current.home) return;
    if (scheduler.ready.length + scheduler.lockWaiters > 0) throw new Unspecified("two OS threads could run");
    current.home = to;
  };
  move(thread);
  try {
    const result = yield* work;
    move(home);
    return result;
  } catch (signal) {
    if (unwinds(signal) && thread !== home) machine.stormDiffers("an exception between threads may end the process");
    if (unwinds(signal)) move(home);
    throw signal;
  }
}

/** All arguments of a message are copied together, and its result on its own. */
export function* sendMessage(machine, thread, { params, result }, args, perform) {
  if (machine.scheduler.ready.length > 0) machine.stormDiffers("a message lets other user threads run");
  const copies = new Map();
  const sent = args.map((arg, at) => deepCopy(machine, arg, params[at].type, copies));
  const { current } = machine.scheduler;
  current.messages++;
  try {
    return deepCopy(machine, yield* onThread(machine, thread, perform(sent)), result);
  } finally {
    current.messages--;
  }
}

/** The declarations alone decide whether a call is a message. */
export function callFrom(frame, callee, args, perform) {
  const isMessage = callee.thread !== undefined && callee.thread !== frame.thread;
  return isMessage ? sendMessage(frame.machine, callee.thread, callee, args, perform) : perform(args);
}

/** A function object decides when it is called, and copies only to cross. */
export function callObject(machine, object, type, args) {
  const { home, thread, params, body, captured, routine, receiver } = object;
  const perform = (given) => {
    if (routine && !receiver) return invoke(machine, routine, undefined, given);
    if (routine) return invokeMember(machine, routine, captured.get(receiver), given);
    const frame = new Frame(machine, thread, new Map(captured));
    return withParameters(frame, params, given, evaluate(body, frame));
  };
  const destination = routine ? routine.thread : home;
  if (!destination || destination === machine.scheduler.current.home) return perform(args);
  return sendMessage(machine, destination, { params: routine?.params ?? params, result: type.parts[0] }, args, perform);
}

export function defaultOf(frame, type) {
  return type.constructors ? construct(frame, type.constructors[0], []) : blankOf(type);
}

// biome-ignore lint/correctness/useYield: it stands in for a constructor
function* blankOf(type) {
  return blankValue(type);
}

/** The base, then the members that the init block leaves out, then the others as written, then the rest of the body. */
function* initialize(frame, maker, object) {
  const { machine } = frame;
  const { owner, before, delegation, between, initializers, after } = maker;
  const self = new Cell(object);
  yield* runStatements(before.statements, frame);
  const first = delegation ?? (owner.base?.constructors && { maker: owner.base.constructors[0], args: [] });
  if (first) yield* frame.within("statement", delegate(frame, first, object));
  const isWhole = first?.maker.owner === owner;
  try {
    frame.places.set(maker.base, self);
    if (between) yield* runStatements(between.statements, frame);
    if (!isWhole) yield* frame.within("statement", initializeMembers(frame, owner, initializers, object));
    object.type = owner;
    frame.places.set(maker.self, self);
    yield* runStatements(after.statements, frame);
  } catch (signal) {
    if (unwinds(signal)) destroyFields(machine, object, owner.allFields);
    throw signal;
  }
}

function* initializeMembers(frame, owner, initializers, object) {
  const unlisted = owner.fields.filter((field) => !initializers.some((each) => each.field === field));
  for (const { field, value } of [...unlisted.map((field) => ({ field, value: field.initial })), ...initializers]) {
    if (!owner.fields.includes(field)) throw new Error(`there is no member '${field.name}'`);
    object.fields.set(field, yield* value ? evaluate(value, frame) : defaultOf(frame, field.type));
  }
}

function* delegate(frame, { maker, args }, object) {
  yield* runConstructor(frame.machine, maker, yield* evaluateAll(args, frame), object);
}

function* runConstructor(machine, maker, args, object) {
  const frame = new Frame(machine, maker.owner.thread);
  try {
    yield* withParameters(frame, maker.params, args, initialize(frame, maker, object));
  } catch (signal) {
    if (unwinds(signal) && maker.params.some(({ type }) => holdsGuard(type)))
      machine.stormDiffers("a constructor that throws may keep its arguments");
    throw signal;
  }
  return object;
}

export function* construct(frame, maker, args) {
  const { machine } = frame;
  const { owner, params } = maker;
  const perform = (given) => runConstructor(machine, maker, given, { type: undefined, fields: new Map() });
  const object = yield* callFrom(frame, { thread: owner.thread, params, result: owner }, args, perform);
  if (owner.kind === "class" && owner.allFields.some((field) => holdsGuard(field.type)))
    machine.stormDiffers("an object's guards end when it is collected");
  return object;
}

/** Each loop over a sequence runs the function from its start, on the original arguments. */
export function runSequence(machine, { routine, args }) {
  const given = args.map((arg, at) => copy(machine, arg, routine.params[at].type));
  return runBody(machine, routine, undefined, given);
}
