import { allFields, type Field, inherits, isObject, isRecord, lineage, maybeContent, type Type } from "@stormc/checker";
import type { Expr, GlobalSlot, IrFunction, Node, Statement } from "../ir/ir.ts";
import { declaredType } from "../ir/nodes.ts";
import { completes, eachStatement, listCompletes, mainValue, someStatement } from "../ir/walk.ts";
import type { Component } from "./call-graph.ts";

/** A kind of memory: a member variable, a global, or the slots of any Storage of one element type. */
export type Location = Field | GlobalSlot | Type;

/** Beyond this a function counts as writing everything, which keeps the analysis linear. */
const MOST_LOCATIONS = 96;

/** What is known of the object that a member variable is read from. An Int[] and a Str[] never share a `size`. */
function holderOf({ args, field }: Node<"field">): Type {
  const declared = declaredType(args[0]);
  const type = declared && (maybeContent(declared) ?? declared);
  return type && isObject(type) && inherits(type, field.owner) ? type : field.owner;
}

/** What running some code may change. */
export class Writes {
  everything = false;
  /** What externs can reach: any Js, and any Storage. */
  external = false;
  /** For a member variable, also the types of the objects. */
  private readonly locations = new Map<Location, Type[]>();

  private readonly owners = new Set<Type>();

  add(location: Location, holders: readonly Type[] = []): void {
    if (this.everything) return;
    const known = this.locations.get(location) ?? [];
    for (const holder of holders) if (!known.includes(holder)) known.push(holder);
    this.locations.set(location, known);
    if ("owner" in location) this.owners.add(location.owner);
    this.everything = this.locations.size > MOST_LOCATIONS || known.length > MOST_LOCATIONS;
  }

  include(other: Writes): void {
    this.everything ||= other.everything;
    this.external ||= other.external;
    if (!this.everything) for (const [location, holders] of other.locations) this.add(location, holders);
  }

  has(location: Location): boolean {
    return this.everything || this.locations.has(location);
  }

  /** Whether the result of this node, apart from its arguments, may change. */
  affects(expr: Expr): boolean {
    switch (expr.kind) {
      case "field": {
        const holders = this.locations.get(expr.field);
        const holder = holders && holderOf(expr);
        return (
          this.everything ||
          (holder !== undefined && (holders ?? []).some((other) => inherits(other, holder) || inherits(holder, other)))
        );
      }
      case "global":
        return this.has(expr.slot);
      case "element":
        return this.external || this.has(expr.type);
      case "extern":
        return expr.extern.effect === "reads";
      case "cell":
      case "classOf":
      case "classTest":
        return true;
      default:
        return false;
    }
  }

  /** Whether a value of this type, or one inside it, may be changed in place or moved within a Storage. */
  changesValue(type: Type, seen = new Set<Type>()): boolean {
    const content = maybeContent(type);
    if (content) return this.changesValue(content, seen);
    if (!isRecord(type) || seen.has(type)) return false;
    seen.add(type);
    if (this.has(type) || lineage(type).some((part) => this.owners.has(part))) return true;
    return allFields(type).some((field) => this.changesValue(field.type, seen));
  }
}

/** A call of a coroutine always returns, with its generator. */
export function neverReturns(fn: IrFunction): boolean {
  return fn.role !== "coroutine" && !listCompletes(fn.body) && !someStatement(fn.body, ({ kind }) => kind === "return");
}

const UNKNOWN = new Writes();
UNKNOWN.everything = true;

/** What each function writes, directly or through its callees. */
export class Effects {
  private readonly summaries = new Map<IrFunction, Writes>();
  private readonly failing = new Set<IrFunction>();

  static of(order: readonly Component[]): Effects {
    const effects = new Effects();
    for (const component of order) effects.summarise(component);
    return effects;
  }

  /** Summarises functions whose callees in other components have been summarised. */
  summarise({ functions }: Component): void {
    const writes = new Writes();
    for (const fn of functions) this.summaries.set(fn, writes);
    for (const fn of functions) {
      this.collect(fn.body, writes);
      if (neverReturns(fn)) this.failing.add(fn);
    }
  }

  /** Whether a call always ends in an exception. */
  fails(fn: IrFunction): boolean {
    return this.failing.has(fn);
  }

  /** Whether control never gets past this statement, because it jumps or calls a function that fails. */
  stops(statement: Statement | undefined): boolean {
    const value = statement && mainValue(statement);
    return statement !== undefined && (!completes(statement) || (value?.kind === "call" && this.fails(value.fn)));
  }

  ofFunction(fn: IrFunction): Writes {
    return this.summaries.get(fn) ?? UNKNOWN;
  }

  of(statements: readonly Statement[]): Writes {
    const writes = new Writes();
    this.collect(statements, writes);
    return writes;
  }

  private collect(statements: readonly Statement[], writes: Writes): void {
    eachStatement(statements, (statement) => {
      if (statement.kind === "assign") {
        const { target } = statement;
        if (target.kind === "field") writes.add(target.field, [holderOf(target)]);
        else if (target.kind === "global") writes.add(target.slot);
        else if (target.kind === "element") writes.add(target.type);
      }
      const value = mainValue(statement);
      if (value?.kind === "extern") {
        // While one user thread is blocked, the others run.
        writes.everything ||= value.extern.effect === "blocks";
        writes.external ||= value.extern.effect === "writes";
      } else if (value?.kind === "call" && !(this.fails(value.fn) && !value.fn.site)) {
        // The library's ways of throwing write only to the new exception.
        const called = this.ofFunction(value.fn);
        if (called !== writes) writes.include(called);
      }
    });
  }
}
