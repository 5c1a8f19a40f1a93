import type { ast, Span } from "@stormc/parser";
import { membersOf } from "../definitions/members.ts";
import { threadOf } from "../definitions/types.ts";
import { typeName } from "../model/describe.ts";
import { type Field, newVariable, type StormFunction, type Variable } from "../model/entities.ts";
import { block, errorNode, local } from "../model/nodes.ts";
import { allFields, isRecord, neverType, type Type, voidType } from "../model/type.ts";
import type { Body, Expr, Initializer } from "../model/typed.ts";
import { similarNameHint } from "../suggestions.ts";
import { checkOperands, construct, convertArguments, requireConstructor } from "./calls.ts";
import { convert } from "./conversions.ts";
import { badConstruction, unknownMember } from "./errors.ts";
import { checkOperand, checkStatement } from "./expressions.ts";
import { bodyOf, enterFunction } from "./functions.ts";
import { constructorRequest, findConstructor } from "./lookup.ts";
import type { Operand } from "./operand.ts";
import { Scope } from "./scope.ts";
import { threadObject } from "./threads.ts";
import { defaultValue } from "./variables.ts";

/** Runs a constructor of `type` on the object under construction. */
export function delegate(scope: Scope, span: Span, type: Type, args: readonly Operand[]): Expr {
  const match = requireConstructor(scope, type, args, span);
  if (match?.entity.kind !== "function") return errorNode(span);
  scope.program.noteCall(match.entity);
  const converted = convertArguments(scope, constructorRequest(type, args, span), match);
  return { kind: "delegate", span, type: voidType, fn: match.entity, args: converted };
}

/**
 * A constructor's body as it is read: `this` appears when the base is made, and gets its own type at the init block.
 */
class Construction {
  private readonly fn: StormFunction;
  private readonly type: Type;
  private readonly scope: Scope;
  private readonly params: Variable[];
  private readonly items: Expr[] = [];
  private readonly selves: Variable[] = [];
  private stage: "start" | "based" | "complete" = "start";

  constructor(fn: StormFunction) {
    this.fn = fn;
    this.type = fn.result;
    ({ scope: this.scope, params: this.params } = enterFunction(fn));
    this.scope.touch(this.type);
  }

  check(nodes: readonly ast.Expr[]): Body {
    const { scope, items, fn } = this;
    for (const node of nodes) {
      if (node.kind === "init") this.initialize(node.span, node.args, node.members);
      else if (node.kind === "delegate") this.delegateTo(node);
      else items.push(checkStatement(scope, node));
      if (items.at(-1)?.type === neverType) break;
    }
    if (this.stage !== "complete" && items.at(-1)?.type !== neverType) this.initialize(fn.span, undefined, []);
    return bodyOf(scope, this.params, block(fn.span, items, voidType), this.selves);
  }

  private refuse(span: Span, why: string): void {
    this.scope.report(badConstruction(span, { why }));
  }

  private enter(stage: "based" | "complete", type: Type | undefined, span: Span): void {
    this.stage = stage;
    if (type) this.selves.push(this.scope.add(newVariable("this", span, type, isRecord(type))));
  }

  /** An actor's thread goes to the constructor of an `on ?` base without being written. */
  private withThread(span: Span, target: Type, args: readonly Operand[]): readonly Operand[] {
    const own = threadOf(this.type);
    if (!own || threadOf(target) !== "dynamic") return args;
    const thread =
      own === "dynamic" ? this.params[0] && local(span, this.params[0]) : threadObject(this.scope, span, own);
    const full = thread ? [thread, ...args] : args;
    return findConstructor(this.scope, target, full, span) || !findConstructor(this.scope, target, args, span)
      ? full
      : args;
  }

  private constructBase(span: Span, nodes: readonly ast.Expr[]): void {
    const { base } = this.type;
    const args = checkOperands(this.scope, nodes);
    const threadMissing =
      threadOf(this.type) === "dynamic" && this.params[0]?.type.name !== "Thread" && this.params[0]?.type !== this.type;
    if (threadMissing || membersOf(this.type)?.ancestry.broken) return;
    if (base && args.length === 0 && !findConstructor(this.scope, base, this.withThread(span, base, args), span)) {
      const hint = "pass it arguments from a constructor, with init(...) { } or super(...);";
      return this.scope.report(
        badConstruction(span, { why: `the base type ${typeName(base)} has no default constructor`, hint }),
      );
    }
    if (base) this.items.push(delegate(this.scope, span, base, this.withThread(span, base, args)));
    else if (args.length > 0) this.refuse(span, `${typeName(this.type)} has no base type to take these arguments`);
  }

  private delegateTo(node: ast.Node<"delegate">): void {
    const { span } = node;
    if (this.stage !== "start")
      this.refuse(span, `'${node.to}' comes too late: this part of the object is already made`);
    else if (node.to === "super") {
      this.constructBase(span, node.args);
      this.enter("based", this.type.base, span);
    } else {
      const args = this.withThread(span, this.type, checkOperands(this.scope, node.args));
      this.items.push(delegate(this.scope, span, this.type, args));
      this.enter("complete", this.type, span);
    }
  }

  private initialize(span: Span, args: readonly ast.Expr[] | undefined, written: readonly ast.Initializer[]): void {
    if (this.stage === "complete") return this.refuse(span, "the object is already initialized");
    if (this.stage === "start") this.constructBase(span, args ?? []);
    else if (args?.length) this.refuse(span, "the base was already made by 'super', so 'init' takes no arguments here");

    const listed = new Map<Field, Expr>();
    for (const initializer of written) this.checkInitializer(initializer, listed);
    const unlisted = this.type.fields.filter((field) => !listed.has(field));
    const members: Initializer[] = [
      ...unlisted.map((field) => ({
        field,
        value: this.declaredValue(field, this.fn.implementation.kind === "block" ? span : field.span),
      })),
      ...[...listed].map(([field, value]) => ({ field, value })),
    ];
    this.items.push({ kind: "initialize", span, type: voidType, members });
    this.enter("complete", this.type, span);
  }

  private checkInitializer({ name, initial }: ast.Initializer, listed: Map<Field, Expr>): void {
    const { scope, type } = this;
    const field = membersOf(type)
      ?.callables(name.text)
      .find((found) => found.kind === "field");
    if (!field) {
      if (allFields(type).some((inherited) => inherited.name === name.text)) {
        return this.refuse(name.span, `'${name.text}' belongs to a base type, whose constructor initializes it`);
      }
      const hint = similarNameHint(
        name.text,
        type.fields.map((each) => each.name),
      );
      return scope.report(unknownMember(name.span, { type: typeName(type), name: name.text, hint }));
    }
    if (listed.has(field)) this.refuse(name.span, `'${name.text}' is initialized twice`);
    const inner = scope.child();
    const value =
      initial.kind === "value"
        ? convert(inner, checkOperand(inner, initial.value), field.type)
        : construct(inner, field.type, checkOperands(inner, initial.args), name.span);
    listed.set(field, value);
  }

  /** The value written beside a member variable sees neither `this` nor the constructor's parameters. */
  private declaredValue(field: Field, blame: Span): Expr {
    const scope = new Scope(this.scope.frame);
    return field.initial
      ? convert(scope, checkOperand(scope, field.initial), field.type)
      : defaultValue(scope, blame, field.name, field.type);
  }
}

export function checkConstructor(fn: StormFunction, items: readonly ast.Expr[]): Body {
  return new Construction(fn).check(items);
}
