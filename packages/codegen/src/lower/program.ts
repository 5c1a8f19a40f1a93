import { functionName, isLibrary, type Program, type StormFunction, type Type, voidType } from "@stormc/checker";
import type { Diagnostic } from "@stormc/parser";
import type { IrFunction, IrProgram } from "../ir/ir.ts";
import { Dispatchers } from "./dispatch.ts";
import { type Form, lowerFunction } from "./functions.ts";
import { Globals } from "./globals.ts";
import { identifierFor } from "./identifiers.ts";
import { Values } from "./values.ts";

/** Lowers the functions that a program can reach, and no others. */
export class ProgramLowering {
  readonly checked: Program;
  readonly dispatchers = new Dispatchers(this);
  readonly globals = new Globals(this);
  readonly values = new Values(this);
  readonly functions: IrFunction[] = [];
  /** Errors in bodies, which are thrown when those are called. */
  readonly deferredErrors = new Set<Diagnostic>();
  /** Initializes the globals and calls the program's own entry. */
  readonly start: IrFunction;
  private readonly instances = new Map<StormFunction, Map<Form, IrFunction>>();
  private readonly pending: (() => void)[] = [];

  constructor(checked: Program) {
    this.checked = checked;
    this.start = this.define("start", checked.coreType("Int"));
  }

  /** Makes a function whose body `build` fills in later, so that the depth of calls costs no stack. */
  define(name: string, result: Type, build?: (fn: IrFunction) => void, extra: Partial<IrFunction> = {}): IrFunction {
    const fn: IrFunction = { name, site: undefined, result, params: [], body: [], role: "plain", ...extra };
    this.functions.push(fn);
    if (build) this.pending.push(() => build(fn));
    return fn;
  }

  instance(fn: StormFunction, form: Form = "plain"): IrFunction {
    const forms = this.instances.get(fn) ?? new Map<Form, IrFunction>();
    this.instances.set(fn, forms);
    let instance = forms.get(form);
    if (!instance) {
      const site = isLibrary(fn) ? undefined : { span: fn.span, functionName: functionName(fn), inlinedAt: undefined };
      const coroutine = fn.options.has("coroutine");
      const result = coroutine ? this.checked.coreType("Js") : form === "initialize" ? voidType : fn.result;
      const build = (target: IrFunction): void => lowerFunction(this, fn, form, target);
      instance = this.define(identifierFor(fn, form), result, build, {
        site,
        role: coroutine ? "coroutine" : fn.options.has("noInline") ? "slowPath" : "plain",
      });
      forms.set(form, instance);
    }
    return instance;
  }

  lower(main: StormFunction): IrProgram {
    const entry = this.instance(this.checked.coreFunction("runMain"));
    this.instance(main);
    do {
      for (let index = 0; index < this.pending.length; index++) this.pending[index]();
      this.pending.length = 0;
      // Checking those bodies may have loaded more packages, whose globals reach more functions.
      this.globals.includeLoadedPackages();
    } while (this.pending.length > 0);
    this.globals.buildStart(this.start, main);
    this.dispatchers.finish();
    this.globals.dropNeedlessChecks(this.start);
    const [Int, Nat, Double] = ["Int", "Nat", "Double"].map((name) => this.checked.coreType(name));
    return {
      entry,
      classes: this.dispatchers.classes,
      flattened: new Map(),
      packed: new Map(),
      types: { Int, Nat, Double },
      storageOf: (element) => this.checked.coreType("Storage", element),
    };
  }
}
