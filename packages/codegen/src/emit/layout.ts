import { append, isObject, lineage, type Type } from "@stormc/checker";
import { bareName } from "@stormc/parser";
import type { IrProgram, Operand } from "../ir/ir.ts";
import { operandOf, storedFields } from "../ir/nodes.ts";
import { typeIdentifier } from "../lower/identifiers.ts";
import type { Stored } from "../reuse/ledger.ts";

export const CLASS_SLOT = "$class";

/** Where `clone` notes an object's place in its list. The classes of which an extern names it have this slot. */
export const MARK_SLOT: Slot = { name: "$mark", kind: "integer", operand: "Int", fieldNames: [] };

/** What JavaScript and the runtime ask of any object. A slot must not hide these. */
const OBJECT_PROPERTIES = ["__proto__", "constructor", "toString", "valueOf"];

/** V8's own, in words. */
const HEADER = 3;
/** If no object grows by more than this factor, a family has one shape, which is the quickest to dispatch on. */
const HARMLESS_GROWTH = 1.4;
/** Otherwise it takes the least of these that gives few enough shapes. */
const GROWTHS = [1, 1.5, 2, 2.5, 3.5];
/** With more, V8 stops telling the shapes apart at each place, and looks them up in a table. */
const MOST_SHAPES = 4;

export interface Slot {
  name: string;
  /** V8 stores integers, doubles and references differently, so only members of one kind share a slot. */
  readonly kind: string;
  /** Says what an object that has no use for the slot keeps in it. */
  readonly operand: Operand;
  readonly fieldNames: string[];
}

/** One JavaScript class. */
export interface Shape {
  readonly type: number;
  readonly slots: readonly Slot[];
  /** Where objects keep the number of their class, if anything asks for it. */
  readonly classSlot: "own" | "prototype" | undefined;
}

/** A class directly below Object starts a family, and so does each instance of a template. */
function familyOf(type: Type): Type {
  return (isObject(type) && lineage(type).find((at) => at.typeArgs.length > 0 || !at.base?.base)) || type;
}

export function storedFormOf(program: IrProgram, type: Type): Stored {
  const { catalogue } = program;
  return {
    name: typeIdentifier(type),
    base: type.base ? catalogue.idOf(type.base) : null,
    family: catalogue.idOf(familyOf(type)),
    primitive: type.primitive !== undefined,
    fields: storedFields(program, type.fields).map((field) => [
      catalogue.idOf(field),
      bareName(field.name),
      operandOf(field.type),
    ]),
  };
}

function slotKind(operand: Operand): string {
  if (operand === "Float" || operand === "Double") return "double";
  return ["Byte", "Int", "Nat", "Char"].includes(operand) ? "integer" : "reference";
}

/** V8 keeps each Double in a box of two words. */
function wordsOf(slots: Iterable<Slot>): number {
  let words = HEADER;
  for (const { kind } of slots) words += kind === "double" ? 3 : 1;
  return words;
}

/** Classes with one shape, the smallest first. */
interface Group {
  readonly types: number[];
  slots: ReadonlySet<Slot>;
  readonly mostWords: number;
}

/** Classes that share a shape need one more word, for the class number. */
function groupsOf(classes: readonly [type: number, slots: Slot[]][], growth: number): Group[] {
  const groups: Group[] = [];
  for (const [type, slots] of classes) {
    const joined = (group: Group): Set<Slot> => new Set([...group.slots, ...slots]);
    const group = groups.find((each) => wordsOf(joined(each)) + 1 <= each.mostWords);
    if (group) {
      group.types.push(type);
      group.slots = joined(group);
    } else groups.push({ types: [type], slots: new Set(slots), mostWords: wordsOf(slots) * growth });
  }
  return groups;
}

function chooseGroups(classes: readonly [type: number, slots: Slot[]][]): Group[] {
  const close = groupsOf(classes, HARMLESS_GROWTH);
  if (close.length === 1) return close;
  for (const growth of GROWTHS) {
    const groups = groupsOf(classes, growth);
    if (groups.length <= MOST_SHAPES) return groups;
  }
  return close;
}

/**
 * Decides how objects look. Classes of one hierarchy that are of about the same size share a JavaScript class, with a
 * number for the Storm class, so that code which handles all of them sees few shapes (benchmarks: dispatch, drawing).
 * Types and member variables go by their numbers in the catalogue.
 */
export class Layout {
  private readonly types: ReadonlyMap<number, Stored>;
  private readonly marked: ReadonlySet<number>;
  private readonly slots = new Map<number, Slot>();
  private readonly shapes = new Map<number, Shape>();

  /**
   * `order` has each type before its descendants. `tested` are the static types of objects whose class is asked for,
   * and `changing` of those whose class is set while they are being made.
   */
  constructor(
    types: ReadonlyMap<number, Stored>,
    order: readonly number[],
    classes: ReadonlySet<number>,
    { tested, changing, marked }: Record<"tested" | "changing" | "marked", ReadonlySet<number>>,
  ) {
    this.types = types;
    this.marked = marked;
    const families = new Map<number, number[]>();
    for (const type of order) append(families, this.stored(type).family, type);
    for (const [root, members] of families) {
      const made = members.filter((type) => classes.has(type));
      const asked = made.some((type) => this.lineage(type).some((at) => tested.has(at)));
      this.layOut(
        root,
        members,
        made,
        asked,
        members.some((type) => changing.has(type)),
      );
    }
  }

  slotOf(field: number): Slot {
    return this.slots.get(field) as Slot;
  }

  shapeOf(type: number): Shape | undefined {
    return this.shapes.get(type);
  }

  /** Every member variable that is stored, those of the bases first. */
  fieldsOf(type: number | null): number[] {
    if (type === null) return [];
    const { base, fields } = this.stored(type);
    return [...this.fieldsOf(base), ...fields.map(([field]) => field)];
  }

  slotsOf(type: number | null): Slot[] {
    return this.fieldsOf(type).map((field) => this.slotOf(field));
  }

  private neededBy(type: number): Slot[] {
    return [...this.slotsOf(type), ...(this.lineage(type).some((at) => this.marked.has(at)) ? [MARK_SLOT] : [])];
  }

  private stored(type: number): Stored {
    return this.types.get(type) as Stored;
  }

  private lineage(type: number | null): number[] {
    return type === null ? [] : [type, ...this.lineage(this.stored(type).base)];
  }

  /** Gives each member variable a slot, reusing those of other branches of the family if `share` is set. */
  private assignSlots(members: readonly number[], share: boolean): Slot[] {
    const pool: Slot[] = [];
    for (const type of members) {
      const { base, fields } = this.stored(type);
      const used = new Set(this.slotsOf(base));
      for (const [field, name, operand] of fields) {
        const kind = slotKind(operand);
        const free = share ? pool.filter((slot) => slot.kind === kind && !used.has(slot)) : [];
        const slot = free.find((each) => each.fieldNames[0] === name) ??
          free[0] ?? { name: "", kind, operand, fieldNames: [] };
        if (slot.fieldNames.length === 0) pool.push(slot);
        slot.fieldNames.push(name);
        used.add(slot);
        this.slots.set(field, slot);
      }
    }
    return pool;
  }

  private layOut(
    root: number,
    members: readonly number[],
    made: readonly number[],
    asked: boolean,
    changes: boolean,
  ): void {
    const inherited = this.slotsOf(this.stored(root).base);
    const pool = this.assignSlots(members, made.length > 1);
    const names = new Set([...inherited.map((slot) => slot.name), ...OBJECT_PROPERTIES]);
    for (const slot of pool) {
      const wanted = [...new Set(slot.fieldNames)].slice(0, 3).join("$");
      slot.name = names.has(wanted) ? `${wanted}$${names.size}` : wanted;
      names.add(slot.name);
    }
    const classSlot = asked ? (made.length > 1 ? "own" : "prototype") : undefined;
    for (const type of members) this.shapes.set(type, { type, slots: this.neededBy(type), classSlot });
    if (made.length < 2) return;

    const classes = made
      .map((type): [number, Slot[]] => [type, this.neededBy(type)])
      .sort(([, a], [, b]) => wordsOf(a) - wordsOf(b));
    const groups = chooseGroups(classes);
    for (const { types, slots } of groups) {
      const type = groups.length === 1 ? root : types[0];
      const shape: Shape = {
        type,
        slots: [...inherited, ...pool, MARK_SLOT].filter((slot) => slots.has(slot)),
        classSlot: classSlot && types.length === 1 && !changes ? "prototype" : classSlot,
      };
      for (const each of groups.length === 1 ? members : types) this.shapes.set(each, shape);
    }
  }
}
