import { append, lineage, type Type } from "@stormc/checker";
import type { IrFunction } from "../ir/ir.ts";
import type { ProgramLowering } from "../lower/program.ts";
import type { Demands } from "./ledger.ts";
import type { Validity } from "./validity.ts";

/** A virtual call that has not been lowered again. */
interface Switch {
  readonly id: number;
  readonly targets: ReadonlyMap<number, number>;
  readonly demands: Demands;
}

/**
 * Stands in for lowering where a function is as it was. It follows the recorded demands, so the program gets exactly
 * the functions and classes that lowering everything would give, without reading their packages.
 */
export class Replay {
  readonly validity: Validity;
  private readonly program: ProgramLowering;
  private readonly visited = new Set<number>();
  /** Functions that are called from code that will be emitted. */
  private readonly required = new Set<number>();
  private readonly descendants = new Map<number, number[]>();
  private readonly switches = new Map<number, Switch[]>();
  /** The receivers of virtual calls that are being lowered, which need to see their classes. */
  private readonly watched = new Set<number>();

  constructor(program: ProgramLowering, validity: Validity) {
    this.program = program;
    this.validity = validity;
  }

  /** Whether a function that lowered code calls can do without a body. */
  spares(id: number): boolean {
    if (this.validity.code(id)?.small !== false) return false;
    this.require(id);
    return true;
  }

  require(id: number): void {
    this.required.add(id);
    this.visit(id);
  }

  classAdded(id: number): void {
    const ancestors = this.lineage(id);
    for (const ancestor of ancestors) {
      append(this.descendants, ancestor, id);
      for (const each of this.switches.get(ancestor) ?? []) this.addCase(each, id);
    }
    if (ancestors.some((ancestor) => this.watched.has(ancestor))) this.reveal(id);
  }

  watch(receiver: number): void {
    if (this.watched.has(receiver)) return;
    this.watched.add(receiver);
    for (const id of this.descendants.get(receiver) ?? []) this.reveal(id);
  }

  /** Once all functions are known: lowers those that are needed and have no code, and gives the others theirs. */
  settle(): void {
    const { program, validity } = this;
    for (const [id, { variant }] of program.demands) {
      if (variant !== validity.demands(id)?.variant) validity.revise(id);
    }
    const kept: IrFunction[] = [];
    for (const id of this.required) {
      if (program.isLowered(id)) continue;
      const code = validity.code(id);
      if (code) {
        kept.push(program.functionAt(id));
        for (const callee of code.calls) this.required.add(callee);
      } else {
        program.lowerAgain(id);
        program.drain();
      }
    }
    for (const fn of kept) {
      const code = !program.isLowered(fn.id) && validity.code(fn.id);
      if (!code) continue;
      fn.kept = { ...code, callees: code.calls.map((id) => program.functionAt(id)) };
      fn.role = code.role;
      fn.splitting = code.splitting;
      fn.convention = code.convention;
    }
  }

  private visit(id: number): void {
    const { program } = this;
    if (this.visited.has(id) || program.isLowered(id)) return;
    this.visited.add(id);
    program.functionAt(id);
    program.later(() => {
      if (program.isLowered(id)) return;
      const demands = this.validity.demands(id);
      if (!demands) return program.lowerAgain(id);
      const { kind, parts } = program.catalogue.entry(id);
      if (kind === "dispatcher") return this.addSwitch(id, parts[1], demands);
      program.demands.set(id, { ...demands });
      for (const callee of demands.reaches) this.visit(callee);
      for (const type of demands.classes) program.noteClass(type);
    });
  }

  private addSwitch(id: number, receiver: number, recorded: Demands): void {
    const targets = new Map(recorded.cases.map((type, at) => [type, recorded.reaches[at]]));
    const added: Switch = { id, targets, demands: { ...recorded, reaches: [], cases: [] } };
    this.program.demands.set(id, added.demands);
    append(this.switches, receiver, added);
    for (const type of this.descendants.get(receiver) ?? []) this.addCase(added, type);
  }

  private addCase({ id, targets, demands }: Switch, type: number): void {
    if (this.program.isLowered(id)) return;
    const target = targets.get(type);
    if (target === undefined) return this.program.later(() => this.program.lowerAgain(id));
    demands.cases.push(type);
    demands.reaches.push(target);
    this.visit(target);
  }

  private reveal(id: number): void {
    this.program.dispatchers.addClass(this.program.catalogue.find(id));
  }

  private lineage(id: number): number[] {
    const { catalogue } = this.program;
    const stored = this.validity.stored(id);
    if (!stored) return catalogue.idsOf(lineage(catalogue.find<Type>(id)));
    return stored.base === null ? [id] : [id, ...this.lineage(stored.base)];
  }
}
