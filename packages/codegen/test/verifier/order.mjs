// Nothing with an effect has moved. A function is reduced to an outline: its effects and loads, in its control flow.
// From that comes the set of pairs "B can come right after the effect A". A pass may lose pairs, as when it decides a
// branch. It may gain none, and to reorder, drop, repeat or add an effect would gain one.

/** These change how values are stored, and so which loads and stores there are. */
const CHANGE_STORAGE = [
  "split-values",
  "split-calls",
  "flatten-members",
  "flatten-storage",
  "wide-members",
  "wide-halves",
];
const MOVE_LOADS = [...CHANGE_STORAGE, "hoist"];
/** The whole job of these is to take calls away, or to add some. */
const CHANGE_CALLS = ["tail-calls", "outline", "resumable"];

export function hasEffect({ kind, extern, args }) {
  if (kind === "extern") return extern.effect !== "pure" && extern.effect !== "reads";
  return kind === "call" || (kind === "slots" && args.length > 1);
}

const numbers = new WeakMap();
let numberCount = 0;

function nameOf(entity) {
  if (!numbers.has(entity)) numbers.set(entity, `${entity.name}#${numberCount++}`);
  return numbers.get(entity);
}

function locationOf({ kind, field, slot, type }) {
  return /^(field|global|element)$/.test(kind) ? nameOf(field ?? slot ?? type) : undefined;
}

/** Adds the steps of an expression, in the order of evaluation. */
function addExpr(steps, expr) {
  const { kind, args, operand, operator } = expr;
  const outline = (inner) => addExpr([], inner);
  const isLogic = kind === "operator" && operand === "Bool" && (operator === "&" || operator === "|");
  if (kind === "choice" || isLogic) {
    addExpr(steps, args[0]);
    steps.push({ either: [outline(args[1]), isLogic ? [] : outline(args[2])] });
    return steps;
  }
  for (const arg of args) addExpr(steps, arg);
  // A plain copy has no effect that a program could see.
  if (kind === "call")
    steps.push({
      effect: expr.fn.role === "copy" ? undefined : nameOf(expr.fn),
      callee: expr.fn,
      at: expr.site?.span.start,
    });
  else if (kind === "extern" && hasEffect(expr)) steps.push({ effect: expr.extern.code });
  else if (locationOf(expr)) steps.push({ load: `a load of ${locationOf(expr)}` });
  return steps;
}

function outlineList(statements) {
  const steps = [];
  for (const statement of statements) {
    const { kind, value, target, label } = statement;
    for (const arg of target?.args ?? []) addExpr(steps, arg);
    if (value) addExpr(steps, value);
    if (kind === "assign" && locationOf(target))
      steps.push({ effect: `a store to ${locationOf(target)}`, isStore: target.kind !== "global" });
    else if (kind === "if") steps.push({ either: [outlineList(statement.yes), outlineList(statement.no)] });
    else if (kind === "switch") steps.push({ either: statement.cases.map(({ body }) => outlineList(body)) });
    else if (kind === "throw") steps.push({ effect: "a throw" }, { jump: kind });
    else if (/^(break|continue|return)$/.test(kind)) steps.push({ jump: kind, label });
    else if (statement.body) {
      const after = statement.step ?? statement.handler ?? statement.cleanup ?? [];
      steps.push({ [kind]: outlineList(statement.body), after: outlineList(after), label });
    }
  }
  return steps;
}

export function outlineOf(fn) {
  return outlineList(fn.body);
}

const union = (...sets) => new Set(sets.flatMap((set) => [...set]));

/** Follows an outline. Its state is the set of effects that may have been the last. */
class Flow {
  pairs = new Set();
  /** The jumps that have not reached their targets, each with its state. */
  #jumps = [];
  /** Every effect so far, in order. Any of them may be followed by a handler. */
  #effects = [];

  /** `inlined` gives the outline of a callee that may have been inlined. */
  constructor(pass, inlined) {
    this.withStores = !CHANGE_STORAGE.includes(pass);
    this.withLoads = !MOVE_LOADS.includes(pass);
    // The library's calls get a place when they are inlined.
    this.withPlaces = pass !== "inline";
    this.inlined = inlined;
    this.open = [];
  }

  note(state, next) {
    for (const last of state) this.pairs.add(`${next} comes right after ${last}`);
  }

  /** Takes the jumps of one kind since `from` out of those that are under way. */
  land(from, kind, label) {
    const jumps = this.#jumps.splice(from);
    const arrives = (each) => each.jump === kind && each.label === label;
    this.#jumps.push(...jumps.filter((each) => !arrives(each)));
    return union(...jumps.filter(arrives).map(({ state }) => state));
  }

  body(steps, state) {
    const from = this.#jumps.length;
    return union(this.list(steps, state), this.land(from, "return", undefined));
  }

  list(steps, start) {
    return steps.reduce((state, step) => (state.size === 0 ? state : this.step(step, state)), start);
  }

  effect({ effect: what, isStore, callee, at }, state) {
    const effect = what && at !== undefined && this.withPlaces ? `${what} at ${at}` : what;
    const counts = effect && (this.withStores || !isStore);
    if (counts) {
      this.note(state, effect);
      this.#effects.push(effect);
    }
    const end = counts ? new Set([effect]) : state;
    const outline = callee && this.open.filter((each) => each === callee).length < 2 && this.inlined(callee);
    if (!outline) return end;
    this.open.push(callee);
    const inside = this.body(outline, state);
    this.open.pop();
    return union(end, inside);
  }

  loop({ loop, after, label }, start) {
    const from = this.#jumps.length;
    for (let state = start, size = 0; state.size > size; ) {
      size = state.size;
      state = union(state, this.list(after, union(this.list(loop, state), this.land(from, "continue", label))));
    }
    return this.land(from, "break", label);
  }

  guarded(step, state) {
    const [firstEffect, firstJump] = [this.#effects.length, this.#jumps.length];
    const end = this.list(step.try ?? step.finally, state);
    const anywhere = union(state, this.#effects.slice(firstEffect));
    if (step.try) return union(end, this.list(step.after, anywhere));
    this.list(step.after, anywhere);
    for (const jump of this.#jumps.slice(firstJump)) jump.state = this.list(step.after, jump.state);
    return this.list(step.after, end);
  }

  step(step, state) {
    if ("effect" in step) return this.effect(step, state);
    if (step.either) return union(...step.either.map((branch) => this.list(branch, state)));
    if (step.loop) return this.loop(step, state);
    if (step.try || step.finally) return this.guarded(step, state);
    if (step.block) {
      const from = this.#jumps.length;
      return union(this.list(step.block, state), this.land(from, "break", step.label));
    }
    if (step.jump) this.#jumps.push({ ...step, state });
    else if (this.withLoads) this.note(state, step.load);
    return step.jump ? new Set() : state;
  }
}

function pairsOf(outline, pass, inlined = () => undefined) {
  const flow = new Flow(pass, inlined);
  flow.note(flow.body(outline, new Set(["the start"])), "the end");
  return flow.pairs;
}

function isSame(a, b) {
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((each, at) => isSame(each, b[at]));
  const isStep = typeof a === "object" && typeof b === "object" && !("name" in a);
  return isStep && Object.keys(a).every((key) => key in b && isSame(a[key], b[key]));
}

/** `outlineFor` gives a function's outline as of the last pass. */
export function checkOrder(pass, fn, before, after, outlineFor) {
  if (CHANGE_CALLS.includes(pass) || isSame(before, after)) return;
  const inlined = (callee) => pass === "inline" && fn.took.has(callee) && outlineFor(callee);
  const allowed = pairsOf(before, pass, inlined);
  const gained = [...pairsOf(after, pass)].find((pair) => !allowed.has(pair));
  if (gained) throw new Error(`${gained}, which it could not before`);
}
