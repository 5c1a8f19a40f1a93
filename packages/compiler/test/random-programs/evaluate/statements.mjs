// Blocks, conditions, loops, jumps and exceptions.
import { Bool, holdsGuard, Void } from "../model/types.mjs";
import { runSequence } from "./calls.mjs";
import { evaluate } from "./expressions.mjs";
import { BLOCKED } from "./scheduler.mjs";
import { Jump, Thrown, Unspecified, unwinds } from "./signals.mjs";
import { copy, destroy } from "./values.mjs";

function* discard(node, frame) {
  // An assignment to an element that has gone has no value to give.
  const value = yield* evaluate(node, frame, true);
  if (holdsGuard(node.type) && value !== undefined) destroy(frame.machine, value, node.type);
}

export function* runStatements(list, frame) {
  for (const statement of list) {
    try {
      yield* frame.within("statement", discard(statement, frame));
    } catch (signal) {
      if (signal instanceof Unspecified) signal.statements.push({ statement, list });
      throw signal;
    }
  }
}

function* contentsOf({ statements, result }, frame, finish) {
  yield* runStatements(statements, frame);
  return result && (yield* frame.within("statement", finish(result, frame)));
}

/** `finish` takes the block's last expression: for its value, or as a place. */
export function runBlock(node, frame, finish = evaluate) {
  return frame.within("block", contentsOf(node, frame, finish));
}

function narrowed(machine, held, from, target) {
  if (from.kind === "variant") {
    if (!held) return null;
    if (target.kind !== "class" || held.type.kind !== "class") return held.type === target ? held : null;
    if (held.item.type !== target) machine.stormDiffers("a Variant matches the wrong classes");
    return held.item.type.inherits(target) ? held : null;
  }
  const content = from.kind === "maybe" ? held : { item: held };
  return content && (!target || content.item.type.inherits(target)) ? content : null;
}

/** Gives nothing if the condition fails, and otherwise what declares its variable. */
function* holds({ value, variable, target }, frame) {
  const held = yield* evaluate(value, frame);
  if (value.type === Bool) return held && (() => {});
  const found = narrowed(frame.machine, held, value.type, target);
  const isShared = value.type.kind === "variant";
  return found && (() => frame.bind(variable, isShared ? copy(frame.machine, found.item, target) : found.item));
}

function* afterBinding(frame, bind, body) {
  bind();
  return yield* evaluate(body, frame);
}

function scoped(frame, bind, body) {
  return frame.within("block", afterBinding(frame, bind, body));
}

/** Repeats `turn` until it gives false. `continue` ends a turn, and `break` the loop. */
function* repeat(frame, turn, next) {
  for (;;) {
    frame.machine.spend();
    try {
      if (!(yield* frame.within("statement", turn()))) return;
    } catch (signal) {
      if (signal instanceof Jump && signal.kind === "break") return;
      if (!(signal instanceof Jump && signal.kind === "continue")) throw signal;
    }
    if (next) yield* frame.within("statement", discard(next, frame));
  }
}

function* testAndRun(frame, condition, body) {
  const bind = yield* holds(condition, frame);
  if (bind) yield* scoped(frame, bind, body);
  return Boolean(bind);
}

/** Gives a function that gives the next key and item, or nothing. The end is fixed before the first turn. */
function cursorOver(machine, container, type) {
  const items = type.kind === "text" ? [...container].map((char) => BigInt(char.codePointAt(0))) : undefined;
  const { changes } = container;
  const { length } = items ?? container.items;
  const isTable = type.kind === "map" || type.kind === "set";
  if (isTable && length > 1) machine.stormDiffers("a table has another order");
  let index = 0;
  return () => {
    if (items) return index < length && { item: items[index++] };
    const isResized = container.items.length !== length || container.changes !== changes;
    if (isResized && type.kind !== "array") throw new Unspecified("a loop changes its table or its queue");
    if (isResized) machine.stormDiffers("a loop changes its array");
    if (index >= Math.min(length, container.items.length)) return undefined;
    const { key, item } = isTable ? container.items[index] : { key: BigInt(index), item: container.items[index] };
    index++;
    return { key: isTable ? copy(machine, key, type.parts[0]) : key, item: copy(machine, item, type.item) };
  };
}

/** Runs an iterator function as far as its next value, and waits where it does. */
function* resume(run, signal) {
  let next = signal ? run.throw(signal) : run.next();
  for (; next.value === BLOCKED && !next.done; next = run.next()) yield BLOCKED;
  return next.done ? undefined : next.value;
}

function* close(run) {
  const closing = new Jump("close");
  try {
    yield* resume(run, closing);
  } catch (signal) {
    if (signal !== closing) throw signal;
  }
}

/** Runs `cleanup` on every way out of `work`. */
function* finishing(work, cleanup) {
  let result;
  try {
    result = yield* work;
  } catch (signal) {
    if (unwinds(signal)) yield* cleanup();
    throw signal;
  }
  yield* cleanup();
  return result;
}

function* range({ key, item, value, body }, frame) {
  const { machine } = frame;
  const container = yield* evaluate(value, frame);
  const run = value.type.kind === "sequence" && runSequence(machine, container);
  const cursor = run ? undefined : cursorOver(machine, container, value.type);
  const loop = repeat(frame, function* () {
    const found = run ? yield* resume(run) : cursor();
    if (!found) return false;
    const bind = () => {
      if (key) frame.bind(key, found.key);
      frame.bind(item, found.item);
    };
    yield* scoped(frame, bind, body);
    return true;
  });
  yield* run ? finishing(loop, () => close(run)) : loop;
}

function* catching({ body, handlers }, frame) {
  try {
    return yield* evaluate(body, frame);
  } catch (signal) {
    const handler =
      signal instanceof Thrown && handlers.find((each) => signal.exception.type.inherits(each.variable.type));
    if (!handler) throw signal;
    if (signal.destroyedIn === frame) frame.machine.stormDiffers("a try does not destroy its own locals");
    return yield* scoped(frame, () => frame.bind(handler.variable, signal.exception), handler.body);
  }
}

function jump({ kind }) {
  throw new Jump(kind);
}

export const statementForms = {
  block: (node, frame) => runBlock(node, frame),
  *declare({ variable, value }, frame) {
    frame.bind(variable, yield* evaluate(value, frame));
  },
  *if({ condition, yes, no, type }, frame) {
    const bind = yield* holds(condition, frame);
    const result = bind ? yield* scoped(frame, bind, yes) : no && (yield* evaluate(no, frame));
    return type === Void ? undefined : result;
  },
  *unless({ condition, body, exit }, frame) {
    const bind = yield* holds(condition, frame);
    if (bind) bind();
    else yield* runBlock({ statements: body.statements, result: exit }, frame);
  },
  for({ start, condition, next, body }, frame) {
    function* loop() {
      yield* frame.within("statement", evaluate(start, frame));
      yield* repeat(frame, () => testAndRun(frame, { value: condition }, body), next);
    }
    return frame.within("block", loop());
  },
  while: ({ condition, body }, frame) => repeat(frame, () => testAndRun(frame, condition, body)),
  do({ first, condition, body }, frame) {
    function* turn() {
      yield* runStatements(first.statements, frame);
      return yield* testAndRun(frame, condition, body);
    }
    return repeat(frame, () => frame.within("block", turn()));
  },
  range,
  try: (node, frame) =>
    node.cleanup ? finishing(catching(node, frame), () => evaluate(node.cleanup, frame)) : catching(node, frame),
  break: jump,
  continue: jump,
  *return({ value }, frame) {
    throw new Jump("return", value && (yield* evaluate(value, frame)));
  },
  *throw({ value }, frame) {
    throw new Thrown(yield* evaluate(value, frame));
  },
  *yield({ value }, frame) {
    yield { item: yield* evaluate(value, frame) };
  },
};
