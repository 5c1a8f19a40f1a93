import { allFields, append, type Field, isObject, lineage, type Type } from "@stormc/checker";
import type { Expr, IrProgram } from "../ir/ir.ts";
import { blank, operandOf, storedFields } from "../ir/nodes.ts";

export const CLASS_SLOT = "$class";

/** The classes of a family share a shape as long as it has no more slots than this, or than they need anyway. */
const WIDEST_SHARED = 12;

export interface Slot {
  name: string;
  /** V8 stores integers, doubles and references differently, so only members of one kind share a slot. */
  readonly kind: string;
  readonly unused: Expr;
  readonly fields: Field[];
}

/** One JavaScript class. */
export interface Shape {
  readonly type: Type;
  readonly slots: readonly Slot[];
  /** Where objects keep the number of their class, if anything asks for it. */
  readonly classSlot: "own" | "prototype" | undefined;
}

/** A class directly below Object starts a family, and so does each instance of a template. */
function familyOf(type: Type): Type {
  return lineage(type).find((at) => at.typeArgs.length > 0 || !at.base?.base) ?? type;
}

function slotKind(type: Type): string {
  const operand = operandOf(type);
  if (operand === "Float" || operand === "Double") return "double";
  return ["Byte", "Int", "Nat", "Char"].includes(operand) ? "integer" : "reference";
}

/**
 * Decides how objects look. The classes of one hierarchy share a single JavaScript class, with a number for
 * the Storm class, so that code which handles all of them stays monomorphic (benchmark: dispatch).
 */
export class Layout {
  private readonly children = new Map<Type | undefined, Type[]>();
  private readonly ranges = new Map<Type, { first: number; last: number }>();
  private readonly slots = new Map<Field, Slot>();
  private readonly shapes = new Map<Type, Shape>();
  private readonly program: IrProgram;
  private count = 0;

  /** `types` are all that are made or looked into, and `tested` the static types of objects whose class is asked for. */
  constructor(program: IrProgram, types: ReadonlySet<Type>, tested: ReadonlySet<Type>) {
    const { classes } = program;
    this.program = program;
    for (const type of new Set([...classes, ...types].flatMap(lineage))) append(this.children, type.base, type);
    const families = new Map<Type, Type[]>();
    const visit = (type: Type): void => {
      const first = this.count;
      if (classes.has(type) && !type.primitive) this.count++;
      const family = isObject(type) ? familyOf(type) : type;
      append(families, family, type);
      for (const child of this.children.get(type) ?? []) visit(child);
      this.ranges.set(type, { first, last: this.count - 1 });
    };
    for (const root of this.children.get(undefined) ?? []) visit(root);
    for (const [root, members] of families) this.layOut(root, members, tested);
  }

  slotName(field: Field): string {
    return this.slots.get(field)?.name ?? field.name;
  }

  slotOf(field: Field): Slot | undefined {
    return this.slots.get(field);
  }

  shapeOf(type: Type): Shape | undefined {
    return this.shapes.get(type);
  }

  /** The numbers of a class and its descendants. The range is empty if no such object is ever made. */
  range(type: Type): { first: number; last: number } {
    return this.ranges.get(type) ?? { first: 0, last: -1 };
  }

  private slotsOf(type: Type | undefined): Slot[] {
    return type ? storedFields(this.program, allFields(type)).map((field) => this.slots.get(field) as Slot) : [];
  }

  /** Gives each member variable a slot, reusing those of other branches of the family if `share` is set. */
  private assignSlots(members: readonly Type[], share: boolean): Slot[] {
    const pool: Slot[] = [];
    for (const type of members) {
      const used = new Set(this.slotsOf(type.base));
      for (const field of storedFields(this.program, type.fields)) {
        const kind = slotKind(field.type);
        const free = share ? pool.filter((slot) => slot.kind === kind && !used.has(slot)) : [];
        const slot = free.find((each) => each.fields[0].name === field.name) ??
          free[0] ?? { name: "", kind, unused: blank(field.type), fields: [] };
        if (slot.fields.length === 0) pool.push(slot);
        slot.fields.push(field);
        used.add(slot);
        this.slots.set(field, slot);
      }
    }
    return pool;
  }

  private layOut(root: Type, members: readonly Type[], tested: ReadonlySet<Type>): void {
    const made = members.filter((type) => this.program.classes.has(type));
    const inherited = this.slotsOf(root.base);
    let pool = this.assignSlots(members, made.length > 1);
    const smallest = made.reduce((least, type) => Math.min(least, this.slotsOf(type).length), Number.POSITIVE_INFINITY);
    const shared = made.length > 1 && inherited.length + pool.length <= Math.max(WIDEST_SHARED, smallest * 1.5);
    if (made.length > 1 && !shared) pool = this.assignSlots(members, false);

    const names = new Set([...inherited.map((slot) => slot.name), "__proto__"]);
    for (const slot of pool) {
      const wanted = [...new Set(slot.fields.map((field) => field.name))].slice(0, 3).join("$");
      slot.name = names.has(wanted) ? `${wanted}$${names.size}` : wanted;
      names.add(slot.name);
    }
    const asked = made.some((type) => lineage(type).some((at) => tested.has(at)));
    const classSlot = asked ? (made.length > 1 ? "own" : "prototype") : undefined;
    const common: Shape | undefined = shared ? { type: root, slots: [...inherited, ...pool], classSlot } : undefined;
    for (const type of members) this.shapes.set(type, common ?? { type, slots: this.slotsOf(type), classSlot });
  }
}
