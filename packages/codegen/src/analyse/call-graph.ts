import type { IrFunction, Statement } from "../ir/ir.ts";
import { runsLater } from "../ir/nodes.ts";
import { callees, mainValue, someStatement } from "../ir/walk.ts";

/** Functions that can all reach one another. */
export interface Component {
  readonly functions: readonly IrFunction[];
  readonly recursive: boolean;
  /** What its functions call. */
  readonly callees: ReadonlySet<IrFunction>;
}

interface Visit {
  readonly fn: IrFunction;
  readonly callees: ReadonlySet<IrFunction>;
  readonly rest: Iterator<IrFunction>;
  readonly index: number;
  low: number;
  done: boolean;
}

/** The strongly connected components of all that `entry` reaches, callees before their callers. */
export function components(entry: IrFunction): Component[] {
  return componentsFrom([entry], () => true);
}

/** Follows only calls of the functions that `counts` accepts. This is Tarjan's algorithm without recursion. */
export function componentsFrom(roots: readonly IrFunction[], counts: (fn: IrFunction) => boolean): Component[] {
  const visits = new Map<IrFunction, Visit>();
  const path: Visit[] = [];
  const open: Visit[] = [];
  const result: Component[] = [];
  const enter = (fn: IrFunction): void => {
    const called = callees(fn);
    const visit = { fn, callees: called, rest: called.values(), index: visits.size, low: visits.size, done: false };
    visits.set(fn, visit);
    path.push(visit);
    open.push(visit);
  };
  for (let at = 0; at < roots.length || path.length > 0; ) {
    if (path.length === 0) {
      if (!visits.has(roots[at])) enter(roots[at]);
      at++;
      continue;
    }
    const visit = path[path.length - 1];
    const next = visit.rest.next();
    if (!next.done) {
      const seen = visits.get(next.value);
      if (!seen && counts(next.value)) enter(next.value);
      else if (seen && !seen.done) visit.low = Math.min(visit.low, seen.index);
      continue;
    }
    path.pop();
    if (path.length > 0) path[path.length - 1].low = Math.min(path[path.length - 1].low, visit.low);
    if (visit.low !== visit.index) continue;
    const members = open.splice(open.lastIndexOf(visit)).reverse();
    for (const member of members) member.done = true;
    result.push({
      functions: members.map(({ fn }) => fn),
      recursive: members.length > 1 || visit.callees.has(visit.fn),
      callees: members.length > 1 ? new Set(members.flatMap((member) => [...member.callees])) : visit.callees,
    });
  }
  return result;
}

/** Whether a function has a blocking extern of its own. */
export function waits(fn: IrFunction): boolean {
  const blocks = (statement: Statement): boolean => {
    const value = mainValue(statement);
    return value?.kind === "extern" && value.extern.effect === "blocks";
  };
  return fn.kept?.waits ?? someStatement(fn.body, blocks);
}

/** The functions that can reach a blocking extern, and so must be generators. `order` has callees first. */
export function blockingFunctions(order: readonly Component[]): Set<IrFunction> {
  const functions = order.flatMap((component) => component.functions);
  const blocking = new Set(functions.filter(waits));
  if (blocking.size === 0) return blocking;
  const callers = new Map<IrFunction, IrFunction[]>(functions.map((fn) => [fn, []]));
  for (const fn of functions) for (const callee of callees(fn)) callers.get(callee)?.push(fn);
  for (const fn of blocking)
    if (!runsLater(fn) || fn.role === "iterator") for (const caller of callers.get(fn) ?? []) blocking.add(caller);
  return blocking;
}
