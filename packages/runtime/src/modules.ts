// The modules of a large program, each of which is given to `new Function` when it is first needed.

type Exports = Record<string | symbol, unknown>;

export class ProgramModules {
  private readonly loaded: Exports[] = [];
  private readonly handles: Exports[] = [];

  /** `shared` holds what the runtime and the program's JavaScript imports give to all modules. */
  constructor(
    private readonly textOf: (module: number) => string,
    readonly shared: Exports,
  ) {}

  load(module: number): Exports {
    if (!this.loaded[module]) {
      this.loaded[module] = new Function("$modules", this.textOf(module))(this);
      Object.setPrototypeOf(this.handle(module), this.loaded[module]);
    }
    return this.loaded[module];
  }

  /** What a module exports, or nothing at all if it has not been needed yet. */
  ifLoaded(module: number): Exports {
    return this.loaded[module] ?? Object.create(null);
  }

  /**
   * An object whose first use loads the module. A call through it never meets a stand-in, which would stop V8 from
   * inlining there for good, and V8 takes what it finds on a prototype for a constant.
   */
  handle(module: number): Exports {
    this.handles[module] ??= Object.create(new Proxy({}, { get: (_, name) => this.load(module)[name] }));
    return this.handles[module];
  }
}
