// What a loop leaves behind: its totals, and the arrays that it appends to or changes. This goes by the text of the
// loop alone. That it has no other effects is proved later, on the intermediate form, and that no other name leads to
// those arrays is tested when it runs.
import type { Variable } from "../model/entities.ts";
import { isRecord, voidType } from "../model/type.ts";
import type { Expr, Node } from "../model/typed.ts";
import { childrenOf, declaredBy, nodesIn } from "../model/walk.ts";
import type { Counter } from "./counter.ts";
import {
  additionOf,
  arrayCall,
  bare,
  changedPlace,
  changedVariable,
  intrinsicOf,
  isArray,
  statementsIn,
} from "./patterns.ts";

/** `own`: each turn has the element at the counter. `rows`: the same, for an array there. `stores`: it only assigns. */
export type Access = "appends" | "own" | "rows" | "stores";

export interface Target {
  /** A variable, or member variables from one on. It is the same array in every turn. */
  readonly path: Expr;
  readonly name: string;
  readonly access: Access;
  /** The nodes that name it. */
  readonly mentions: ReadonlySet<Expr>;
  /** Its `a[i] = x`. */
  readonly stores: ReadonlySet<Expr>;
}

export interface Outputs {
  readonly totals: readonly Variable[];
  readonly targets: readonly Target[];
}

/** A mention of an array, with the call whose receiver it is. */
interface Use {
  readonly mention: Expr;
  readonly call: Node<"call"> | undefined;
}

function elementAccess(expr: Expr): Node<"call"> | undefined {
  return arrayCall(expr, "[]", "unchecked");
}

function appending(expr: Expr): Node<"call"> | undefined {
  return arrayCall(expr, "push", "<<");
}

class Survey {
  private readonly counter: Variable;
  private readonly nodes: readonly Expr[];
  private readonly statements: ReadonlySet<Expr>;
  private readonly inner: ReadonlySet<Variable>;
  /** The values of the variables that are never assigned, in the loop and in its header. */
  private readonly values = new Map<Variable, Expr>();
  private readonly numbers = new Map<object, number>();

  constructor(setup: readonly Expr[], loop: Node<"loop">, counter: Counter) {
    const parts = [loop.condition?.value as Expr, loop.second as Expr];
    this.counter = counter.variable;
    this.nodes = parts.flatMap(nodesIn);
    this.statements = statementsIn(parts[1]);
    this.inner = new Set(this.nodes.flatMap(declaredBy));
    for (const node of [...setup, ...this.nodes]) {
      if (node.kind === "declare" && !node.variable.assigned) this.values.set(node.variable, node.value);
    }
  }

  totals(): Variable[] | string {
    const changes = this.nodes.filter(
      (node) => changedVariable(node) && !this.inner.has(changedVariable(node) as Variable),
    );
    const totals = [...new Set(changes.map((node) => changedVariable(node) as Variable))];
    for (const total of totals) {
      const own = changes.filter((node) => changedVariable(node) === total);
      const results = own.map((node) => (node.kind === "assign" ? bare(node.value) : node));
      const isSum = results.every((node) => node.kind === "call" && /^[+-]=?$/.test(node.fn.name));
      if (isSum && /^(Float|Double)$/.test(total.type.primitive ?? ""))
        return `'${total.name}' is a floating-point number, whose sums are never regrouped`;
      if (!own.every((node) => additionOf(node) && this.statements.has(node)))
        return `a turn changes '${total.name}' for the next`;
      const expected = own.reduce((count, node) => count + (node.kind === "assign" ? 2 : 1), 0);
      const mentions = this.nodes.filter((node) => node.kind === "local" && node.variable === total).length;
      if (mentions !== expected) return `a turn reads '${total.name}', which earlier turns add to`;
    }
    return totals;
  }

  targets(): Target[] | string {
    const targets = new Map<string, Target>();
    for (const node of this.nodes) {
      const path = this.changedArray(node);
      const key = path && this.keyOf(path);
      if (!path || key === undefined || targets.has(key)) continue;
      const target = this.classify(this.original(path), key);
      if (typeof target !== "string") targets.set(key, target);
      else if (changedPlace(node) || appending(node)) return target;
    }
    return [...targets.values()];
  }

  /** A range loop keeps its array in a variable of its own. */
  private original(expr: Expr): Expr {
    const path = bare(expr);
    const value = path.kind === "local" && !this.inner.has(path.variable) ? this.values.get(path.variable) : undefined;
    return value && isArray(path.type) && this.keyOf(value) !== undefined ? bare(value) : path;
  }

  /** Nothing unless it is a path from outside the loop. */
  private keyOf(expr: Expr): string | undefined {
    const path = this.original(expr);
    const numberOf = (entity: object): string => {
      if (!this.numbers.has(entity)) this.numbers.set(entity, this.numbers.size);
      return `${this.numbers.get(entity)}`;
    };
    if (path.kind === "global") return numberOf(path.global);
    if (path.kind === "local") return this.inner.has(path.variable) ? undefined : numberOf(path.variable);
    const holder = path.kind === "field" ? this.keyOf(path.object) : undefined;
    return path.kind === "field" && holder !== undefined ? `${holder}.${numberOf(path.field)}` : undefined;
  }

  /** The outer array that a place is in, through values and rows. */
  private arrayAround(expr: Expr): Expr | undefined {
    const place = bare(expr);
    const [array] = elementAccess(place)?.args ?? [];
    if (array) return this.keyOf(array) === undefined ? this.arrayAround(array) : array;
    if (place.kind === "field" && isRecord(place.object.type)) return this.arrayAround(place.object);
    const row =
      place.kind === "local" &&
      isArray(place.type) &&
      this.inner.has(place.variable) &&
      this.values.get(place.variable);
    return row ? this.arrayAround(row) : undefined;
  }

  /** A call that gives nothing is likely to change the element that it is given. */
  private changedArray(node: Expr): Expr | undefined {
    const place = changedPlace(node);
    if (place) return isArray(place.type) && place.kind === "local" ? undefined : this.arrayAround(place);
    if (node.kind !== "call") return undefined;
    if (appending(node)) return this.keyOf(node.args[0]) === undefined ? this.arrayAround(node.args[0]) : node.args[0];
    const changeable = node.args.filter(
      (arg, at) => isArray(arg.type) || (at === 0 && node.fn.role === "member" && isRecord(arg.type)),
    );
    return node.type === voidType ? changeable.map((arg) => this.arrayAround(arg)).find(Boolean) : undefined;
  }

  private usesOf(key: string): Use[] {
    return this.nodes.flatMap((parent) =>
      parent.kind === "upcast"
        ? []
        : childrenOf(parent).flatMap((child, at) => {
            const mention = child.kind === "upcast" ? child.value : child;
            const isPath =
              /^(local|field|global)$/.test(mention.kind) && isArray(mention.type) && this.keyOf(mention) === key;
            return isPath ? [{ mention, call: parent.kind === "call" && at === 0 ? parent : undefined }] : [];
          }),
    );
  }

  private isCounter(index: Expr): boolean {
    const expr = bare(index);
    if (expr.type.primitive !== "Int" && expr.type.primitive !== "Nat") return false;
    if (expr.kind === "call") return intrinsicOf(expr) === "convert" && this.isCounter(expr.args[0]);
    if (expr.kind !== "local") return false;
    const value = this.inner.has(expr.variable) ? this.values.get(expr.variable) : undefined;
    return expr.variable === this.counter || (value !== undefined && this.isCounter(value));
  }

  private classify(path: Expr, key: string): Target | string {
    const name =
      path.kind === "local"
        ? path.variable.name
        : path.kind === "field"
          ? path.field.name
          : path.kind === "global"
            ? path.global.name
            : "";
    const uses = this.usesOf(key);
    const calls = uses.map(({ call }) => call);
    const stores = new Set(
      this.nodes.filter((node) => node.kind === "assign" && calls.includes(node.target as Node<"call">)),
    );
    const common = { path, name, mentions: new Set(uses.map(({ mention }) => mention)), stores };

    // In `a << x << y`, only the whole is a statement.
    const chained = new Set<Expr>();
    for (const statement of this.statements) {
      for (let link = appending(statement); link; link = appending(bare(link.args[0]))) chained.add(link);
    }
    if (calls.every((call) => call && chained.has(call))) return { ...common, access: "appends" };
    if (calls.some((call) => call && appending(call))) return `a turn uses '${name}', which earlier turns append to`;

    const accesses = calls.filter((call) => !call || !arrayCall(call, "count"));
    if (accesses.every((call) => call && elementAccess(call) && this.isCounter(call.args[1]))) {
      return { ...common, access: isArray(path.type.typeArgs[0]) && stores.size === 0 ? "rows" : "own" };
    }
    const onlyStores = accesses.length === stores.size && [...stores].every((store) => this.statements.has(store));
    return onlyStores ? { ...common, access: "stores" } : `a turn may use an element of '${name}' that another changes`;
  }
}

/** Gives why not, if the turns depend on each other. `setup` is what comes just before the loop, in its own block. */
export function outputsOf(setup: readonly Expr[], loop: Node<"loop">, counter: Counter): Outputs | string {
  const survey = new Survey(setup, loop, counter);
  const totals = survey.totals();
  if (typeof totals === "string") return totals;
  const targets = survey.targets();
  return typeof targets === "string" ? targets : { totals, targets };
}
