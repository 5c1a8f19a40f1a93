import { type Catalogue, type Global, isInert, type Package, type Program, type StormFunction } from "@stormc/checker";
import type { Expr, IrFunction, Statement, Stmt } from "../ir/ir.ts";
import { newLocal, operate, read } from "../ir/nodes.ts";
import { rewriteStatements } from "../ir/walk.ts";
import { bodyOf, type Dispatcher } from "../lower/dispatch.ts";
import { type Form, lowerFunction } from "../lower/functions.ts";
import { byPath, DONE, UNSET } from "../lower/globals.ts";
import { ProgramLowering } from "../lower/program.ts";

/** A gate is a virtual call with one target or none, and no object. */
function openBodyOf(dispatcher: Dispatcher): Statement[] {
  if (dispatcher.fn.role !== "free" || dispatcher.targets.size === 0) return bodyOf(dispatcher);
  const [choice] = bodyOf({ ...dispatcher, fn: { ...dispatcher.fn, role: "member" } });
  return (choice as Stmt<"switch">).cases[0].body;
}

/** Lowers a program that goes on growing, a little at a time. It never counts on having seen every class or caller. */
export class OpenLowering extends ProgramLowering {
  /** The functions that may get another body later. */
  readonly changeable = new Set<IrFunction>();
  private readonly threads = this.checked.coreType("Threads");
  private readonly late = new Map<IrFunction, StormFunction>();
  private readonly caseCounts = new Map<IrFunction, number>();
  /** For the function that initializes a global, the variable that tells whether it has. */
  private readonly states = new Map<IrFunction, Expr>();
  private readonly ready = new Set<IrFunction>();
  private readonly started = new Set<Package>();
  private readonly changed = new Set<IrFunction>();
  private taken = 0;

  /** A function object notes its thread as it is made, so the program counts as having threads from the start. */
  constructor(checked: Program, catalogue: Catalogue) {
    super(checked, catalogue);
    this.addClass(this.threads);
  }

  /** A function that has a global initialized, on its own thread. */
  starterOf(global: Global): IrFunction {
    const isElsewhere = global.thread !== undefined && global.thread !== this.checked.compilerThread;
    return isElsewhere && !isInert(global)
      ? this.instance(this.checked.starter(global))
      : this.globals.ensureOf(global);
  }

  override instance(fn: StormFunction, form?: Form): IrFunction {
    const instance = super.instance(fn, form);
    if (fn.options.has("late")) {
      this.late.set(instance, fn);
      this.changeable.add(instance);
    }
    return instance;
  }

  /** Lowers anew what depends on all of the program's types. */
  refreshLateFunctions(forgetBody: (fn: StormFunction) => void): void {
    for (const [target, fn] of [...this.late]) {
      forgetBody(fn);
      lowerFunction(this, fn, "plain", target);
      this.changed.add(target);
    }
  }

  noteReady(global: Global): void {
    this.ready.add(this.globals.ensureOf(global));
  }

  /** Lowers all that has been reached since the last time, and gives the functions that are new or have changed. */
  takeFunctions(): IrFunction[] {
    for (let count = -1; count !== this.functions.length; ) {
      count = this.functions.length;
      this.drain();
      this.globals.includeReachedPackages();
    }
    const functions = new Set([...this.functions.slice(this.taken), ...this.changed]);
    this.taken = this.functions.length;
    this.changed.clear();
    for (const fn of functions) if (this.catalogue.entry(fn.id).kind === "ensure") this.allowRetry(fn);
    for (const fn of functions) this.guardChecks(fn);
    for (const dispatcher of this.dispatchers.all()) {
      const { ir, demands, receiver } = dispatcher;
      if (this.caseCounts.get(ir) === demands.cases.length) continue;
      this.caseCounts.set(ir, demands.cases.length);
      if (receiver !== this.threads) this.changeable.add(ir);
      ir.body = openBodyOf(dispatcher);
      functions.add(ir);
    }
    return [...functions];
  }

  /** What initializes the globals of the packages that have been reached since the last time, in Storm's order. */
  takeStarters(): IrFunction[] {
    const packages = [...this.globals.packages.keys()].filter((pkg) => !this.started.has(pkg)).sort(byPath);
    for (const pkg of packages) this.started.add(pkg);
    return packages.flatMap((pkg) => pkg.globals().map((global) => this.starterOf(global)));
  }

  /** The program outlives an initializer that fails, so that runs again at the global's next use. */
  private allowRetry(ensure: IrFunction): void {
    const test = ensure.body[0] as Stmt<"if">;
    const state = test.value.args[0];
    const error = newLocal("error", this.checked.coreType("Js"));
    const handler: Statement[] = [
      { kind: "assign", target: state, value: UNSET },
      { kind: "throw", value: read(error) },
    ];
    test.yes = [{ kind: "try", body: test.yes, error, handler }];
    this.states.set(ensure, state);
  }

  /** A call that may block is slow, so the test of whether a global is ready is made before it. */
  private guardChecks(fn: IrFunction): void {
    fn.body = rewriteStatements(fn.body, (statement): Statement | Statement[] => {
      const callee = statement.kind === "evaluate" && statement.value.kind === "call" && statement.value.fn;
      const state = callee && this.states.get(callee);
      if (!callee || !state) return statement;
      if (this.ready.has(callee)) return [];
      return { kind: "if", value: operate("!=", "Int", state, DONE), yes: [statement], no: [] };
    });
  }
}
