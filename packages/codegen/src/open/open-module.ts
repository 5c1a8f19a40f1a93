import { allFields, append, type Catalogue, type Field, isObject, lineage, type Type } from "@stormc/checker";
import { bareName } from "@stormc/parser";
import type * as es from "estree";
import { waits } from "../analyse/call-graph.ts";
import type { Range } from "../emit/class-numbers.ts";
import { array, call, identifier, literal, statement } from "../emit/estree.ts";
import { footprintOf } from "../emit/footprint.ts";
import { MARK_SLOT, type Shape, type Slot } from "../emit/layout.ts";
import { OWN_FREE_NAMES, type Surroundings } from "../emit/module.ts";
import { Names } from "../emit/names.ts";
import { SiteTable } from "../emit/sites.ts";
import { declareCells, declareGlobal, declareShape } from "../emit/top-level.ts";
import { usedCells } from "../ir/cells.ts";
import type { CellKind, GlobalSlot, IrFunction, IrProgram } from "../ir/ir.ts";
import { operandOf, runsLater } from "../ir/nodes.ts";
import { callees } from "../ir/walk.ts";
import { typeIdentifier } from "../lower/identifiers.ts";

/**
 * The top level of a program that goes on growing. No decision in it is ever taken back: each name ends in a number
 * from the catalogue, which is also a class's number, and each type has a shape of its own.
 */
export class OpenModule implements Surroundings {
  readonly names = new Names(OWN_FREE_NAMES);
  readonly sites = new SiteTable();
  readonly freeNames = new Set<string>();
  private readonly catalogue: Catalogue;
  readonly blocking = new Set<IrFunction>();
  readonly resumable = new Set<IrFunction>();
  /** Each step has cells of its own. */
  private step = 0;
  private readonly declared = new Set<number>();
  private readonly numbered = new Set<Type>();

  constructor(catalogue: Catalogue) {
    this.catalogue = catalogue;
  }

  /** Takes in functions, and gives what they need to have declared. */
  add(functions: readonly IrFunction[], cells: IrProgram["cells"]): es.Statement[] {
    this.step++;
    const slots = new Set<GlobalSlot>();
    const footprints = functions.map((fn) => footprintOf(fn, this.catalogue, slots));
    for (const name of footprints.flatMap(({ freeNames }) => freeNames)) this.freeName(name);
    const declarations: es.Statement[] = [];
    const isNew = (id: number): boolean => this.declared.size < this.declared.add(id).size;
    for (const id of footprints.flatMap(({ made }) => made).filter(isNew)) {
      const { name, shape } = this.shapeFor(this.catalogue.find(id));
      declarations.push(...declareShape(name, shape, id));
    }
    for (const slot of slots) {
      if (isNew(slot.id)) declarations.push(declareGlobal(this.globalName(slot), operandOf(slot.type)));
    }
    for (const [kind, count] of usedCells(cells)) declarations.push(declareCells(this.cellsName(kind), kind, count));
    return declarations;
  }

  /** Tells the runtime the bases of each class that has been given a number since the last time. */
  takeLineages(): es.Statement[] {
    const types = [...this.numbered];
    this.numbered.clear();
    return types.map((type) => {
      const numbers = this.catalogue.idsOf(lineage(type)).map((id) => literal(id));
      return statement(call(identifier(this.freeName("defineLineage")), [array(numbers)]));
    });
  }

  functionName(fn: IrFunction): string {
    return `${fn.name}$${fn.id}`;
  }

  fails(): boolean {
    return false;
  }

  blocks(fn: IrFunction): boolean {
    return this.blocking.has(fn);
  }

  isGenerator(fn: IrFunction): boolean {
    return (this.blocks(fn) && !this.resumable.has(fn)) || (runsLater(fn) && fn.role !== "callback");
  }

  globalName(slot: GlobalSlot): string {
    return `${slot.name}$${slot.id}`;
  }

  cellsName(kind: CellKind): string {
    return `$${kind.toLowerCase()}s$${this.step}`;
  }

  slotName(field: Field): string {
    return `${bareName(field.name)}$${this.catalogue.idOf(field)}`;
  }

  shapeFor(type: Type): { name: string; shape: Shape; slots: Slot[] } {
    const id = this.catalogue.idOf(type);
    const slots = allFields(type).map((field): Slot => {
      const operand = operandOf(field.type);
      return { name: this.slotName(field), kind: operand, operand, fieldNames: [field.name] };
    });
    const shape: Shape = isObject(type)
      ? { type: id, slots: [...slots, MARK_SLOT], classSlot: "own" }
      : { type: id, slots, classSlot: undefined };
    return { name: `${typeIdentifier(type)}$${id}`, shape, slots };
  }

  hasOwnClassSlot(): boolean {
    return true;
  }

  range(type: Type): Range {
    const id = this.catalogue.idOf(type);
    this.numbered.add(type);
    return { first: id, last: id };
  }

  testClass(number: es.Expression, type: Type): es.Expression {
    return call(identifier(this.freeName("descendsFrom")), [number, literal(this.catalogue.idOf(type))]);
  }

  freeName(name: string): string {
    if (!this.names.has(name)) this.names.take(name);
    this.freeNames.add(name);
    return name;
  }

  /** Any that is `changeable` may come to block. Earlier functions call new ones only through those. */
  findBlocking(functions: readonly IrFunction[], changeable: ReadonlySet<IrFunction>): void {
    const callers = new Map<IrFunction, IrFunction[]>();
    for (const fn of functions) for (const callee of callees(fn)) append(callers, callee, fn);
    const found = new Set([
      ...functions.filter((fn) => changeable.has(fn) || waits(fn)),
      ...[...callers.keys()].filter((fn) => this.blocks(fn)),
    ]);
    for (const fn of found) {
      this.blocking.add(fn);
      if (!runsLater(fn) || fn.role === "iterator") for (const caller of callers.get(fn) ?? []) found.add(caller);
    }
  }
}
