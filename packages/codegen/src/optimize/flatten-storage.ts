import { allFields, type Field, isRecord, type Type } from "@stormc/checker";
import type { Effects } from "../analyse/effects.ts";
import type { Expr, IrFunction, IrProgram, Operand, Statement } from "../ir/ir.ts";
import {
  blank,
  constant,
  elementOf,
  holdsRecord,
  javascript,
  newLocal,
  operandOf,
  operate,
  read,
  storedFields,
} from "../ir/nodes.ts";
import { eachExprIn, mapArgs, rewriteStatements } from "../ir/walk.ts";
import { fold } from "./fold.ts";
import { expandAliases, type Interior, rejectSharedUses, takeApart } from "./interior-values.ts";

const MOST_MEMBERS = 12;
const SMALL_INTEGERS: readonly Operand[] = ["Bool", "Byte", "Int", "Nat", "Char"];
/** The runtime's functions that work out how many slots an item takes. */
const KNOWS_PACKING: readonly string[] = ["openGap", "closeGap"];

/** How the values of one type lie in a typed array: one after another, each member in a slot of one number type. */
interface Packing {
  readonly members: readonly Field[];
  readonly slot: Type;
}

/** Whether a member is a pointer that any number of values can hold. */
function isReference(type: Type): boolean {
  const operand = operandOf(type);
  return (operand === "reference" || operand === "Str") && !holdsRecord(type) && type.primitive !== "Storage";
}

function packingOf(program: IrProgram, type: Type): Packing | undefined {
  if (!isRecord(type)) return undefined;
  const members = storedFields(program, allFields(type));
  if (members.length === 0 || members.length > MOST_MEMBERS) return undefined;
  const operands = members.map((field) => operandOf(field.type));
  const { Int, Double } = program.types;
  if (members.length === 1 && isReference(members[0].type)) return { members, slot: members[0].type };
  if (operands.every((operand) => SMALL_INTEGERS.includes(operand))) return { members, slot: Int };
  if (operands.some((operand) => operand === "reference" || operand === "Str")) return undefined;
  if (operands.every((operand) => operand === operands[0])) return { members, slot: members[0].type };
  return operands.some((operand) => operand === "Long" || operand === "Word") ? undefined : { members, slot: Double };
}

function pack(value: Expr, type: Type): Expr {
  if (operandOf(type) !== "Bool") return value;
  return value.kind === "constant"
    ? constant(value.value ? 1 : 0, "Int")
    : { kind: "choice", args: [value, constant(1, "Int"), constant(0, "Int")] };
}

function unpack(slot: Expr, type: Type, from: Type): Expr {
  const operand = operandOf(type);
  if (operand === "Bool") return operate("!=", operandOf(from), slot, blank(from));
  return from.primitive === "Double" && SMALL_INTEGERS.includes(operand) ? javascript("a | 0", "pure", slot) : slot;
}

/**
 * Keeps an array of values that hold only numbers in one typed array: `points[i].y` becomes `items[i * 2 + 1]`
 * (benchmarks: paths, sort). A value whose one member is a reference, such as a Variant, is kept as that reference.
 * Gives the functions that it changed.
 */
export function flattenStorage(program: IrProgram, functions: readonly IrFunction[], effects: Effects): IrFunction[] {
  const packings = new Map<Type, Packing>();
  const seen = new Set<Type>();
  const opaque: Type[] = [];
  const users = new Set<IrFunction>();
  for (const fn of functions) {
    const note = (type: Type): void => {
      if (isRecord(type)) program.stored.set(fn, (program.stored.get(fn) ?? new Set()).add(type));
    };
    eachExprIn(fn.body, (expr) => {
      const { kind } = expr;
      if (kind === "extern" && expr.extern.effect !== "pure") {
        const handed = expr.extern.types.flatMap((type) => type.typeArgs);
        if (!expr.extern.freeNames.some((name) => KNOWS_PACKING.includes(name))) opaque.push(...handed);
        handed.forEach(note);
      }
      if (kind !== "element" && kind !== "slots" && kind !== "storage" && kind !== "capacity") return;
      const { type } = expr;
      if (!type) return;
      const packing = seen.has(type) ? undefined : packingOf(program, type);
      seen.add(type);
      note(type);
      if (packing && program.pins?.packs(type) !== false) packings.set(type, packing);
      if (packings.has(type)) users.add(fn);
    });
  }
  for (const type of opaque) packings.delete(type);
  if (packings.size === 0) return [];

  const interior: Interior<Type> = {
    keyOf: (expr) => (expr.kind === "element" && packings.has(expr.type) ? expr.type : undefined),
    typeOf: (type) => type,
    reject: (type) => packings.delete(type),
  };
  for (const fn of users) expandAliases(program, fn, interior, effects);
  for (const fn of users) rejectSharedUses(fn, interior, effects);
  for (const fn of users) new Rewriter(packings).rewriteFunction(fn);
  for (const [type, { slot }] of packings) program.packed.set(type, slot);
  return [...users];
}

class Rewriter {
  private readonly packings: ReadonlyMap<Type, Packing>;

  constructor(packings: ReadonlyMap<Type, Packing>) {
    this.packings = packings;
  }

  rewriteFunction(fn: IrFunction): void {
    fn.body = rewriteStatements(fn.body, (statement): Statement | Statement[] => {
      const { span } = statement;
      if (statement.kind !== "assign") {
        if ("value" in statement && statement.value) statement.value = this.rewrite(statement.value);
        return statement;
      }
      const { target, value } = statement;
      const member = this.memberSlot(target);
      if (member && target.kind === "field")
        return { ...statement, target: member, value: pack(this.rewrite(value), target.field.type) };
      const packing = target.kind === "element" ? this.packings.get(target.type) : undefined;
      if (!packing) return { ...statement, target: this.rewrite(target), value: this.rewrite(value) };
      // A slot that is released must let go of what it refers to.
      if (value.kind === "constant" && !isReference(packing.slot)) return [];
      // A new value may be computed from the one that it replaces.
      const held = this.packed(value, packing).map((part, at) => ({
        local: newLocal(packing.members[at].name, packing.slot),
        part,
      }));
      return [
        ...held.map(({ local, part }): Statement => ({ kind: "let", local, value: part, span })),
        ...held.map(
          ({ local }, at): Statement => ({
            kind: "assign",
            target: this.slot(target, packing, at),
            value: read(local),
            span,
          }),
        ),
      ];
    });
  }

  private scaled(count: Expr, { members }: Packing): Expr {
    return fold(operate("*", "Nat", this.rewrite(count), constant(members.length, "Nat")));
  }

  private slot({ args: [storage, index] }: Expr, packing: Packing, offset: number): Expr {
    return elementOf(
      this.rewrite(storage),
      fold(operate("+", "Nat", this.scaled(index, packing), constant(offset, "Nat"))),
      packing.slot,
    );
  }

  private memberSlot(expr: Expr): Expr | undefined {
    const [element] = expr.args;
    const packing = expr.kind === "field" && element.kind === "element" ? this.packings.get(element.type) : undefined;
    return packing && expr.kind === "field"
      ? this.slot(element, packing, packing.members.indexOf(expr.field))
      : undefined;
  }

  private packed(value: Expr, packing: Packing): Expr[] {
    if (value.kind === "element") return packing.members.map((_, at) => this.slot(value, packing, at));
    return takeApart(value, packing.members).map((part, at) => pack(this.rewrite(part), packing.members[at].type));
  }

  private rewrite(expr: Expr): Expr {
    const member = this.memberSlot(expr);
    if (member?.kind === "element" && expr.kind === "field") return unpack(member, expr.field.type, member.type);
    const packing = "type" in expr && expr.type && this.packings.get(expr.type);
    if (!packing || expr.kind === "new") return mapArgs(expr, (arg) => this.rewrite(arg));
    const { members, slot: type } = packing;
    switch (expr.kind) {
      case "element":
        return {
          kind: "new",
          type: expr.type,
          args: members.map((field, at) => unpack(this.slot(expr, packing, at), field.type, type)),
        };
      case "capacity":
        return fold(
          operate(
            "/",
            "Nat",
            { kind: "capacity", args: [this.rewrite(expr.args[0])], type },
            constant(members.length, "Nat"),
          ),
        );
      case "storage":
        return { kind: "storage", type, args: expr.args.flatMap((item) => this.packed(item, packing)) };
      default: {
        const resizes = expr.args.length > 1;
        return {
          kind: "slots",
          type,
          args: expr.args.map((arg, at) => (resizes && at === 0 ? this.rewrite(arg) : this.scaled(arg, packing))),
        };
      }
    }
  }
}
