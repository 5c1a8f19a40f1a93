import {
  type Catalogue,
  functionName,
  isLibrary,
  type Program,
  type Spreader,
  type StormFunction,
  type Type,
  type typed,
  voidType,
} from "@stormc/checker";
import type { Diagnostic } from "@stormc/parser";
import type { IrFunction, IrProgram, Site } from "../ir/ir.ts";
import type { Demands } from "../reuse/ledger.ts";
import { pinsOf } from "../reuse/pins.ts";
import { Replay } from "../reuse/replay.ts";
import type { Validity } from "../reuse/validity.ts";
import { Dispatchers } from "./dispatch.ts";
import { type Form, lowerFunction } from "./functions.ts";
import { Globals } from "./globals.ts";
import { identifierFor } from "./identifiers.ts";
import { Values } from "./values.ts";

type Build = (fn: IrFunction) => void;
type Heading = Pick<IrFunction, "name" | "result"> & Partial<Pick<IrFunction, "site" | "role">>;

function siteOf(fn: StormFunction): Site | undefined {
  return isLibrary(fn) ? undefined : { span: fn.span, functionName: functionName(fn), inlinedAt: undefined };
}

function noDemands(): Demands {
  return { reaches: [], classes: [], assigns: [], consulted: [], cases: [], variant: "" };
}

/** Lowers the functions that a program can reach, and no others. */
export class ProgramLowering {
  readonly checked: Program;
  readonly catalogue: Catalogue;
  readonly replay: Replay | undefined;
  readonly dispatchers = new Dispatchers(this);
  readonly globals = new Globals(this);
  readonly values = new Values(this);
  /** Every function that is reached, lowered or not, in the order of first mention. */
  readonly functions: IrFunction[] = [];
  readonly demands = new Map<number, Demands>();
  /** Errors in bodies, which are thrown when those are called. */
  readonly deferredErrors = new Set<Diagnostic>();
  /** The functions that throw such errors, or that any edit can change. */
  readonly unrecorded = new Set<Demands>();
  /** Initializes the globals and calls the program's own entry. */
  readonly start: IrFunction;
  /** Those of the function that is being lowered. */
  current = noDemands();
  /** Rewrites each body, under --parallel. */
  spreader: Spreader | undefined;
  private readonly classes = new Set<number>();
  private readonly byId = new Map<number, IrFunction>();
  private readonly builds = new Map<number, Build>();
  private readonly lowered = new Set<number>();
  private readonly instances = new Map<StormFunction, Map<Form, IrFunction>>();
  private readonly pending: (() => void)[] = [];

  constructor(checked: Program, catalogue: Catalogue, validity?: Validity) {
    this.checked = checked;
    this.catalogue = catalogue;
    this.replay = validity && new Replay(this, validity);
    this.start = this.define(
      catalogue.intern("start", []),
      { name: "start", result: checked.coreType("Int") },
      () => {},
    );
  }

  functionAt(id: number): IrFunction {
    let fn = this.byId.get(id);
    if (!fn) {
      fn = {
        id,
        name: "",
        site: undefined,
        result: voidType,
        params: [],
        body: [],
        role: "plain",
        convention: null,
        splitting: null,
        took: new Set(),
        kept: undefined,
      };
      this.byId.set(id, fn);
      this.functions.push(fn);
    }
    return fn;
  }

  /** Makes a function whose body `build` fills in later, so that the depth of calls costs no stack. */
  define(id: number, heading: Heading, build: Build): IrFunction {
    const fn = this.functionAt(id);
    if (this.builds.has(id)) return fn;
    this.builds.set(id, build);
    Object.assign(fn, heading);
    if (!this.replay?.spares(id)) this.lowerAgain(id);
    return fn;
  }

  instance(fn: StormFunction, form: Form = "plain"): IrFunction {
    const forms = this.instances.get(fn) ?? new Map<Form, IrFunction>();
    this.instances.set(fn, forms);
    let instance = forms.get(form);
    if (!instance) {
      const { catalogue } = this;
      const id =
        typeof form === "object"
          ? catalogue.intern("instance", catalogue.idsOf([fn, form]))
          : catalogue.intern("instance", [catalogue.idOf(fn)], form);
      const later = (["coroutine", "iterator", "callback"] as const).find((role) => fn.options.has(role));
      const heading: Heading = {
        name: identifierFor(fn, form),
        result: later ? this.checked.coreType("Js") : form === "initialize" ? voidType : fn.result,
        site: siteOf(fn),
        role: later ?? (fn.options.has("noInline") ? "slowPath" : "plain"),
      };
      instance = this.define(id, heading, (target) => lowerFunction(this, fn, form, target));
      forms.set(form, instance);
    }
    return instance;
  }

  /** Gives their sites to the functions that are known only from a ledger. It reads every package that has one. */
  locateFunctions(): void {
    const { catalogue } = this;
    for (const fn of this.functions) {
      if (this.builds.has(fn.id) || catalogue.homeOf(fn.id).library) continue;
      let entry = catalogue.entry(fn.id);
      while (entry.kind === "auxiliary") entry = catalogue.entry(entry.parts[0]);
      if (entry.kind === "instance") fn.site = siteOf(catalogue.find(entry.parts[0]));
    }
  }

  isLowered(id: number): boolean {
    return this.lowered.has(id);
  }

  /** Has the function with this number lowered, whatever is recorded of it. */
  lowerAgain(id: number): void {
    if (!this.builds.has(id)) this.defineByNumber(id);
    if (this.lowered.has(id)) return;
    this.lowered.add(id);
    this.later(() => {
      const { variant } = this.demands.get(id) ?? noDemands();
      this.current = { ...noDemands(), variant };
      this.demands.set(id, this.current);
      this.builds.get(id)?.(this.functionAt(id));
    });
  }

  later(work: () => void): void {
    this.pending.push(work);
  }

  drain(): void {
    for (let index = 0; index < this.pending.length; index++) this.pending[index]();
    this.pending.length = 0;
  }

  /** The body of another function than the one that is being lowered. */
  consult(fn: StormFunction): typed.Body {
    if (!isLibrary(fn)) this.current.consulted.push(this.catalogue.idOf(fn));
    return this.checked.body(fn);
  }

  defer(errors: readonly Diagnostic[]): void {
    for (const error of errors) this.deferredErrors.add(error);
    if (errors.length > 0) this.unrecorded.add(this.current);
  }

  /** Notes that an object can be of this class. */
  addClass(type: Type): void {
    const id = this.catalogue.idOf(type);
    this.current.classes.push(id);
    this.dispatchers.addClass(type);
    this.noteClass(id);
  }

  noteClass(id: number): void {
    if (this.classes.has(id)) return;
    this.classes.add(id);
    this.replay?.classAdded(id);
  }

  lower(main: StormFunction, outermost = this.checked.coreFunction("runMain")): IrProgram {
    const { checked, globals, replay } = this;
    const entry = this.instance(outermost);
    this.instance(main);
    this.dispatchers.gateFor(checked.coreFunction("joinThreads"));
    do {
      this.drain();
      // Those functions may belong to more packages, whose globals reach more functions.
      globals.includeReachedPackages();
    } while (this.pending.length > 0);
    globals.buildStart(this.start, main);
    const assignments = globals.survey();
    for (const demands of this.demands.values()) {
      demands.variant = `${demands.cases.toSorted((a, b) => a - b)}${demands.variant}`;
    }
    replay?.settle();
    this.dispatchers.finish();
    globals.dropNeedlessChecks();
    return this.programOf(entry, assignments);
  }

  programOf(entry: IrFunction, assignments: IrProgram["assignments"]): IrProgram {
    const { checked, catalogue, replay } = this;
    const [Bool, Int, Nat, Double, Js] = ["Bool", "Int", "Nat", "Double", "Js"].map((name) => checked.coreType(name));
    return {
      entry,
      classes: this.classes,
      catalogue,
      assignments,
      pins: replay && pinsOf(this.functions, catalogue, replay.validity),
      flattened: new Map(),
      packed: new Map(),
      stored: new Map(),
      cells: { Int: 0, Long: 0, Word: 0, Double: 0, reference: 0, ...replay?.validity.ledger.cells },
      types: { Bool, Int, Nat, Double, Js },
      storageOf: (element) => checked.coreType("Storage", element),
    };
  }

  private defineByNumber(id: number): IrFunction {
    const { catalogue } = this;
    const { kind, parts, name } = catalogue.entry(id);
    switch (kind) {
      case "instance":
        return this.instance(
          catalogue.find(parts[0]),
          parts.length > 1 ? catalogue.find<Type>(parts[1]) : (name as Form),
        );
      case "dispatcher":
        return this.dispatchers.functionFor(catalogue.find(parts[0]), catalogue.find(parts[1]));
      case "copier":
        return this.values.copier(catalogue.find(parts[0]));
      case "assigner":
        return this.values.assigner(catalogue.find(parts[0]));
      case "ensure":
        return this.globals.ensureOf(catalogue.find(parts[0]));
      default:
        throw new Error(`no function is numbered as '${catalogue.entries[id]}'`);
    }
  }
}
