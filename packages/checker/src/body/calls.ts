import type { ast, Span } from "@stormc/parser";
import { lastPart, pathText, qualifiers, typeUseHint } from "../definitions/names.ts";
import { abstractFunctions } from "../definitions/overrides.ts";
import { NONE } from "../definitions/package.ts";
import { signature, typeName } from "../model/describe.ts";
import { isLibrary, paramsOf, type StormFunction } from "../model/entities.ts";
import { call, errorNode, fieldOf } from "../model/nodes.ts";
import { errorType, isCoreTemplate, neverType, type Type } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { copyFunctionObject } from "./closures.ts";
import { convert } from "./conversions.ts";
import { abstractInstance, ambiguousCall, noSuper, unknownName, wrongThread } from "./errors.ts";
import { checkOperand } from "./expressions.ts";
import { BROKEN_LAMBDA_COST } from "./lambdas.ts";
import { constructorRequest, findCall, findConstructor, type Match, type Request } from "./lookup.ts";
import { nameOf, reportNoConstructor, reportNoMatch } from "./lookup-errors.ts";
import { reportDotForColon } from "./name-errors.ts";
import { isBroken, type Operand } from "./operand.ts";
import type { Scope } from "./scope.ts";
import { needsMessage, remoteField, sendMessage, threadObject } from "./threads.ts";

export type CallSyntax = ast.Node<"name"> | ast.Node<"member"> | ast.Node<"index">;

export function isCallSyntax(node: ast.Expr): node is CallSyntax {
  return node.kind === "name" || node.kind === "member" || node.kind === "index";
}

export function checkOperands(scope: Scope, nodes: readonly ast.Expr[] | undefined): Operand[] {
  return (nodes ?? []).map((node) => checkOperand(scope, node));
}

/** The namespaces that a qualified name is looked up in. Reports a qualifier that names nothing. */
export function requestForPath(
  scope: Scope,
  path: ast.Path,
  span: Span,
  args: readonly Operand[],
): Request | undefined {
  const part = lastPart(path);
  const request: Request = { name: part.text, span, args, style: "function", part };
  const before = scope.frame.errors.length;
  // A wrong type argument is reported once, here.
  if (part.typeArgs.some((arg) => scope.resolveType(arg) === errorType)) return undefined;
  if (path.parts.length === 1 && !path.shorthand) return request;
  const within = [...qualifiers(path, scope.context, scope.report)];
  if (within.length > 0 && !within.includes(errorType)) return { ...request, within, ignoreVisibility: path.fromRoot };
  if (scope.frame.errors.length === before && !scope.context.file.incomplete()) {
    const hint = `no package or type named '${path.parts
      .slice(0, -1)
      .map(({ text }) => text)
      .join(":")}' is in reach`;
    scope.report(unknownName(path.span, { name: pathText(path), hint: typeUseHint(path, scope.context) ?? hint }));
  }
  return undefined;
}

/** Checks the arguments, and gives what is to be looked up; or the whole expression, if it needs no lookup. */
export function requestFor(scope: Scope, node: CallSyntax): Request | Expr {
  if (node.kind !== "name") {
    if (node.kind === "member" && reportDotForColon(scope, node)) return errorNode(node.span);
    const receiver = checkOperand(scope, node.receiver);
    if (receiver.kind !== "flexible" && receiver.type === neverType) return receiver;
    if (node.kind === "index")
      return { name: "[]", span: node.span, args: [receiver, checkOperand(scope, node.index)], style: "member" };
    return {
      name: node.name.text,
      span: node.name.span,
      args: [receiver, ...checkOperands(scope, node.args)],
      style: "member",
    };
  }
  const { path, span } = node;
  const { text, typeArgs } = lastPart(path);
  const plain = path.parts.length === 1 && typeArgs.length === 0;
  const variable = plain && !node.args?.length ? scope.find(text) : undefined;
  if (variable) return scope.use(variable, span);
  const args = checkOperands(scope, node.args);
  const bound = plain ? scope.context.bindings.get(text) : undefined;
  if (bound) return construct(scope, bound, args, span);
  return requestForPath(scope, path, path.span, args) ?? errorNode(span);
}

export function checkCall(scope: Scope, node: CallSyntax): Expr {
  const request = requestFor(scope, node);
  return "kind" in request ? request : resolveCall(scope, request, node.span);
}

/** Looks a call up and makes it. `whole` is the place of the entire expression. */
export function resolveCall(scope: Scope, request: Request, whole: Span = request.span): Expr {
  const match = requireMatch(scope, request);
  return match ? applyMatch(scope, request, match, whole) : errorNode(whole);
}

export function requireMatch(scope: Scope, request: Request): Match | undefined {
  if (request.args.some(isBroken)) return undefined;
  const match = findCall(scope, request);
  if (!match) reportNoMatch(scope, request);
  return match;
}

/** A call that the compiler makes to a member or an extension of `args[0]`. */
export function callMember(scope: Scope, span: Span, name: string, ...args: Operand[]): Expr {
  return resolveCall(scope, { name, span, args, style: "member" });
}

/** A call that the compiler makes to a function of core, whatever the program defines. */
export function callCore(scope: Scope, span: Span, name: string, ...args: Operand[]): Expr {
  return resolveCall(scope, { name, span, args, style: "operator", within: [scope.program.core] });
}

function reportTie(scope: Scope, request: Request, match: Match): void {
  const params = paramsOf(match.entity);
  const tied = [match.entity, ...match.rivals];
  const explained = match.cost >= BROKEN_LAMBDA_COST || tied.some((entity) => paramsOf(entity).includes(errorType));
  const distinct = match.rivals.some((rival) => paramsOf(rival).some((type, at) => type !== params[at]));
  if (distinct && !explained)
    scope.report(ambiguousCall(request.span, { name: request.name, candidates: tied.map(nameOf) }));
}

/** The arguments, with any implicit `this`, converted to the parameters' types. */
export function convertArguments(scope: Scope, request: Request, match: Match): Expr[] {
  if (match.rivals.length > 0) reportTie(scope, request, match);
  const params = paramsOf(match.entity);
  const args = match.self ? [scope.use(match.self, request.span), ...request.args] : request.args;
  return args.map((arg, at) => convert(scope, arg, params[at]));
}

export function applyMatch(scope: Scope, request: Request, match: Match, whole: Span = request.span): Expr {
  const { entity } = match;
  const args = convertArguments(scope, request, match);
  switch (entity.kind) {
    case "function": {
      // A trace points at the name of the function, and a message at the whole call.
      const made = makeCall(scope, request.span, entity, args);
      return made.kind === "call"
        ? {
            kind: "call",
            span: whole,
            type: made.type,
            fn: made.fn,
            args: made.args,
            direct: made.direct,
            site: request.span,
          }
        : made;
    }
    case "field":
      return remoteField(scope, whole, args[0], entity) ?? fieldOf(whole, args[0], entity);
    case "global":
      if (entity.thread && entity.thread !== scope.frame.thread && !scope.library) {
        scope.report(wrongThread(request.span, { name: entity.name, thread: entity.thread.name }));
      }
      return { kind: "global", span: whole, type: entity.type, global: entity };
    case "thread":
      return threadObject(scope, whole, entity);
  }
}

/** Calls a function on converted arguments, by message if it runs on another thread. */
export function makeCall(scope: Scope, span: Span, fn: StormFunction, args: readonly Expr[], direct = false): Expr {
  if (fn.role === "constructor" && isCoreTemplate(fn.result, "Fn") && fn.params[0] === fn.result)
    return copyFunctionObject(scope, span, args[0]);
  scope.program.noteCall(fn);
  const missing = fn.role === "constructor" ? abstractFunctions(fn.result) : NONE;
  if (missing.length > 0)
    scope.report(abstractInstance(span, { type: typeName(fn.result), functions: missing.map(signature) }));
  const { thread } = fn;
  if (!thread || !needsMessage(scope, thread, fn.role === "member" ? args[0] : undefined))
    return call(span, fn, args, direct);
  const invoke = (passed: readonly Expr[]): Expr => call(span, fn, passed, direct);
  const decidesLate = scope.frame.thread === "unknown";
  // The library is written so that nobody can tell whether it was given copies.
  return sendMessage(scope, span, thread, args, !decidesLate && !isLibrary(fn), invoke);
}

export function requireConstructor(scope: Scope, type: Type, args: readonly Operand[], span: Span): Match | undefined {
  if (type === errorType || args.some(isBroken)) return undefined;
  const match = findConstructor(scope, type, args, span);
  if (!match) reportNoConstructor(scope, type, constructorRequest(type, args, span));
  return match;
}

export function construct(scope: Scope, type: Type, args: readonly Operand[], span: Span): Expr {
  const match = requireConstructor(scope, type, args, span);
  return match ? applyMatch(scope, constructorRequest(type, args, span), match) : errorNode(span);
}

/** `super:f(x)` calls the base type's function without virtual dispatch. */
export function checkSuperCall(scope: Scope, node: ast.Node<"super">): Expr {
  const self = scope.find("this");
  const base = self?.type.base;
  if (!self || !base) {
    scope.report(noSuper(node.span, undefined));
    return errorNode(node.span);
  }
  const args = [convert(scope, scope.use(self, node.span), base), ...checkOperands(scope, node.args)];
  const request: Request = { name: node.name.text, span: node.name.span, args, style: "member", within: [base] };
  const match = requireMatch(scope, request);
  if (!match) return errorNode(node.span);
  if (match.entity.kind !== "function") return applyMatch(scope, request, match, node.span);
  return makeCall(scope, node.span, match.entity, convertArguments(scope, request, match), true);
}
