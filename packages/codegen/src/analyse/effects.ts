import { allFields, type Field, isRecord, maybeContent, type Type } from "@stormc/checker";
import type { Expr, GlobalSlot, IrFunction, Statement } from "../ir/ir.ts";
import { eachStatement, listCompletes, mainValue, someStatement } from "../ir/walk.ts";
import type { Component } from "./call-graph.ts";

/** A kind of memory: a member variable of any object, a global, or the slots of any Storage of one element type. */
export type Location = Field | GlobalSlot | Type;

/** Beyond this a function counts as writing everything, which keeps the analysis linear. */
const MOST_LOCATIONS = 96;

/** What running some code may change. */
export class Writes {
  everything = false;
  /** What externs can reach: any Storage and any Js. */
  external = false;
  private readonly locations = new Set<Location>();

  add(location: Location): void {
    if (this.everything) return;
    this.locations.add(location);
    this.everything = this.locations.size > MOST_LOCATIONS;
  }

  include(other: Writes): void {
    this.everything ||= other.everything;
    this.external ||= other.external;
    if (!this.everything) for (const location of other.locations) this.add(location);
  }

  has(location: Location): boolean {
    return this.everything || this.locations.has(location);
  }

  /** Whether the result of this node, apart from its arguments, may change. */
  affects(expr: Expr): boolean {
    switch (expr.kind) {
      case "field":
        return this.has(expr.field);
      case "global":
        return this.has(expr.slot);
      case "element":
        return this.external || this.has(expr.type);
      case "extern":
        return expr.extern.effect === "reads";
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
    return this.has(type) || allFields(type).some((field) => this.has(field) || this.changesValue(field.type, seen));
  }
}

export function neverReturns(fn: IrFunction): boolean {
  return !listCompletes(fn.body) && !someStatement(fn.body, ({ kind }) => kind === "return");
}

const UNKNOWN = new Writes();
UNKNOWN.everything = true;

/** What each function writes, directly or through its callees. */
export class Effects {
  private readonly summaries = new Map<IrFunction, Writes>();
  private readonly failing = new Set<IrFunction>();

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
        if (target.kind === "field") writes.add(target.field);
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
