import { append, implementationFor, lineage, type StormFunction, type Type, voidType } from "@stormc/checker";
import type { Case, Expr, IrFunction, Statement } from "../ir/ir.ts";
import { blank, NULL, newLocal, read, take } from "../ir/nodes.ts";
import { eachStatement } from "../ir/walk.ts";
import type { Demands } from "../reuse/ledger.ts";
import { functionWord, typeIdentifier } from "./identifiers.ts";
import type { ProgramLowering } from "./program.ts";

export interface Dispatcher {
  readonly fn: StormFunction;
  readonly receiver: Type;
  readonly ir: IrFunction;
  readonly demands: Demands;
  readonly targets: Map<IrFunction, Type[]>;
}

/**
 * Virtual calls. Each is a call of a function that switches on the object's class, with a case for each class
 * that the program makes. V8 can inline those cases, as it cannot a method with many receivers (benchmark: dispatch).
 */
export class Dispatchers {
  private readonly classes = new Set<Type>();
  private readonly program: ProgramLowering;
  private readonly byReceiver = new Map<Type, Dispatcher[]>();
  private readonly byFunction = new Map<StormFunction, Map<Type, IrFunction>>();
  private readonly descendants = new Map<Type, Type[]>();

  constructor(program: ProgramLowering) {
    this.program = program;
  }

  addClass(type: Type): void {
    if (this.classes.has(type)) return;
    this.classes.add(type);
    for (const ancestor of lineage(type)) {
      append(this.descendants, ancestor, type);
      for (const dispatcher of this.byReceiver.get(ancestor) ?? []) this.addCase(dispatcher, type);
    }
  }

  /** The function to call for `fn` on an object that is known to be a `receiver`. */
  functionFor(fn: StormFunction, receiver: Type): IrFunction {
    const known = this.byFunction.get(fn) ?? new Map<Type, IrFunction>();
    this.byFunction.set(fn, known);
    let ir = known.get(receiver);
    if (!ir) {
      const { program } = this;
      const id = program.catalogue.intern("dispatcher", program.catalogue.idsOf([fn, receiver]));
      const name = `${typeIdentifier(receiver)}$${functionWord(fn.name)}$virtual`;
      ir = program.define(id, { name, result: fn.result }, (made) => this.open(fn, receiver, made));
      known.set(receiver, ir);
    }
    return ir;
  }

  /**
   * A function with the option `withX` is compiled only if the program makes an object of core's class X. Calling it is
   * a virtual call on that class: it has one target or none, and with none it does nothing.
   */
  gateFor(fn: StormFunction): IrFunction | undefined {
    if (fn.role !== "free") return undefined;
    for (const option of fn.options) {
      if (option.startsWith("with")) return this.functionFor(fn, this.program.checked.coreType(option.slice(4)));
    }
    return undefined;
  }

  all(): Dispatcher[] {
    return [...this.byReceiver.values()].flat();
  }

  /** Writes the switches, once all classes are known. A call with only one target goes straight to it. */
  finish(): void {
    const direct = new Map<IrFunction, IrFunction>();
    for (const dispatcher of this.all()) {
      const [first, second] = dispatcher.targets.keys();
      if (first && !second) direct.set(dispatcher.ir, first);
      dispatcher.ir.body = bodyOf(dispatcher);
    }
    for (const fn of direct.size > 0 ? this.program.functions : []) {
      eachStatement(fn.body, (statement) => {
        if (!("value" in statement) || statement.value?.kind !== "call") return;
        const target = direct.get(statement.value.fn);
        if (!target) return;
        take(fn, statement.value.fn);
        statement.value = { ...statement.value, fn: target };
      });
    }
  }

  private open(fn: StormFunction, receiver: Type, ir: IrFunction): void {
    const { program } = this;
    ir.params = fn.params.map((type, at) => newLocal(fn.paramNames[at].text, type));
    const dispatcher: Dispatcher = { fn, receiver, ir, demands: program.current, targets: new Map() };
    program.replay?.watch(program.catalogue.idOf(receiver));
    append(this.byReceiver, receiver, dispatcher);
    for (const type of this.descendants.get(receiver) ?? []) this.addCase(dispatcher, type);
  }

  private addCase(dispatcher: Dispatcher, type: Type): void {
    const fn = implementationFor(type, dispatcher.fn);
    const target = this.program.instance(fn, fn.options.has("perClass") ? dispatcher.receiver : "plain");
    append(dispatcher.targets, target, type);
    dispatcher.demands.cases.push(this.program.catalogue.idOf(type));
    dispatcher.demands.reaches.push(target.id);
  }
}

export function bodyOf({ fn: called, ir, receiver, targets }: Dispatcher): Statement[] {
  if (called.role === "free") return ir.result === voidType ? [] : [{ kind: "return", value: blank(ir.result) }];
  const args = ir.params.map(read);
  // A string has no class number, so its case has to be the last.
  const isText = ([, types]: [IrFunction, Type[]]): number => Number(types.some((type) => type.primitive));
  const ordered = [...targets].sort((a, b) => isText(a) - isText(b));
  const cases = ordered.map(([fn, types]): Case => {
    const labels = types.map((type): Expr => ({ kind: "classId", args: [], type }));
    const value: Expr = { kind: "call", args, fn, site: undefined };
    if (ir.result === voidType) return { labels, body: [{ kind: "evaluate", value }] };
    const local = newLocal("result", ir.result, true);
    return {
      labels,
      body: [
        { kind: "let", local, value },
        { kind: "return", value: read(local) },
      ],
    };
  });
  // No object of that type is ever made, so no call gets here.
  if (cases.length === 0) return [{ kind: "throw", value: NULL }];
  return [{ kind: "switch", value: { kind: "classOf", args: [args[0]], type: receiver }, cases }];
}
