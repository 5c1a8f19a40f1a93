import { type Global, isInert, type Package, placeOf, type StormFunction, voidType } from "@stormc/checker";
import type { Span } from "@stormc/parser";
import type { Expr, GlobalSlot, IrFunction } from "../ir/ir.ts";
import { constant, operandOf, operate } from "../ir/nodes.ts";
import { eachStatement, rewriteStatements } from "../ir/walk.ts";
import type { Demands, PackageRecord } from "../reuse/ledger.ts";
import { Context } from "./context.ts";
import type { ProgramLowering } from "./program.ts";

interface Lowered {
  readonly slot: GlobalSlot;
  /** Initializes the global, unless that has been done. */
  readonly ensure: IrFunction;
}

export const [UNSET, UNDER_WAY] = [0, 1].map((state) => constant(state, "Int"));
export const DONE = constant(2, "Int");
const INTEGERS: readonly string[] = ["Byte", "Int", "Nat", "Long", "Word"];

export function slotExpr(slot: GlobalSlot): Expr {
  return { kind: "global", args: [], slot };
}

export function byPath(a: Package, b: Package): number {
  return a.path.join("\0") < b.path.join("\0") ? -1 : 1;
}

/**
 * Globals are initialized before `main`, package by package and in order. One that an initializer needs earlier is
 * initialized then. A package counts if the program reaches anything in it, or if one that counts uses it.
 */
export class Globals {
  readonly packages = new Map<Package, PackageRecord>();
  /** Those that get no turn before `main`. */
  lazy: ReadonlySet<Global> | undefined;
  private readonly program: ProgramLowering;
  private readonly lowered = new Map<Global, Lowered>();
  private readonly ofLibrary: number[] = [];
  private functionsSeen = 0;
  private readonly turns = new Map<number, number>();
  private readonly starters: number[] = [];
  /** For each function that an initializer reaches, the turn of the first that does. */
  private readonly earliest = new Map<number, number>();

  constructor(program: ProgramLowering) {
    this.program = program;
  }

  access(context: Context, global: Global, span: Span): Expr {
    const { slot, ensure } = this.lower(global);
    context.call(ensure, [], span);
    return slotExpr(slot);
  }

  ensureOf(global: Global): IrFunction {
    return this.lower(global).ensure;
  }

  /** A global's slot, and the one that has `DONE` once it is initialized. */
  slotsOf(id: number): [value: GlobalSlot, state: GlobalSlot] {
    const { catalogue, checked } = this.program;
    const { slot } = this.lower(catalogue.find(id));
    return [slot, { id: catalogue.intern("state", [id]), name: `${slot.name}$state`, type: checked.coreType("Int") }];
  }

  includeReachedPackages(): void {
    const { functions, catalogue } = this.program;
    while (this.functionsSeen < functions.length) {
      const { id } = functions[this.functionsSeen++];
      const home = catalogue.homeOf(id);
      if (!home.library) this.include(home);
      else if (catalogue.entry(id).kind === "ensure") this.ofLibrary.push(id);
    }
  }

  buildStart(start: IrFunction, main: StormFunction): void {
    const { program } = this;
    const context = new Context(program, undefined);
    const describe = (id: number): string => program.catalogue.entry(program.catalogue.entry(id).parts[0]).name;
    const all = [
      ...this.ofLibrary.sort((a, b) => (describe(a) < describe(b) ? -1 : 1)).map((id) => [id, null] as const),
      ...[...this.packages.keys()].sort(byPath).flatMap((pkg) => this.packages.get(pkg)?.globals ?? []),
    ];
    const initialize = (ensure: number, starter: number): void => {
      if (this.turns.has(ensure)) return;
      this.turns.set(ensure, this.turns.size);
      this.starters.push(starter);
      program.replay?.require(starter);
      context.call(program.functionAt(starter), []);
    };
    program.current = program.demands.get(start.id) as Demands;
    start.body = context.builder.nested(() => {
      for (const [ensure, starter] of all) if (starter === null) initialize(ensure, ensure);
      context.callCore("joinThreads", []);
      for (const [ensure, starter] of all) if (starter !== null) initialize(ensure, starter);
      const result = context.call(program.instance(main), []);
      const from = operandOf(main.result);
      const givesCode = INTEGERS.includes(main.result.primitive ?? "");
      const value: Expr = givesCode ? { kind: "convert", args: [result], from, to: "Int" } : constant(0, "Int");
      context.builder.emit({ kind: "return", value });
    });
  }

  /** Works out which checks are needed, notes that in each function's variant, and counts the assignments. */
  survey(): Map<number, number> {
    const { demands, catalogue } = this.program;
    const assignments = new Map<number, number>();
    for (const [ensure, turn] of this.turns) {
      const queue = [ensure, this.starters[turn]];
      for (const id of queue) {
        if (this.earliest.has(id)) continue;
        this.earliest.set(id, turn);
        for (const callee of demands.get(id)?.reaches ?? []) queue.push(callee);
      }
    }
    for (const [id, { assigns }] of demands) {
      this.noteAssignments(id);
      for (const slot of assigns) assignments.set(slot, (assignments.get(slot) ?? 0) + 1);
    }
    for (const [id, each] of demands) {
      each.variant = "";
      if (this.turns.size === 0) continue;
      const ensures = [...new Set(each.reaches.filter((callee) => this.turns.has(callee)))];
      const settled = (ensure: number): boolean => assignments.get(catalogue.entry(ensure).parts[0]) === 1;
      each.variant = ensures.map((ensure) => `${+this.isReady(ensure, id)}${+settled(ensure)}`).join("");
    }
    return assignments;
  }

  dropNeedlessChecks(): void {
    const { functions, start } = this.program;
    for (const fn of this.turns.size > 0 ? functions : []) {
      if (fn === start || fn.kept) continue;
      this.noteAssignments(fn.id);
      fn.body = rewriteStatements(fn.body, (statement) => {
        const checks = statement.kind === "evaluate" && statement.value.kind === "call" && statement.value.fn;
        return checks && this.isReady(checks.id, fn.id) ? [] : statement;
      });
    }
  }

  /** A function needs no check for a global that is ready before any initializer can reach the function. */
  private isReady(ensure: number, user: number): boolean {
    const { turns } = this;
    return (turns.get(ensure) ?? turns.size) < (this.earliest.get(user) ?? turns.size);
  }

  private noteAssignments(id: number): void {
    const { program } = this;
    const { assigns } = program.demands.get(id) as Demands;
    if (this.turns.size === 0 || assigns.length > 0) return;
    eachStatement(program.functionAt(id).body, (statement) => {
      if (statement.kind === "assign" && statement.target.kind === "global") assigns.push(statement.target.slot.id);
    });
  }

  private include(first: Package): void {
    const { catalogue, replay } = this.program;
    const queue = this.packages.has(first) ? [] : [first];
    for (const pkg of queue) {
      if (this.packages.has(pkg)) continue;
      const id = catalogue.idOf(pkg);
      const known = replay?.validity.sameMeaning(id) ? replay.validity.ledger.packages[id] : undefined;
      const record = known ?? {
        uses: catalogue.idsOf(pkg.uses().filter((used) => !used.library)),
        globals: pkg
          .globals()
          .filter((global) => !this.lazy?.has(global))
          .map((global): [number, number | null] => [this.ensureOf(global).id, this.starterOf(global)]),
      };
      this.packages.set(pkg, record);
      for (const [ensure, starter] of record.globals) replay?.require(starter ?? ensure);
      for (const used of record.uses) queue.push(catalogue.find(used));
    }
  }

  /** A thread is not started only to give its globals values that any thread can make. */
  private starterOf(global: Global): number | null {
    const { program } = this;
    if (global.thread === program.checked.compilerThread) return this.ensureOf(global).id;
    return isInert(global) ? null : program.instance(program.checked.starter(global)).id;
  }

  private lower(global: Global): Lowered {
    let lowered = this.lowered.get(global);
    if (!lowered) {
      const { program } = this;
      const slot = { id: program.catalogue.idOf(global), name: global.name, type: global.type };
      const heading = { name: `${global.name}$ensure`, result: voidType, role: "slowPath" } as const;
      const id = program.catalogue.intern("ensure", [slot.id]);
      lowered = { slot, ensure: program.define(id, heading, (fn) => this.buildEnsure(fn, global, slot)) };
      this.lowered.set(global, lowered);
    }
    return lowered;
  }

  private buildEnsure(fn: IrFunction, global: Global, slot: GlobalSlot): void {
    const { program } = this;
    const context = new Context(program, undefined);
    const { builder } = context;
    const state = slotExpr(this.slotsOf(slot.id)[1]);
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
