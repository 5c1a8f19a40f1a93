// Narrows many overloads down to those that an argument's type could fit, so that a call need not try them all.

import { append } from "../definitions/package.ts";
import { mayHaveCasts } from "../definitions/types.ts";
import { type Callable, type NamedThread, paramsOf } from "../model/entities.ts";
import { lineage, maybeContent, type Type } from "../model/type.ts";
import type { Operand } from "./operand.ts";

type Candidates = readonly (Callable | NamedThread)[];

/** Fewer are sooner tried than looked up. */
const FEWEST_INDEXED = 16;

/** What the candidates take at one position. They go by their places in the list. */
interface Column {
  /** By the parameter's type, or by the content of its Maybe. */
  readonly byType: Map<Type, number[]>;
  /** Those whose parameter may take a type that is unrelated to it. */
  readonly open: number[];
}

/** A list grows while its signatures are being resolved, so the index notes how long it was. */
const indexes = new WeakMap<Candidates, { readonly length: number; readonly columns: Column[] }>();

function makeColumn(candidates: Candidates, position: number): Column {
  const column: Column = { byType: new Map(), open: [] };
  // Many may have one type here, such as that of `this`.
  const types = new Set(candidates.flatMap((candidate) => paramsOf(candidate)[position] ?? []));
  const castTargets = new Set([...types].filter(mayHaveCasts));
  for (const [place, candidate] of candidates.entries()) {
    const param: Type | undefined = paramsOf(candidate)[position];
    const content = param && maybeContent(param);
    if (content) append(column.byType, content, place);
    else if (candidate.kind === "functionTemplate" || (param && castTargets.has(param))) column.open.push(place);
    else if (param) append(column.byType, param, place);
  }
  return column;
}

function columnOf(candidates: Candidates, position: number): Column {
  let index = indexes.get(candidates);
  if (index?.length !== candidates.length) {
    index = { length: candidates.length, columns: [] };
    indexes.set(candidates, index);
  }
  index.columns[position] ??= makeColumn(candidates, position);
  return index.columns[position];
}

/** Leaves out only candidates that cannot fit, and keeps the order of the rest. */
export function plausibleCandidates(candidates: Candidates, args: readonly Operand[]): Candidates {
  if (candidates.length < FEWEST_INDEXED) return candidates;
  let fewest = candidates.length;
  let chosen: number[][] | undefined;
  for (const [position, arg] of args.entries()) {
    // A literal, a jump and an error fit by rules of their own.
    if (arg.kind === "flexible" || !arg.type.definition) continue;
    const { byType, open } = columnOf(candidates, position);
    const content = maybeContent(arg.type);
    const related = [...lineage(arg.type), ...(content ? lineage(content) : [])];
    const lists = [open, ...related.map((type) => byType.get(type) ?? [])];
    const count = lists.reduce((sum, list) => sum + list.length, 0);
    if (count < fewest) [fewest, chosen] = [count, lists];
  }
  if (!chosen) return candidates;
  return chosen
    .flat()
    .sort((a, b) => a - b)
    .map((place) => candidates[place]);
}
