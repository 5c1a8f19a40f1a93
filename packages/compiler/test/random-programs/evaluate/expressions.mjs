// Operands run from left to right. `evaluate` gives a value that its caller owns, and `locate` the storage of one.
import { referencesIn, Variable } from "../model/nodes.mjs";
import { holdsGuard, Indent, isContainer, isNumber, Void } from "../model/types.mjs";
import { assignedPlace, assignmentForms } from "./assignments.mjs";
import { callFrom, callObject, construct, invoke, invokeMember, sendMessage } from "./calls.mjs";
import { containerMembers, REFERENCES } from "./containers.mjs";
import { comparisons, converted, negated, rounded } from "./numbers.mjs";
import { operatorForms } from "./operators.mjs";
import { Cell, Member } from "./places.mjs";
import { Unspecified, unwinds } from "./signals.mjs";
import { runBlock, statementForms } from "./statements.mjs";
import { append, formatted, limited, textOf, writtenBy } from "./text.mjs";
import { blankValue, copy, deepCopy, destroy, shallowCopy } from "./values.mjs";

export function evaluate(node, frame, isDiscarded = false) {
  frame.machine.spend();
  frame.machine.kinds.add(node.kind);
  return forms[node.kind](node, frame, isDiscarded);
}

/** The variable whose own storage an operand names. Storm reads that only when it makes the call. */
function plainVariable(node) {
  if (node.kind === "assign") return plainVariable(node.target);
  if (node.kind === "implicit") return plainVariable(node.value);
  if (node.kind === "block") return node.result && plainVariable(node.result);
  return node.kind === "variable" ? node.variable : undefined;
}

function isElement(node) {
  const inner = { implicit: node.value, assign: node.target, block: node.result, field: node.object }[node.kind];
  return inner ? isElement(inner) : node.kind === "library" && REFERENCES.includes(node.name);
}

function fingerprint(value) {
  return value?.fields && value.type?.kind === "value" ? [...value.fields.values()].flatMap(fingerprint) : [value];
}

/** A new guard is a temporary, of which the callee gets a copy. */
function* argument(node, frame) {
  const value = yield* evaluate(node, frame);
  if (!holdsGuard(node.type) || isPlace(node.kind === "implicit" ? node.value : node, frame)) return value;
  return copy(frame.machine, frame.temporary(value, node.type).get(), node.type);
}

/** If an operand leaves early, those before it are destroyed. */
export function* evaluateAll(nodes, frame) {
  const values = [];
  const early = [];
  try {
    for (const node of nodes) {
      values.push(yield* argument(node, frame));
      const place = frame.machine.portable && frame.places.get(plainVariable(node));
      if (place) early.push([place, fingerprint(place.get())]);
    }
  } catch (signal) {
    if (!unwinds(signal)) throw signal;
    for (let at = values.length - 1; at >= 0; at--) {
      if (holdsGuard(nodes[at].type)) signal.destroyedIn = frame;
      destroy(frame.machine, values[at], nodes[at].type);
    }
    throw signal;
  }
  if (early.some(([place, before]) => fingerprint(place.get()).some((part, at) => part !== before[at])))
    frame.machine.stormDiffers("a local is read late");
  return values;
}

function isRemote({ field }, frame) {
  return field.owner.thread !== undefined && field.owner.thread !== frame.thread;
}

/** A block that ends in a place is that place, unless it has something to destroy first. */
function isPlace(node, frame) {
  if (node.kind === "library") return REFERENCES.includes(node.name);
  if (node.kind === "field") return !isRemote(node, frame);
  if (node.kind !== "block") return ["variable", "global", "assign"].includes(node.kind);
  const destroys = ({ kind, variable }) =>
    kind === "declare" && (variable.type === Indent || holdsGuard(variable.type));
  return node.result !== undefined && isPlace(node.result, frame) && !node.statements.some(destroys);
}

export function* locate(node, frame) {
  const { machine } = frame;
  if (!isPlace(node, frame)) return frame.temporary(yield* evaluate(node, frame), node.type);
  machine.spend();
  switch (node.kind) {
    case "variable":
      return frame.placeOf(node.variable);
    case "global":
      if (machine.globals.has(node.global)) return machine.globals.get(node.global);
      throw new Unspecified("a global is used before its turn");
    case "field":
      return new Member(yield* locateReceiver(node.object, frame), node.field);
    case "assign":
      return yield* assignedPlace(node, frame);
    case "block":
      return yield* runBlock(node, frame, locate);
    default:
      return yield* callLibrary(node, frame);
  }
}

/** The `this` of a value is its storage, and that of an object is the object. */
export function* locateReceiver(node, frame) {
  if (node.type.kind === "value") return yield* locate(node, frame);
  const cell = new Cell(yield* evaluate(node, frame));
  const origin = frame.places.get(plainVariable(node));
  if (origin && frame.machine.portable) {
    // biome-ignore lint/correctness/useYield: every place has this as a generator
    cell.refresh = function* () {
      if (origin.get() !== cell.value) frame.machine.stormDiffers("a local is read late");
    };
  }
  return cell;
}

export function* callMember(frame, routine, receiver, args) {
  yield* receiver.refresh();
  if (receiver.isGone) throw new Unspecified("a call on an element that has gone");
  return yield* callFrom(frame, routine, args, (given) => invokeMember(frame.machine, routine, receiver, given));
}

const otherMembers = {
  any: (_, value) => value !== null,
  empty: (_, value) => value === null || value === "",
  count: (_, text) => BigInt([...text].length),
  startsWith: (_, text, __, prefix) => text.startsWith(prefix),
  has: (_, bits, __, others) => (bits & others) !== 0n,
  min: (_, a, __, b) => (comparisons[">="](a, b) ? b : a),
  max: (_, a, __, b) => (comparisons[">="](a, b) ? a : b),
  abs: ({ machine }, value, type) => (value < 0 ? negated(machine, "-", type, value) : value),
  call: ({ machine }, object, type, ...args) => callObject(machine, object, type, args),
  toS: ({ machine }, value, type) => textOf(machine, new Cell(value), type),
  message: ({ machine }, error) => error.message ?? writtenBy(machine, error.type.method("message"), new Cell(error)),
  *result({ machine }, future, { item }) {
    if (future.isRemote) return future.outcome.value;
    return copy(machine, yield* machine.scheduler.result(future), item);
  },
};

function* callLibrary({ name, args }, frame) {
  const [{ type }] = args;
  const [receiver, ...rest] = yield* evaluateAll(args, frame);
  if (/^(put|insert)$/.test(name) && isContainer(type) && isElement(args.at(-1)))
    frame.machine.stormDiffers("a container reads its argument after it has changed");
  const result = (isContainer(type) ? containerMembers[type.kind] : otherMembers)[name](frame, receiver, type, ...rest);
  if (holdsGuard(type)) frame.temporary(receiver, type);
  return result?.[Symbol.toStringTag] === "Generator" ? yield* result : result;
}

function* readPlace(node, frame) {
  const place = yield* locate(node, frame);
  return copy(frame.machine, place.get(), node.type);
}

function* wrapped({ type, value }, frame) {
  if (holdsGuard(type)) frame.machine.stormDiffers("a Maybe never destroys its value");
  const item = yield* evaluate(value, frame);
  return type.kind === "variant" ? { type: value.type, item } : { item };
}

function* convertImplicitly(node, frame) {
  const { machine } = frame;
  const { type, value } = node;
  if (type.kind === "variant" || (type.kind === "maybe" && value.type.inherits(type.item)))
    return yield* wrapped(node, frame);
  if (type.kind === "value" && value.type.inherits(type))
    return copy(machine, (yield* locate(value, frame)).get(), type);
  const given = yield* evaluate(value, frame);
  if (isNumber(type)) return converted(machine, given, value.type, type);
  return node.maker ? yield* construct(frame, node.maker, [given]) : given;
}

function* spawn({ call, thread }, frame) {
  const { machine } = frame;
  const { routine } = call;
  const receiver = call.receiver && (yield* locateReceiver(call.receiver, frame));
  const args = yield* evaluateAll(call.args, frame);
  const perform = (given) => (receiver ? invokeMember : invoke)(machine, routine, receiver, given);
  const destination = thread ?? (routine.thread !== frame.thread ? routine.thread : undefined);
  const { home } = machine.scheduler.current;
  if (!destination) return machine.scheduler.spawn(perform(args), home);
  // The generator always asks for this result at once, so it is a message like any other.
  if (machine.scheduler.ready.length > 0) throw new Unspecified("a spawned message races with other user threads");
  if (destination === home && machine.scheduler.lockWaiters > 0) throw new Unspecified("a message passes a waiter");
  const copies = new Map();
  const sent = args.map((arg, at) => deepCopy(machine, arg, routine.params[at].type, copies));
  const work = sendMessage(machine, destination, routine, sent, perform);
  return { isRemote: true, outcome: { value: yield* machine.scheduler.result(machine.scheduler.spawn(work, home)) } };
}

function* pieceOf(node, frame, format = {}) {
  const place = yield* (node.type.kind === "value" ? locate : locateReceiver)(node, frame);
  if (node.type.kind !== "value" && holdsGuard(node.type)) frame.temporary(place.get(), node.type);
  return formatted(yield* textOf(frame.machine, place, node.type), place.get(), node.type, format);
}

const forms = {
  ...statementForms,
  ...assignmentForms,
  ...operatorForms,
  // biome-ignore lint/correctness/useYield: every form is a generator
  *literal({ type, value }) {
    return type.kind === "real" ? rounded(value, type) : value;
  },
  // biome-ignore lint/correctness/useYield: every form is a generator
  *blank({ type }) {
    return blankValue(type);
  },
  null: (node) => forms.blank(node),
  variable: readPlace,
  global: readPlace,
  *field(node, frame) {
    if (!isRemote(node, frame)) return yield* readPlace(node, frame);
    const actor = yield* evaluate(node.object, frame);
    const read = () => forms.literal({ type: Void, value: actor.fields.get(node.field) });
    return yield* sendMessage(frame.machine, node.field.owner.thread, { params: [], result: node.type }, [], read);
  },
  library: (node, frame) => (isPlace(node, frame) ? readPlace : callLibrary)(node, frame),
  implicit: convertImplicitly,
  wrap: wrapped,
  *convert({ type, value }, frame) {
    return converted(frame.machine, yield* evaluate(value, frame), value.type, type);
  },
  *guard({ type, value }, frame) {
    const { machine } = frame;
    const held = yield* evaluate(value, frame);
    if (type === Indent) {
      held.level++;
      return { buffer: held };
    }
    const { current } = machine.scheduler;
    if (held.depth > 0 && held.holder === current && held.messages !== current.messages)
      machine.stormDiffers("a message is a user thread of its own");
    yield* machine.scheduler.acquire(held);
    held.messages = current.messages;
    return { lock: held };
  },
  *copy({ type, value }, frame) {
    return shallowCopy(frame.machine, (yield* locateReceiver(value, frame)).get(), type);
  },
  *clone({ type, value }, frame) {
    return deepCopy(frame.machine, yield* evaluate(value, frame), type);
  },
  reread: (node, frame) => forms.clone(node, frame),
  *array({ items }, frame) {
    return { items: yield* evaluateAll(items, frame), changes: 0 };
  },
  *filled({ type, count, value }, frame) {
    const [length, item] = yield* evaluateAll([count, value], frame);
    return { items: Array.from({ length: Number(length) }, () => copy(frame.machine, item, type.item)), changes: 0 };
  },
  *call({ routine, args }, frame) {
    if (routine.thread && routine.thread !== frame.thread && args[0] && plainVariable(args[0])?.name === "this")
      frame.machine.stormDiffers("a call with `this` first is never a message");
    const perform = (given) => invoke(frame.machine, routine, undefined, given);
    return yield* callFrom(frame, routine, yield* evaluateAll(args, frame), perform);
  },
  *method({ routine, receiver, args }, frame) {
    const place = yield* locateReceiver(receiver, frame);
    return yield* callMember(frame, routine, place, yield* evaluateAll(args, frame));
  },
  *super({ routine, self, args }, frame) {
    return yield* invoke(frame.machine, routine, frame.placeOf(self), yield* evaluateAll(args, frame));
  },
  *construct({ maker, args }, frame) {
    return yield* construct(frame, maker, yield* evaluateAll(args, frame));
  },
  *lambda({ type, params, body }, frame) {
    const { machine, thread } = frame;
    const used = [...referencesIn(body)].filter((each) => each instanceof Variable);
    const captured = new Map();
    for (const variable of used.filter((each) => frame.places.has(each) && !params.includes(each)))
      captured.set(variable, new Cell(copy(machine, frame.placeOf(variable).get(), variable.type)));
    return { type, params, body, captured, thread, home: thread && machine.scheduler.current.home };
  },
  *pointer({ type, routine, receiver }, frame) {
    const bound = receiver && new Variable({ name: "this", type: receiver.type });
    const captured = new Map(receiver && [[bound, new Cell(yield* evaluate(receiver, frame))]]);
    return { type, routine, receiver: bound, captured };
  },
  spawn,
  pause: (_, frame) => frame.machine.scheduler.pause(),
  *interpolate({ parts }, frame) {
    let text = "";
    for (const part of parts)
      text += typeof part === "string" ? part : yield* frame.within("statement", pieceOf(part.value, frame, part));
    return limited(text);
  },
  join: ({ items }, frame) => forms.interpolate({ parts: items.map((value) => ({ value })) }, frame),
  *write({ buffer, value }, frame) {
    const target = yield* evaluate(buffer, frame);
    append(target, yield* pieceOf(value, frame));
  },
  *print({ value }, frame) {
    const { machine } = frame;
    const line = yield* evaluate(value, frame);
    if (frame.thread !== "Compiler" && machine.scheduler.ready.length > 0) machine.stormDiffers("print is a message");
    machine.write(`${line}\n`);
  },
};

export const NODE_KINDS = Object.keys(forms);
