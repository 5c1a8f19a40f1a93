import { type Global, isLibrary, placeOf, type StormFunction, voidType } from "@stormc/checker";
import type { Span } from "@stormc/parser";
import type { Expr, GlobalSlot, IrFunction } from "../ir/ir.ts";
import { constant, operandOf, operate } from "../ir/nodes.ts";
import { callees, rewriteStatements } from "../ir/walk.ts";
import { Context } from "./context.ts";
import type { ProgramLowering } from "./program.ts";

interface Lowered {
  readonly slot: GlobalSlot;
  /** Initializes the global, unless that has been done. */
  readonly ensure: IrFunction;
}

const [UNSET, UNDER_WAY, DONE] = [0, 1, 2].map((state) => constant(state, "Int"));
const INTEGERS: readonly string[] = ["Byte", "Int", "Nat", "Long", "Word"];

function slotExpr(slot: GlobalSlot): Expr {
  return { kind: "global", args: [], slot };
}

/** Globals are initialized before `main`, in order. One that an initializer needs earlier is initialized then. */
export class Globals {
  private readonly program: ProgramLowering;
  private readonly lowered = new Map<Global, Lowered>();
  private readonly declared: Global[] = [];
  private packagesSeen = 0;

  constructor(program: ProgramLowering) {
    this.program = program;
  }

  access(context: Context, global: Global, span: Span): Expr {
    const { slot, ensure } = this.lower(global);
    context.call(ensure, [], span);
    return slotExpr(slot);
  }

  includeLoadedPackages(): void {
    const packages = this.program.checked.loadedPackages();
    while (this.packagesSeen < packages.length) {
      for (const global of packages[this.packagesSeen++].globals()) {
        this.declared.push(global);
        this.lower(global);
      }
    }
  }

  buildStart(start: IrFunction, main: StormFunction): void {
    const context = new Context(this.program, undefined);
    start.body = context.builder.nested(() => {
      for (const ensure of this.order()) context.call(ensure, []);
      const result = context.call(this.program.instance(main), []);
      const from = operandOf(main.result);
      const givesCode = INTEGERS.includes(main.result.primitive ?? "");
      const value: Expr = givesCode ? { kind: "convert", args: [result], from, to: "Int" } : constant(0, "Int");
      context.builder.emit({ kind: "return", value });
    });
  }

  /** A function needs no check for a global that is ready before any initializer can reach the function. */
  dropNeedlessChecks(start: IrFunction): void {
    const turns = new Map(this.order().map((ensure, turn) => [ensure, turn]));
    if (turns.size === 0) return;
    const earliest = new Map<IrFunction, number>();
    for (const [ensure, turn] of turns) {
      const queue = [ensure];
      for (const fn of queue) {
        if (earliest.has(fn)) continue;
        earliest.set(fn, turn);
        for (const callee of callees(fn)) queue.push(callee);
      }
    }
    for (const fn of this.program.functions) {
      if (fn === start) continue;
      const first = earliest.get(fn) ?? turns.size;
      fn.body = rewriteStatements(fn.body, (statement) => {
        const turn =
          statement.kind === "evaluate" && statement.value.kind === "call" ? turns.get(statement.value.fn) : undefined;
        return turn !== undefined && turn < first ? [] : statement;
      });
    }
  }

  private order(): IrFunction[] {
    const declared = new Set(this.declared);
    const implicit = [...this.lowered.keys()].filter((global) => isLibrary(global) || !declared.has(global));
    return [...implicit, ...this.declared].map((global) => this.lower(global).ensure);
  }

  private lower(global: Global): Lowered {
    let lowered = this.lowered.get(global);
    if (!lowered) {
      const slot = { name: global.name, type: global.type };
      lowered = {
        slot,
        ensure: this.program.define(`${global.name}$ensure`, voidType, (fn) => this.buildEnsure(fn, global, slot)),
      };
      this.lowered.set(global, lowered);
    }
    return lowered;
  }

  private buildEnsure(fn: IrFunction, global: Global, slot: GlobalSlot): void {
    const { program } = this;
    const context = new Context(program, undefined);
    const { builder } = context;
    const state = slotExpr({ name: `${global.name}$state`, type: program.checked.coreType("Int") });
    const initialize = builder.nested(() => {
      builder.emit({ kind: "assign", target: state, value: UNDER_WAY });
      const value = context.call(program.instance(program.checked.initializer(global)), []);
      builder.emit({ kind: "assign", target: slotExpr(slot), value });
      builder.emit({ kind: "assign", target: state, value: DONE });
    });
    // A number that its own initializer reads is zero, as in Storm. An object has nothing to be.
    const hasBlank = operandOf(global.type) !== "reference" || global.type.primitive === "Maybe";
    const circular = builder.nested(() => {
      if (hasBlank) return;
      const text = `${placeOf(global.span)}: error: the global '${global.name}' is used while it is being initialized`;
      const yes = builder.nested(() => context.callCore("codeError", [constant(text, "Str")]));
      builder.emit({ kind: "if", value: operate("==", "Int", state, UNDER_WAY), yes, no: [] });
    });
    fn.body = [{ kind: "if", value: operate("==", "Int", state, UNSET), yes: initialize, no: circular }];
  }
}
