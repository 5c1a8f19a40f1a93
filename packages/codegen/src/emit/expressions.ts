import { maybeContent, type Type } from "@stormc/checker";
import type * as es from "estree";
import type { Expr, IrFunction, Local, Node, Site } from "../ir/ir.ts";
import { operandOf, runsLater } from "../ir/nodes.ts";
import {
  assignment,
  binary,
  call,
  conditional,
  construct,
  identifier,
  index,
  literal,
  logical,
  member,
  unary,
} from "./estree.ts";
import { CLASS_SLOT } from "./layout.ts";
import type { Surroundings } from "./module.ts";
import { emitConversion, emitOperator, lowBits, signed, unsigned } from "./numbers.ts";
import { located } from "./print.ts";
import { emitElement, emitSlots, emitStorageLiteral, slotOf, storedForm, unboxingArray } from "./storage.ts";
import { HELD } from "./top-level.ts";

/** Turns the expressions of one function into JavaScript. */
export class ExpressionEmitter {
  private readonly module: Surroundings;
  private readonly locals: ReadonlyMap<Local, string>;
  /** How the function waits, if it can. */
  readonly waiting: "yield" | "suspend" | undefined;

  constructor(module: Surroundings, fn: IrFunction, locals: ReadonlyMap<Local, string>) {
    this.module = module;
    this.locals = locals;
    this.waiting = module.isGenerator(fn) ? "yield" : module.blocks(fn) ? "suspend" : undefined;
  }

  runtimeValue(name: string): es.Expression {
    return identifier(this.module.freeName(name));
  }

  support(name: string, ...args: es.Expression[]): es.Expression {
    return call(this.runtimeValue(name), args);
  }

  expression(expr: Expr): es.Expression {
    const { module } = this;
    switch (expr.kind) {
      case "constant":
        return literal(expr.operand === "Nat" && typeof expr.value === "number" ? expr.value | 0 : expr.value);
      case "local":
        return identifier(this.localName(expr.local));
      case "global": {
        const name = identifier(module.globalName(expr.slot));
        if (unboxingArray(operandOf(expr.slot.type))) return index(name, literal(0));
        return module.isCut ? member(name, HELD) : name;
      }
      case "cell":
        return index(identifier(module.cellsName(expr.holds)), literal(expr.index));
      case "field":
        return this.field(expr);
      case "element":
        return emitElement(this, expr);
      case "slots":
        return emitSlots(this, expr);
      case "capacity":
        return signed(member(this.expression(expr.args[0]), "length"));
      case "operator":
        return emitOperator(this, expr);
      case "convert":
        return emitConversion(this, expr);
      case "choice":
        return conditional(this.expression(expr.args[0]), this.expression(expr.args[1]), this.expression(expr.args[2]));
      case "extern":
        return this.extern(expr);
      case "call": {
        if (expr.fn.role === "callback") return this.callback(expr);
        const made = located(call(identifier(module.functionName(expr.fn)), this.all(expr.args)), expr.site);
        return module.isGenerator(expr.fn) && !runsLater(expr.fn) ? this.wait(made, expr.site) : made;
      }
      case "new":
        throw new Error("an object's slots have not been arranged");
      case "object":
        return this.allocation(expr);
      case "storage":
        return emitStorageLiteral(this, expr);
      case "classOf":
        return member(this.expression(expr.args[0]), CLASS_SLOT);
      case "classId":
        return literal(module.range(expr.type).first);
      case "classTest":
        return this.classTest(expr);
      case "site":
        return literal(module.sites.indexOf(expr.site));
    }
  }

  assignment(target: Expr, value: Expr): es.Expression {
    if (target.kind !== "element") return assignment(this.expression(target), this.expression(value));
    return assignment(slotOf(this, target), storedForm(this, value, target.type));
  }

  private localName(local: Local): string {
    const name = this.locals.get(local);
    if (name === undefined) throw new Error(`the local '${local.name}' is used outside its scope`);
    return name;
  }

  private all(exprs: readonly Expr[]): es.Expression[] {
    return exprs.map((expr) => this.expression(expr));
  }

  /** JavaScript gives the arguments that are null here. Those before them are bound. */
  private callback({ fn, args }: Node<"call">): es.Expression {
    const bound = args.slice(0, args.findLastIndex((arg) => arg.kind !== "constant" || arg.value !== null) + 1);
    let made: es.Expression = identifier(this.module.functionName(fn));
    if (bound.length > 0) made = call(member(made, "bind"), [literal(null), ...this.all(bound)]);
    return this.module.blocks(fn) ? this.support("promising", made) : made;
  }

  private field({ args, field, fallback }: Node<"field">): es.Expression {
    const load = member(this.expression(args[0]), this.module.slotName(field));
    if (!fallback) return load;
    return logical(
      { type: "ChainExpression", expression: { ...load, optional: true } },
      "??",
      this.expression(fallback),
    );
  }

  private extern({ extern, args, site }: Node<"extern">): es.Expression {
    for (const name of extern.freeNames) this.module.freeName(name);
    const crossed = args.map((arg, at) => {
      const nat = natForm(extern.types[at]);
      if (nat === "plain") return unsigned(this, arg);
      return nat ? this.support("unsignedOrNull", this.expression(arg)) : this.expression(arg);
    });
    let result = extern.instantiate(crossed);
    if (result.type === "CallExpression" && extern.effect !== "pure") located(result, site);
    // Whoever makes an iterator that can block counts as blocking, and only that function runs it.
    const waits = extern.effect === "resumes" && this.waiting !== undefined;
    if (extern.effect === "resumes")
      result = located(this.support(waits ? "resumeWaiting" : "resumeNow", result), site);
    if (waits || extern.effect === "blocks" || extern.effect === "yields") result = this.wait(result, site);
    const crossing = natForm(extern.types[args.length]);
    return crossing === "plain" ? signed(lowBits(result)) : crossing ? this.support("signedOrNull", result) : result;
  }

  private wait(generator: es.Expression, site: Site | undefined): es.Expression {
    if (this.waiting === "suspend") return located(this.support("runOrSuspend", generator), site);
    return located({ type: "YieldExpression", argument: generator, delegate: true }, site);
  }

  private allocation({ type, args }: Node<"object">): es.Expression {
    const { name, shape } = this.module.shapeFor(type);
    const values = this.all(args);
    return construct(name, shape.classSlot === "own" ? [literal(this.module.range(type).first), ...values] : values);
  }

  /** Classes are numbered so that each one's descendants follow it. A string has no number, and fails every test. */
  private classTest({ type, args }: Node<"classTest">): es.Expression {
    const object = this.expression(args[0]);
    if (type.primitive === "Str") return binary(unary("typeof", object), "===", literal("string"));
    const number = member(object, CLASS_SLOT);
    if (this.module.testClass) return this.module.testClass(number, type);
    const { first, last } = this.module.range(type);
    if (last <= first) return last < first ? literal(false) : binary(number, "===", literal(first));
    return logical(binary(number, ">=", literal(first)), "&&", binary(number, "<=", literal(last)));
  }
}

/** Externs see a Nat as an unsigned number, so one has to be converted on its way in and out. */
function natForm(type: Type | undefined): "plain" | "maybe" | undefined {
  const content = type && maybeContent(type);
  return type && operandOf(content ?? type) === "Nat" ? (content ? "maybe" : "plain") : undefined;
}
