// Makes a program that fails smaller, one part at a time. The evaluator says what each smaller one must print.
import { expectedResult } from "./evaluate/machine.mjs";
import { link } from "./model/link.mjs";
import { simplest, walk } from "./model/nodes.mjs";
import { sourceOf } from "./model/source.mjs";
import { Type, Void } from "./model/types.mjs";

/** The lists that may lose items. */
const LISTS = ["statements", "initializers", "parts", "links", "items", "handlers"];

/** Each edit is a holder, a key and what to put there. */
function* listEdits(holder, key) {
  for (let size = holder[key].length; size > 0; size >>= 1) {
    // From the end, because uses come after their declarations.
    for (let end = holder[key].length; end > 0; end = Math.min(end - size, holder[key].length)) {
      const list = holder[key];
      if (!list.slice(Math.max(0, end - size), end).some((item) => item.isVital && item.kind !== "try"))
        yield [holder, key, list.toSpliced(Math.max(0, end - size), Math.min(size, end))];
    }
  }
}

function nodesIn(tree) {
  const found = [];
  walk(tree, (node) => node.kind && found.push(node));
  return found;
}

/** The library calls a comparison as often as it likes, so one must stay as it is. */
function* nodeEdits(holder, key) {
  const node = holder[key];
  const isStatement = Array.isArray(holder) && holder.isStatements;
  if (/^(body|yes|no|before|between|after|first|cleanup|target|call|start)$/.test(key)) return;
  if (node.type !== Void && node.kind !== "literal") yield [holder, key, simplest(node.type) ?? node];
  const fits = (inner) => (isStatement || inner.type === node.type) && !/^(implicit|null)$/.test(inner.kind);
  for (const inner of nodesIn(node).filter(fits).slice(0, 6)) if (holder[key] === node) yield [holder, key, inner];
}

function* editsIn(tree, makeEdits) {
  for (const key of Object.keys(tree)) {
    const isOwned = (value) => Array.isArray(value) || value?.constructor === Object;
    if (!isOwned(tree[key]) || (tree[key].kind === "lambda" && tree[key].isVital)) continue;
    if (key === "statements") Object.defineProperty(tree[key], "isStatements", { value: true, configurable: true });
    yield* makeEdits(tree, key);
    if (isOwned(tree[key])) yield* editsIn(tree[key], makeEdits);
  }
}

function* memberEdits(type) {
  for (const key of ["fields", "methods"]) {
    for (const member of type[key] ?? []) {
      if (member.name !== "toS" && !member.fixed && !member.isPure)
        yield [type, key, type[key].filter((each) => each !== member)];
      if (member.initial) yield [member, "initial", undefined];
    }
  }
}

/** Whole statements go first, which is cheap and makes every later attempt quicker. */
function* editsOf(program) {
  const lists = (holder, key) => (LISTS.includes(key) ? listEdits(holder, key) : []);
  const nodes = (holder, key) => (holder[key].kind ? nodeEdits(holder, key) : []);
  for (const makeEdits of [lists, nodes]) {
    const done = new Set();
    for (let next = program.main; next; next = [...link(program).reached].find((each) => !done.has(each))) {
      done.add(next);
      if (next instanceof Type) yield* makeEdits === nodes ? memberEdits(next) : [];
      else if (!next.isPure) yield* editsIn(next, makeEdits);
    }
  }
}

/** Simplifies a program in place for as long as `stillFails` holds for it, or until the time is up. */
export async function shrink(program, stillFails, milliseconds) {
  const deadline = Date.now() + milliseconds;
  let { length } = sourceOf(program);
  const isBetter = async () => {
    try {
      if (sourceOf(program).length >= length) return false;
      program.expected = expectedResult(program);
    } catch {
      // The edit has left something undeclared, or unspecified.
      return false;
    }
    return stillFails(program);
  };
  for (let before; before !== length; ) {
    before = length;
    for (const [holder, key, replacement] of editsOf(program)) {
      if (Date.now() >= deadline) return;
      const [original, { expected }] = [holder[key], program];
      holder[key] = replacement;
      if (await isBetter()) length = sourceOf(program).length;
      else [holder[key], program.expected] = [original, expected];
    }
  }
}
