import type { Type } from "@stormc/checker";
import type * as es from "estree";
import { neverReturns } from "../analyse/effects.ts";
import type { Expr, GlobalSlot, IrFunction, IrProgram, Operand } from "../ir/ir.ts";
import { blank } from "../ir/nodes.ts";
import { eachExpr, eachStatement, mainValue } from "../ir/walk.ts";
import { typeIdentifier } from "../lower/identifiers.ts";
import { assignment, block, construct, declaration, identifier, literal, member, statement } from "./estree.ts";
import { ExpressionEmitter } from "./expressions.ts";
import { CLASS_SLOT, Layout, type Shape } from "./layout.ts";
import { Names } from "./names.ts";
import { SiteTable } from "./sites.ts";
import { emitFunction } from "./statements.ts";
import { STORAGE_NAMES, unboxingArray } from "./storage.ts";

/** What the emitter itself may refer to, besides the names in externs. */
const OWN_FREE_NAMES = [
  ...`Math BigInt intFromDouble intFromWide longFromInteger longFromDouble wordFromDouble doubleFromLong doubleFromWord
    floatFromWide shiftWordLeft shiftWordRight divideWords remainderOfWords signedOrNull unsignedOrNull
    sameWord lessWord greaterWord`.split(/\s+/),
  ...STORAGE_NAMES,
];

/** The top level of the output: its names, classes, globals and functions. */
export class Module {
  readonly program: IrProgram;
  readonly names: Names;
  readonly layout: Layout;
  readonly sites = new SiteTable();
  readonly freeNames = new Set<string>();
  private readonly functions: readonly IrFunction[];
  private readonly blocking: ReadonlySet<IrFunction>;
  private readonly topLevel = new Map<IrFunction | GlobalSlot | Shape, string>();
  private readonly globals = new Set<GlobalSlot>();
  private readonly cells = new Map<Operand, { name: string; count: number }>();
  private readonly failing: ReadonlySet<IrFunction>;
  private readonly shapes = new Map<Shape, Type>();

  constructor(program: IrProgram, functions: readonly IrFunction[], blocking: ReadonlySet<IrFunction>) {
    this.program = program;
    this.functions = functions;
    this.blocking = blocking;
    this.failing = new Set(functions.filter((fn) => neverReturns(fn)));
    const reserved = new Set(OWN_FREE_NAMES);
    const [made, inspected, tested] = [new Set<Type>(), new Set<Type>(), new Set<Type>()];
    const note = (expr: Expr): void => {
      switch (expr.kind) {
        case "extern":
          for (const name of expr.extern.freeNames) reserved.add(name);
          return;
        case "global":
          return void this.globals.add(expr.slot);
        case "cell":
          return void this.cells.set(expr.operand, {
            name: "",
            count: Math.max(expr.index + 1, this.cells.get(expr.operand)?.count ?? 0),
          });
        case "new":
          return void made.add(expr.type);
        case "field":
          return void inspected.add(expr.field.owner);
        case "classTest":
        case "classOf":
          return void tested.add(expr.type);
      }
    };
    for (const fn of functions) {
      eachStatement(fn.body, (each) => {
        // Setting an object's class does not make anything ask for it.
        if (each.kind === "assign" && each.target.kind !== "classOf") eachExpr(each.target, note);
        const value = mainValue(each);
        if (value) eachExpr(value, note);
      });
    }
    this.names = new Names(reserved);
    this.layout = new Layout(program, new Set([...made, ...inspected]), tested);
    for (const type of made) this.shapes.set(this.shapeFor(type), type);
    // The program's own names get the first choice.
    for (const fn of functions) if (fn.site) this.topLevel.set(fn, this.names.take(fn.name));
    for (const shape of this.shapes.keys()) this.topLevel.set(shape, this.names.take(typeIdentifier(shape.type)));
    for (const [operand, cells] of this.cells) cells.name = this.names.take(operand === "Long" ? "longs" : "words");
    for (const slot of this.globals) this.topLevel.set(slot, this.names.take(slot.name));
    for (const fn of functions) if (!fn.site) this.topLevel.set(fn, this.names.take(fn.name));
  }

  functionName(fn: IrFunction): string {
    return this.topLevel.get(fn) as string;
  }

  globalName(slot: GlobalSlot): string {
    return this.topLevel.get(slot) as string;
  }

  cellsName(operand: Operand): string {
    return this.cells.get(operand)?.name as string;
  }

  fails(fn: IrFunction): boolean {
    return this.failing.has(fn);
  }

  shapeName(shape: Shape): string {
    return this.topLevel.get(shape) as string;
  }

  shapeFor(type: Type): Shape {
    return this.layout.shapeOf(type) as Shape;
  }

  hasOwnClassSlot(type: Type): boolean {
    return this.layout.shapeOf(type)?.classSlot === "own";
  }

  blocks(fn: IrFunction): boolean {
    return this.blocking.has(fn);
  }

  freeName(name: string): string {
    this.freeNames.add(name);
    return name;
  }

  /** The declarations, in groups that are printed with a blank line between them. */
  *emit(): Generator<es.Statement[]> {
    for (const [shape, type] of this.shapes) yield this.emitShape(shape, type);
    const globals = [...this.globals].map((slot) => this.emitGlobal(slot));
    for (const [operand, { name, count }] of this.cells) {
      // V8 may move a typed array of up to 64 bytes, and so has to look up where it is.
      globals.push(
        declaration(
          "const",
          name,
          construct(operand === "Long" ? "BigInt64Array" : "BigUint64Array", [literal(Math.max(count, 9))]),
        ),
      );
    }
    if (globals.length > 0) yield globals;
    for (const fn of this.functions) if (fn.site) yield [emitFunction(this, fn)];
    for (const fn of this.functions) if (!fn.site) yield [emitFunction(this, fn)];
  }

  private emitGlobal(slot: GlobalSlot): es.Statement {
    const name = this.globalName(slot);
    const typed = unboxingArray(slot.type);
    if (typed) return declaration("const", name, construct(typed, [literal(1)]));
    // With `let`, V8 would check at each use that the declaration has run.
    return declaration("var", name, new ExpressionEmitter(this, new Map()).expression(blank(slot.type)));
  }

  private emitShape(shape: Shape, type: Type): es.Statement[] {
    const names = new Names([]);
    const slots = [...(shape.classSlot === "own" ? [CLASS_SLOT] : []), ...shape.slots.map((slot) => slot.name)];
    const params = slots.map((slot) => identifier(names.take(slot)));
    const body = block(
      slots.map((slot, at) => statement(assignment(member({ type: "ThisExpression" }, slot), params[at]))),
    );
    const value: es.FunctionExpression = { type: "FunctionExpression", params, body };
    const key = identifier("constructor");
    const methods: es.MethodDefinition[] = [
      { type: "MethodDefinition", kind: "constructor", key, value, computed: false, static: false },
    ];
    const id = identifier(this.shapeName(shape));
    const declared: es.Statement = {
      type: "ClassDeclaration",
      id,
      body: { type: "ClassBody", body: slots.length > 0 ? methods : [] },
    };
    if (shape.classSlot !== "prototype") return [declared];
    return [
      declared,
      statement(assignment(member(member(id, "prototype"), CLASS_SLOT), literal(this.layout.range(type).first))),
    ];
  }
}
