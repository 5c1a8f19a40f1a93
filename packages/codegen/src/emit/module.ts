import { allFields, type Catalogue, type Field, type Type } from "@stormc/checker";
import type * as es from "estree";
import { neverReturns } from "../analyse/effects.ts";
import type { GenerateOptions } from "../generated.ts";
import { usedCells } from "../ir/cells.ts";
import type { CellKind, GlobalSlot, IrFunction, IrProgram, Operand } from "../ir/ir.ts";
import { operandOf, storedFields } from "../ir/nodes.ts";
import { type Fact, type Footprint, factOf, type Ledger, type Stored, subjectOf } from "../reuse/ledger.ts";
import type { Validity } from "../reuse/validity.ts";
import { ClassNumbers, type Range } from "./class-numbers.ts";
import { array, declaration, identifier } from "./estree.ts";
import { footprintOf } from "./footprint.ts";
import { Layout, type Shape, type Slot, storedFormOf } from "./layout.ts";
import { Names } from "./names.ts";
import { SiteTable } from "./sites.ts";
import { STORAGE_NAMES } from "./storage.ts";
import { declareCells, declareGlobal, declareShape } from "./top-level.ts";

/** What the emitter itself may refer to, besides the names in externs. */
export const OWN_FREE_NAMES = [
  ...`Math BigInt intFromDouble intFromWide longFromInteger longFromDouble wordFromDouble doubleFromLong doubleFromWord
    floatFromWide shiftWordLeft shiftWordRight divideWords remainderOfWords signedOrNull unsignedOrNull
    sameWord lessWord greaterWord resumeWaiting resumeNow runOrSuspend promising`.split(/\s+/),
  ...STORAGE_NAMES,
];

/**
 * An extern may name this list of the program's JavaScript classes. Objects are sent to other threads by their place in
 * it.
 */
export const SHAPE_LIST = "programShapes";

/** With fewer modules than this, loading them one by one would cost more than it could save. */
const FEWEST_MODULES = 4;

interface Declarations {
  readonly statements: es.Statement[];
  readonly declares: string[];
  readonly mentions: string[];
}

/** All that a function's emitter asks of the code around it. */
export type Surroundings = Pick<
  Module,
  | "names"
  | "sites"
  | "functionName"
  | "fails"
  | "blocks"
  | "isGenerator"
  | "globalName"
  | "cellsName"
  | "slotName"
  | "shapeFor"
  | "hasOwnClassSlot"
  | "range"
  | "freeName"
> & {
  readonly isCut?: boolean;
  /** For where the descendants of a class do not form a range. */
  testClass?(number: es.Expression, type: Type): es.Expression;
};

/**
 * The top level of the output: its names, classes and globals. A function's emitter learns all that it has to agree
 * on with other functions from here, so its questions are the facts that its code counts on.
 */
export class Module {
  readonly program: IrProgram;
  readonly names: Names;
  readonly sites: SiteTable;
  readonly footprints = new Map<IrFunction, Footprint>();
  readonly types = new Map<number, Stored>();
  readonly globals = new Map<number, [name: string, operand: Operand]>();
  readonly topLevel = new Map<number, string>();
  readonly numbers: ClassNumbers;
  /** Set if it is to be cut into modules. */
  readonly moduleSize: number | undefined;
  private readonly catalogue: Catalogue;
  private readonly earlier: Ledger | undefined;
  private readonly layout: Layout;
  private readonly byId = new Map<number, IrFunction>();
  private readonly blocking: ReadonlySet<IrFunction>;
  private readonly resumable: ReadonlySet<IrFunction>;
  private readonly failing: ReadonlySet<IrFunction>;
  private readonly shapes = new Map<Shape, number>();
  private readonly packings = new Map<number, Type>();
  private current: Footprint | undefined;
  private reads: Set<Fact> | undefined;

  constructor(
    program: IrProgram,
    functions: readonly IrFunction[],
    blocking: ReadonlySet<IrFunction>,
    resumable: ReadonlySet<IrFunction>,
    validity: Validity | undefined,
    { reservedNames = [], moduleSize }: Pick<GenerateOptions, "reservedNames" | "moduleSize">,
  ) {
    const { catalogue, classes } = program;
    this.program = program;
    this.catalogue = catalogue;
    this.moduleSize = moduleSize && functions.length > FEWEST_MODULES * moduleSize ? moduleSize : undefined;
    this.earlier = validity?.ledger;
    this.sites = new SiteTable(this.earlier?.traces);
    this.blocking = blocking;
    this.resumable = resumable;
    this.failing = new Set(functions.filter((fn) => neverReturns(fn)));
    for (const types of program.stored.values())
      for (const type of types) this.packings.set(catalogue.idOf(type), type);

    const slots = new Set<GlobalSlot>();
    for (const fn of functions) {
      const footprint = fn.kept?.footprint ?? footprintOf(fn, catalogue, slots);
      this.byId.set(fn.id, fn);
      this.footprints.set(fn, footprint);
      if (!fn.kept) for (const type of [...footprint.made, ...footprint.inspected]) this.addType(type, undefined);
    }
    const made = this.all("made");
    for (const type of [...classes, ...made, ...this.all("inspected")]) this.addType(type, validity);
    for (const { id, name, type } of slots) this.globals.set(id, [name, operandOf(type)]);
    for (const id of this.all("globals")) {
      const known = this.globals.get(id) ?? this.earlier?.globals[id];
      if (known) this.globals.set(id, known);
    }
    this.numbers = new ClassNumbers(this.types, classes, this.all("ranged"), this.earlier?.blocks);
    this.layout = new Layout(this.types, this.numbers.order, classes, {
      tested: this.all("tested"),
      changing: this.all("changing"),
      marked: this.all("marked"),
    });
    for (const type of made) this.shapes.set(this.layout.shapeOf(type) as Shape, type);
    this.names = new Names([...OWN_FREE_NAMES, ...reservedNames, ...this.all("freeNames")]);
    this.chooseNames(functions);
  }

  get isCut(): boolean {
    return this.moduleSize !== undefined;
  }

  /** Everything of one sort that any function needs. */
  all<Sort extends keyof Footprint>(sort: Sort): Set<Footprint[Sort][number]> {
    const items = new Set<Footprint[Sort][number]>();
    for (const footprint of this.footprints.values()) for (const item of footprint[sort]) items.add(item);
    return items;
  }

  /** Starts on a function. The facts that it asks for are added to `reads`. */
  enter(fn: IrFunction, reads: Set<Fact> | undefined): void {
    this.current = this.footprints.get(fn);
    this.reads = reads;
    for (const type of this.program.stored.get(fn) ?? []) reads?.add(factOf("packing", this.catalogue.idOf(type)));
  }

  functionName(fn: IrFunction): string {
    this.reads?.add(factOf("call", fn.id));
    return this.nameOf(fn.id);
  }

  fails(fn: IrFunction): boolean {
    return this.failing.has(fn);
  }

  blocks(fn: IrFunction): boolean {
    return this.blocking.has(fn);
  }

  isGenerator(fn: IrFunction): boolean {
    return (this.blocks(fn) && !this.resumable.has(fn)) || fn.role === "coroutine" || fn.role === "iterator";
  }

  globalName(slot: GlobalSlot): string {
    this.reads?.add(factOf("global", slot.id));
    return this.nameOf(slot.id);
  }

  cellsName(kind: CellKind): string {
    const id = this.idOfCells(kind);
    this.reads?.add(factOf("cells", id));
    return this.nameOf(id);
  }

  slotName(field: Field): string {
    this.reads?.add(factOf("layout", this.catalogue.idOf(field.owner)));
    return this.layout.slotOf(this.catalogue.idOf(field)).name;
  }

  /** The shape of a type's objects, and the slot for each of its stored member variables. */
  shapeFor(type: Type): { name: string; shape: Shape; slots: Slot[] } {
    const id = this.catalogue.idOf(type);
    this.reads?.add(factOf("layout", id));
    const shape = this.layout.shapeOf(id) as Shape;
    return { name: this.nameOf(this.idOfShape(shape)), shape, slots: this.layout.slotsOf(id) };
  }

  hasOwnClassSlot(type: Type): boolean {
    const id = this.catalogue.idOf(type);
    this.reads?.add(factOf("layout", id));
    return this.layout.shapeOf(id)?.classSlot === "own";
  }

  range(type: Type): Range {
    const id = this.catalogue.idOf(type);
    this.reads?.add(factOf("range", id));
    return this.numbers.range(id);
  }

  freeName(name: string): string {
    if (!this.current?.freeNames.includes(name)) this.current?.freeNames.push(name);
    return name;
  }

  /** What has been decided, as text that is the same whenever code for one decision is right for the other. */
  valueOf(fact: Fact): string | undefined {
    const id = subjectOf(fact);
    switch (fact.slice(0, fact.indexOf(" "))) {
      case "call": {
        const fn = this.byId.get(id);
        if (!fn) return undefined;
        return JSON.stringify([
          this.nameOf(id),
          this.blocks(fn),
          this.isGenerator(fn),
          this.fails(fn),
          fn.splitting,
          fn.convention,
        ]);
      }
      case "layout": {
        const shape = this.layout.shapeOf(id);
        if (!shape) return "";
        const members = this.layout.fieldsOf(id).map((field) => `${field}=${this.layout.slotOf(field).name}`);
        const slots = shape.slots.map(({ name, operand }) => `${name}:${operand}`);
        return `${this.nameOf(this.idOfShape(shape))} ${shape.classSlot === "own"} ${slots} ${members}`;
      }
      case "range":
        return Object.values(this.numbers.range(id)).join();
      case "packing": {
        const type = this.packings.get(id);
        if (!type) return this.earlier?.facts[fact];
        const slot = this.program.packed.get(type);
        return slot ? `${slot.name} ${this.catalogue.idsOf(storedFields(this.program, allFields(type)))}` : "";
      }
      case "global":
        return `${this.nameOf(id)} ${this.isCut}`;
      default:
        return this.nameOf(id);
    }
  }

  /** All but the functions, in groups that are printed with a blank line between them. */
  *declarations(): Generator<Declarations> {
    const shapes: string[] = [];
    for (const [shape, type] of this.shapes) {
      const name = this.nameOf(this.idOfShape(shape));
      shapes.push(name);
      yield { statements: declareShape(name, shape, this.numbers.range(type).first), declares: [name], mentions: [] };
    }
    const statements = [
      ...[...this.globals].map(([id, [, operand]]) => declareGlobal(this.nameOf(id), operand, this.isCut)),
      ...usedCells(this.program.cells).map(([kind, count]) =>
        declareCells(this.nameOf(this.idOfCells(kind)), kind, count),
      ),
    ];
    const declares = [...[...this.globals.keys()].map((id) => this.nameOf(id)), ...this.cellsNames()];
    const listsShapes = this.all("freeNames").has(SHAPE_LIST);
    if (listsShapes) {
      statements.push(declaration("const", SHAPE_LIST, array(shapes.map(identifier))));
      declares.push(SHAPE_LIST);
    }
    if (statements.length > 0) yield { statements, declares, mentions: listsShapes ? shapes : [] };
  }

  /** What these functions may refer to at the top level, besides other functions. */
  dataNames(functions: readonly IrFunction[]): string[] {
    const names = this.cellsNames();
    for (const fn of functions) {
      const { globals, made, freeNames } = this.footprints.get(fn) as Footprint;
      for (const id of globals) names.push(this.nameOf(id));
      for (const type of made) names.push(this.nameOf(this.idOfShape(this.layout.shapeOf(type) as Shape)));
      if (freeNames.includes(SHAPE_LIST)) names.push(SHAPE_LIST);
    }
    return names;
  }

  private cellsNames(): string[] {
    return usedCells(this.program.cells).map(([kind]) => this.nameOf(this.idOfCells(kind)));
  }

  private nameOf(id: number): string {
    return this.topLevel.get(id) as string;
  }

  private idOfCells(kind: CellKind): number {
    return this.catalogue.intern("cells", [], kind);
  }

  private idOfShape(shape: Shape): number {
    return this.catalogue.intern("shape", [shape.type]);
  }

  /** A type that no fresh code works on has not been through the optimiser, and stays as it is recorded. */
  private addType(id: number, validity: Validity | undefined): void {
    if (this.types.has(id)) return;
    const stored = validity?.stored(id) ?? storedFormOf(this.program, this.catalogue.find(id));
    this.types.set(id, stored);
    if (stored.base !== null) this.addType(stored.base, validity);
  }

  /** Earlier names stay, and after them the program's own get the first choice. */
  private chooseNames(functions: readonly IrFunction[]): void {
    const wanted = new Map<number, string>();
    for (const fn of functions) if (fn.site) wanted.set(fn.id, fn.name);
    for (const type of this.types.keys()) {
      const shape = this.layout.shapeOf(type) as Shape;
      const id = this.idOfShape(shape);
      if (this.shapes.has(shape) || this.earlier?.names[id])
        wanted.set(id, (this.types.get(shape.type) as Stored).name);
    }
    for (const [kind] of usedCells(this.program.cells)) wanted.set(this.idOfCells(kind), `${kind.toLowerCase()}s`);
    for (const [id, [name]] of this.globals) wanted.set(id, name);
    for (const fn of functions) if (!fn.site) wanted.set(fn.id, fn.name);
    for (const id of wanted.keys()) {
      const name = this.earlier?.names[id];
      if (name) this.topLevel.set(id, this.names.take(name));
    }
    for (const [id, name] of wanted) if (!this.topLevel.has(id)) this.topLevel.set(id, this.names.take(name));
  }
}
