import type { Expr, GlobalSlot, IrFunction, IrProgram } from "../ir/ir.ts";
import { take } from "../ir/nodes.ts";

/** Storm has no constants, so programs use globals. One that only its initializer assigns is as good. */
export class ConstantGlobals {
  private readonly known = new Map<GlobalSlot, { value: Expr; source: IrFunction }>();
  private readonly assignments: IrProgram["assignments"];

  constructor({ assignments }: IrProgram) {
    this.assignments = assignments;
  }

  valueFor(user: IrFunction, slot: GlobalSlot): Expr | undefined {
    const known = this.known.get(slot);
    if (known) take(user, known.source);
    return known?.value;
  }

  /**
   * Looks through a function that has been optimised, and tells whether it sets a constant. One whose initializer
   * calls anything could be read too early.
   */
  learnFrom(fn: IrFunction): boolean {
    const [first] = fn.body;
    if (this.assignments.size === 0 || first?.kind !== "if" || !first.yes.every(({ kind }) => kind === "assign"))
      return false;
    const before = this.known.size;
    for (const statement of first.yes) {
      if (statement.kind !== "assign" || statement.target.kind !== "global" || statement.value.kind !== "constant")
        continue;
      const { slot } = statement.target;
      if (this.assignments.get(slot.id) === 1) this.known.set(slot, { value: statement.value, source: fn });
    }
    return this.known.size > before;
  }
}
