// The functions that stand for what is typed at the top loop.
import type { ast, Span } from "@stormc/parser";
import { checkExpr } from "../body/expressions.ts";
import { bodyOf, enterFunction } from "../body/functions.ts";
import { Scope } from "../body/scope.ts";
import { joinItems } from "../body/text.ts";
import { callByName } from "../body/threads.ts";
import { checkDeclaration } from "../body/variables.ts";
import { implicitFunction } from "../definitions/signatures.ts";
import type { Site } from "../extension.ts";
import { typeName } from "../model/describe.ts";
import type { Context, Global, StormFunction } from "../model/entities.ts";
import { block, constant, errorNode } from "../model/nodes.ts";
import { errorType, neverType, type Type, voidType } from "../model/type.ts";
import type { Body, Expr } from "../model/typed.ts";

function topLevel(
  context: Context,
  span: Span,
  name: string,
  result: Type,
  check: (scope: Scope) => Expr,
): StormFunction {
  const build = (fn: StormFunction): Body => {
    const { scope, params } = enterFunction(fn, false);
    return bodyOf(scope, params, check(scope));
  };
  const fn = implicitFunction({ text: name, span }, context, "free", [], result, { kind: "generated", build });
  return { ...fn, thread: context.file.package.program.compilerThread, label: "top level", standsAlone: true };
}

function hasValue({ type }: Expr): boolean {
  return type !== voidType && type !== neverType && type !== errorType;
}

/** A value that has no text form is shown by its type. */
function textOf(scope: Scope, value: Expr): Expr {
  const { span } = value;
  const items = [{ value, formats: [] }];
  const trial = Scope.trial(scope.context);
  joinItems(trial, span, items);
  if (trial.frame.errors.length === 0) return joinItems(scope, span, items);
  return block(span, [value, constant(span, scope.program.coreType("Str"), `<${typeName(value.type)}>`)]);
}

/** A function that gives a `Str?`: the text of a value, if there is one and it is wanted. */
function showing(context: Context, span: Span, shown: boolean, check: (scope: Scope) => Expr): StormFunction {
  const { program } = context.file.package;
  const type = program.coreType("Maybe", program.coreType("Str"));
  return topLevel(context, span, "input", type, (scope) => {
    const value = check(scope);
    if (shown && hasValue(value)) return { kind: "wrap", span, type, value: textOf(scope, value) };
    return block(span, [value, constant(span, type, null)]);
  });
}

/** `x = 20` declares x, unless there is an x that can take the value. */
export function declaringIfNeeded(statement: ast.Expr, compiles: (expr: ast.Expr) => boolean): ast.Expr {
  if (statement.kind !== "assign" || statement.operator.text !== "=") return statement;
  const { span, target, value } = statement;
  if (target.kind !== "name" || target.args || target.path.parts.length > 1) return statement;
  const [name] = target.path.parts;
  if (name.typeArgs.length > 0 || compiles(statement)) return statement;
  return { kind: "declare", span, type: undefined, name, initial: { kind: "value", value } };
}

export function statementFunction(context: Context, statement: ast.Expr, shown: boolean): StormFunction {
  return showing(context, statement.span, shown, (scope) => checkExpr(scope, statement));
}

export function variableText(global: Global): StormFunction {
  const { context, span, type } = global;
  return showing(context, span, true, () => ({ kind: "global", span, type, global }));
}

/** The `main` of a program that prints the value of some statements. */
export function printingFunction(context: Context, span: Span, items: readonly ast.Expr[]): StormFunction {
  return topLevel(context, span, "main", voidType, (scope) => {
    const statements = items.map(
      (item): ast.Expr => ({
        kind: "deferred",
        span: item.span,
        expand: (site: Site) => declaringIfNeeded(item, (expr) => site.typeOf(expr) !== errorType),
      }),
    );
    const value = checkExpr(scope, { kind: "block", span, items: statements });
    return hasValue(value) ? callByName(scope, span, "print", [textOf(scope, value)]) : value;
  });
}

/** The scope of a statement whose type is needed before there is a function to hold it. */
export function topScope(context: Context, span: Span): Scope {
  return enterFunction(
    topLevel(context, span, "input", voidType, () => errorNode(span)),
    false,
  ).scope;
}

export function compilesAtTop(context: Context, statement: ast.Expr): boolean {
  const scope = topScope(context, statement.span);
  checkExpr(scope, statement);
  return scope.frame.errors.length === 0;
}

/** A variable of the top loop is a global that belongs to no thread, so that any function may use it. */
export function declareVariable(
  context: Context,
  node: ast.Node<"declare">,
): { global: Global; initializer: StormFunction } {
  const { text: name, span } = node.name;
  const variable = { kind: "global", name, span, context, visibility: "public", thread: undefined } as const;
  const trial = checkDeclaration(topScope(context, span), node);
  const type = trial.kind === "declare" ? trial.variable.type : errorType;
  const global: Global = { ...variable, type, initial: undefined };
  const initializer = topLevel(context, span, `initial_${name}`, type, (scope) => {
    const declared = checkDeclaration(scope, node);
    return declared.kind === "declare" ? declared.value : declared;
  });
  return { global, initializer };
}
