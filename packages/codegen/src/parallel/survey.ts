import { type Catalogue, isCoreTemplate, maybeContent, type StormFunction, type Type, voidType } from "@stormc/checker";
import type { Span } from "@stormc/parser";
import type { Extern } from "../ir/extern.ts";
import type { Case, Expr, IrFunction, Local, Node, Statement, Stmt } from "../ir/ir.ts";
import { operandOf } from "../ir/nodes.ts";
import { innerLists, mainValue } from "../ir/walk.ts";
import { CAUGHT, FRESH, include, type Origins, OUTSIDE } from "./origins.ts";
import type { Purity } from "./purity.ts";
import type { Deed, Summary } from "./summary.ts";

/** The location of whatever is inside a Js. */
const OPAQUE = -1;

export function holdsObject(type: Type): boolean {
  const content = maybeContent(type);
  return content ? holdsObject(content) : type !== voidType && operandOf(type) === "reference";
}

function effectOf({ effect, reach, freeNames }: Extern): string | undefined {
  if (effect === "pure" || effect === "reads" || reach) return undefined;
  if (effect === "blocks") return "can block";
  if (effect === "callsBack") return "calls JavaScript";
  if (effect !== "writes") return "is part of an iterator";
  if (freeNames.includes("writeOutput")) return "prints";
  return freeNames.includes("identityOf")
    ? "asks for an object's address"
    : "uses something outside the program's objects";
}

/** One pass over one function, without regard to the order of its statements. */
export class Survey {
  changed = false;
  private span: Span | undefined;

  constructor(
    private readonly purity: Purity,
    private readonly fn: IrFunction,
    private readonly summary: Summary,
    private readonly locals: Map<Local, Set<string>>,
    private readonly catalogue: Catalogue,
  ) {}

  statements(list: readonly Statement[]): void {
    for (const statement of list) {
      this.span = statement.span;
      this.statement(statement);
    }
  }

  private statement(statement: Statement): void {
    const value = mainValue(statement);
    const origins = value ? this.evaluate(value) : FRESH;
    if (statement.kind === "let") this.bind(statement.local, origins);
    else if (statement.kind === "assign") this.assign(statement.target, origins);
    else if (statement.kind === "return") this.note(include(this.summary.results, origins));
    else if (statement.kind === "try") this.bind(statement.error, new Set([CAUGHT]));
    const lists = statement.kind === "switch" ? this.possibleCases(statement) : innerLists(statement);
    for (const list of lists) this.statements(list);
  }

  /** A function object with effects is looked for when the data is copied, so that it costs the others nothing. */
  private possibleCases({ cases }: Stmt<"switch">): Statement[][] {
    const { name, params } = this.catalogue.find<StormFunction>(this.catalogue.entry(this.fn.id).parts[0]);
    const callsObject = name === "call" && isCoreTemplate(params[0], "Fn");
    const typesOf = ({ labels }: Case): Type[] =>
      labels.flatMap((label) => (label.kind === "classId" ? label.type : []));
    return cases.filter((each) => !callsObject || this.purity.admits(typesOf(each), each.body)).map(({ body }) => body);
  }

  private note(changed: boolean): void {
    this.changed ||= changed;
  }

  private did(kind: "effect" | "varies", deed: Deed | undefined): void {
    if (!deed || this.summary[kind]) return;
    this.summary[kind] = { what: deed.what, span: deed.span ?? this.span };
    this.changed = true;
  }

  private bind(local: Local, origins: Origins): void {
    const known = this.locals.get(local) ?? new Set();
    this.locals.set(local, known);
    if (holdsObject(local.type)) this.note(include(known, origins));
  }

  private write(origins: Origins, span = this.span): void {
    const { summary } = this;
    const objects = new Set([...origins].filter((path) => path !== CAUGHT));
    if (objects.size === 0) return;
    if (objects.has(OUTSIDE)) this.did("effect", { what: "changes an object that it has not made", span });
    summary.writtenAt ??= span;
    this.note(include(summary.writes, objects));
  }

  private readGlobal(id: number): void {
    const { globals } = this.summary;
    this.note(globals.size < globals.add(id).size);
  }

  private assign(target: Expr, origins: Origins): void {
    if (target.kind === "local") return this.bind(target.local, origins);
    if (target.kind === "global")
      return this.did("effect", { what: `assigns the global '${target.slot.name}'`, span: undefined });
    this.write(this.all(target.args)[0]);
    const location = target.kind === "field" ? target.field : (target as Node<"element">).type;
    this.note(this.summary.heap.store(this.catalogue.idOf(location), origins));
  }

  private all(args: readonly Expr[]): Origins[] {
    return args.map((arg) => this.evaluate(arg));
  }

  private evaluate(expr: Expr): Origins {
    const { catalogue } = this;
    const { heap } = this.summary;
    const args = this.all(expr.args);
    switch (expr.kind) {
      case "local":
        return this.locals.get(expr.local) ?? FRESH;
      case "global":
        this.readGlobal(expr.slot.id);
        return holdsObject(expr.slot.type) ? new Set([OUTSIDE]) : FRESH;
      case "field":
        return holdsObject(expr.field.type) ? heap.load(args[0], catalogue.idOf(expr.field)) : FRESH;
      case "element":
        return holdsObject(expr.type) ? heap.load(args[0], catalogue.idOf(expr.type)) : FRESH;
      case "slots":
        if (args.length > 1 && holdsObject(expr.type))
          this.note(heap.store(catalogue.idOf(expr.type), heap.load(args[0], catalogue.idOf(expr.type))));
        return FRESH;
      case "storage":
        for (const item of args) this.note(heap.store(expr.type ? catalogue.idOf(expr.type) : OPAQUE, item));
        return FRESH;
      case "new":
        this.did("effect", this.purity.impureObjects.get(expr.type));
        for (const [at, field] of this.purity.fieldsOf(expr.type).entries()) this.note(heap.store(field, args[at]));
        return FRESH;
      case "choice":
        return new Set([...args[1], ...args[2]]);
      case "extern":
        return this.extern(expr.extern, args);
      case "call":
        return this.call(expr.fn, args);
      default:
        return FRESH;
    }
  }

  private extern(extern: Extern, args: readonly Origins[]): Origins {
    const { heap } = this.summary;
    const what = effectOf(extern);
    if (what) this.did("effect", { what, span: undefined });
    if (extern.reach === "varies")
      this.did("varies", { what: "asks for the time or a random number", span: undefined });
    if (extern.reach === "local" && args.length > 0) {
      this.write(args[0]);
      for (const arg of args.slice(1)) this.note(heap.store(OPAQUE, arg));
    }
    const result = extern.types.at(-1);
    if (args.length === 0 || (result && !holdsObject(result))) return FRESH;
    return heap.reachable(new Set(args.flatMap((arg) => [...arg])));
  }

  private call(fn: IrFunction, args: readonly Origins[]): Origins {
    // A piece is sent only once the globals that it uses are initialized.
    const { kind, parts } = this.catalogue.entry(fn.id);
    if (kind === "ensure") {
      this.readGlobal(parts[0]);
      return FRESH;
    }
    if (kind === "instance" && this.catalogue.find<StormFunction>(parts[0]).options.has("aside")) return FRESH;
    const { heap } = this.summary;
    const called = this.purity.of(fn);
    const here = (paths: Iterable<string>): Origins =>
      new Set([...paths].flatMap((path) => [...heap.resolve(path, args)]));
    if (fn.role === "coroutine" || fn.role === "callback")
      this.did("effect", { what: "starts a thread or makes a callback", span: undefined });
    this.did("effect", called.effect);
    this.did("varies", called.varies);
    for (const id of called.globals) this.readGlobal(id);
    this.write(here(called.writes), called.writtenAt ?? this.span);
    // Otherwise nothing that it has stored can be reached afterwards.
    if (called.writes.size > 0 || holdsObject(fn.result)) {
      for (const [location, paths] of [...called.heap.stored]) this.note(heap.store(location, here(paths)));
    }
    return here(called.results);
  }
}
