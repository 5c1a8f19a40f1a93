import type { ast, Span } from "@stormc/parser";
import { threadOf } from "../definitions/types.ts";
import type { Field, Global, NamedThread, RunsOn } from "../model/entities.ts";
import { call, errorNode, fieldOf, sequence } from "../model/nodes.ts";
import { isRecord, maybeContent, type Type } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { callCore, construct, convertArguments, isCallSyntax, requestFor, requireMatch } from "./calls.ts";
import { Closure } from "./closures.ts";
import { convert } from "./conversions.ts";
import { badSpawn } from "./errors.ts";
import { checkOperand } from "./expressions.ts";
import { evaluateOnce } from "./operand.ts";
import type { Scope } from "./scope.ts";

/** Whether a message has to carry a deep copy, because threads could otherwise share something that changes. */
export function needsCopy(type: Type): boolean {
  const content = maybeContent(type);
  if (content) return needsCopy(content);
  return isRecord(type) || (type.category === "class" && !type.primitive);
}

function isThis(expr: Expr): boolean {
  if (expr.kind === "upcast") return isThis(expr.value);
  if (expr.kind === "field") return expr.field.name === "this";
  return expr.kind === "local" && expr.variable.name === "this";
}

/** Storm decides this from the declarations alone, whichever thread the caller turns out to be on. */
export function needsMessage(scope: Scope, callee: RunsOn, receiver: Expr | undefined): boolean {
  if (!callee) return false;
  if (callee !== "dynamic") return callee !== scope.frame.thread;
  if (!receiver) return true;
  const bound = threadOf(receiver.kind === "upcast" ? receiver.value.type : receiver.type);
  if (bound && bound !== "dynamic") return bound !== scope.frame.thread;
  return !(scope.frame.thread === "dynamic" && isThis(receiver));
}

function copyResult(scope: Scope, result: Expr): Expr {
  return needsCopy(result.type) ? callCore(scope, result.span, "clone", result) : result;
}

/** Evaluates all arguments, and then copies them with one environment, so that what they share stays shared. */
function copyArguments(scope: Scope, span: Span, args: readonly Expr[], steps: Expr[]): readonly Expr[] {
  if (!args.some((arg) => needsCopy(arg.type))) return args;
  const evaluated = args.map((arg) => evaluateOnce(steps, "argument", arg));
  const env = evaluateOnce(steps, "env", construct(scope, scope.program.coreType("CloneEnv"), [], span));
  return evaluated.map((arg) => (needsCopy(arg.type) ? callCore(scope, span, "clone", arg, env) : arg));
}

/** All of Storm's threads share one OS thread, so a message is a call on copies. */
export function sendMessage(
  scope: Scope,
  span: Span,
  args: readonly Expr[],
  invoke: (args: readonly Expr[]) => Expr,
): Expr {
  const steps: Expr[] = [];
  const result = copyResult(scope, invoke(copyArguments(scope, span, args, steps)));
  return sequence(span, [...steps, result]);
}

const remoteReads = new WeakSet<Expr>();

/** Reading a member variable of an actor on another thread gives a copy. */
export function remoteField(scope: Scope, span: Span, object: Expr, field: Field): Expr | undefined {
  if (scope.library || !needsMessage(scope, threadOf(field.owner), object)) return undefined;
  const read: Expr = {
    kind: "block",
    span,
    type: field.type,
    items: [copyResult(scope, fieldOf(span, object, field))],
    scoped: false,
  };
  remoteReads.add(read);
  return read;
}

export function isRemoteField(expr: Expr): boolean {
  return remoteReads.has(expr);
}

const threadGlobals = new WeakMap<NamedThread, Global>();

/** The Thread that a named thread stands for. */
export function threadObject(scope: Scope, span: Span, thread: NamedThread): Expr {
  const type = scope.program.coreType("Thread");
  if (thread === scope.program.compilerThread) return call(span, type.functions("current")[0], []);
  const global = threadGlobals.get(thread) ?? {
    ...thread,
    kind: "global",
    type,
    thread: undefined,
    initial: undefined,
  };
  threadGlobals.set(thread, global);
  return { kind: "global", span, type, global };
}

/** `spawn f(x)` evaluates x now, and hands the scheduler a function object that calls f. */
export function checkSpawn(scope: Scope, node: ast.Node<"spawn">): Expr {
  const { span } = node;
  const refuse = (why: string): Expr => {
    scope.report(badSpawn(node.call.span, { why }));
    return errorNode(span);
  };
  const steps: Expr[] = [];
  if (node.thread) steps.push(convert(scope, checkOperand(scope, node.thread), scope.program.coreType("Thread")));
  let target = node.call;
  while (target.kind === "parens") target = target.value;
  const request = isCallSyntax(target) ? requestFor(scope, target) : undefined;
  if (request && "kind" in request && request.kind === "error") return request;
  if (!request || "kind" in request) return refuse("only a function call can be spawned");
  const match = requireMatch(scope, request);
  if (!match) return errorNode(span);
  const fn = match.entity;
  if (fn.kind !== "function" || fn.role === "constructor") return refuse("only a function call can be spawned");
  if (node.thread && fn.thread) return refuse("this function is bound to a thread, so spawn cannot choose one for it");

  const args = convertArguments(scope, request, match);
  const remote =
    node.thread !== undefined || needsMessage(scope, fn.thread, fn.role === "member" ? args[0] : undefined);
  const closure = new Closure(scope, span, `spawn in ${scope.frame.name}`);
  const held = (remote ? copyArguments(scope, span, args, steps) : args).map((arg, at) =>
    closure.capture(`argument${at}`, arg),
  );
  const result = call(request.span, fn, held);
  const task = closure.finish([], fn.result, remote ? copyResult(scope, result) : result);
  if (task.kind === "error") return task;
  return sequence(span, [...steps, call(span, scope.program.coreFunction("spawnCall", [fn.result]), [task])]);
}
