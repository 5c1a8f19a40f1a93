import type { Expr, GlobalSlot, IrFunction } from "../ir/ir.ts";
import { eachStatement } from "../ir/walk.ts";

/** Storm has no constants, so programs use globals. One that only its initializer assigns is as good. */
export class ConstantGlobals {
  readonly values = new Map<GlobalSlot, Expr>();
  private readonly assignments = new Map<GlobalSlot, number>();

  constructor(functions: Iterable<IrFunction>) {
    for (const fn of functions) {
      eachStatement(fn.body, (statement) => {
        if (statement.kind !== "assign" || statement.target.kind !== "global") return;
        this.assignments.set(statement.target.slot, (this.assignments.get(statement.target.slot) ?? 0) + 1);
      });
    }
  }

  /** Looks through a function that has been optimised. One whose initializer calls anything could be read too early. */
  learnFrom(fn: IrFunction): void {
    const [first] = fn.body;
    if (this.assignments.size === 0 || first?.kind !== "if" || !first.yes.every(({ kind }) => kind === "assign"))
      return;
    for (const statement of first.yes) {
      if (statement.kind !== "assign" || statement.target.kind !== "global" || statement.value.kind !== "constant")
        continue;
      if (this.assignments.get(statement.target.slot) === 1) this.values.set(statement.target.slot, statement.value);
    }
  }
}
