import type { ast, Span } from "@stormc/parser";
import { threadOf } from "../definitions/types.ts";
import { runtimeTypeName } from "../model/describe.ts";
import type { Field, NamedThread, RunsOn } from "../model/entities.ts";
import { block, call, constant, errorNode, fieldOf, sequence } from "../model/nodes.ts";
import { allFields, errorType, isRecord, maybeContent, type Type, voidType } from "../model/type.ts";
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

/** Copies the arguments with one environment, so that what they share stays shared. */
function copyArguments(scope: Scope, span: Span, args: readonly Expr[], steps: Expr[]): readonly Expr[] {
  if (!args.some((arg) => needsCopy(arg.type))) return args;
  const env = evaluateOnce(steps, "env", construct(scope, scope.program.coreType("CloneEnv"), [], span));
  return args.map((arg) => (needsCopy(arg.type) ? callCore(scope, span, "clone", arg, env) : arg));
}

export function callByName(
  scope: Scope,
  span: Span,
  name: string,
  args: readonly Expr[],
  typeArgs: readonly Type[] = [],
): Expr {
  return call(span, scope.program.coreFunction(name, typeArgs), args);
}

function memberNamed(span: Span, object: Expr, name: string): Expr {
  return fieldOf(span, object, allFields(object.type).find((field) => field.name === name) as Field);
}

/** The runtime's handle of a named thread. */
export function handleOf(scope: Scope, span: Span, thread: NamedThread): Expr {
  if (thread === scope.program.compilerThread) return callByName(scope, span, "compilerThread", []);
  const { type, file } = thread.context;
  const name = [...(type ? [runtimeTypeName(type)] : file.package.path), thread.name].join(".");
  return callByName(scope, span, "namedThread", [constant(span, scope.program.coreType("Str"), name)]);
}

/** The thread of something `on ?` is that of its first argument: the actor, or the Thread given to a constructor. */
function destination(scope: Scope, span: Span, callee: NamedThread | "dynamic", first: Expr | undefined): Expr {
  if (callee !== "dynamic") return handleOf(scope, span, callee);
  if (first?.type === scope.program.coreType("Thread")) return memberNamed(span, first, "handle");
  if (first?.type.category !== "actor") return errorNode(span);
  return callByName(scope, span, "threadOf", [memberNamed(span, first, "residence")]);
}

/** The Thread that a named thread stands for. */
export function threadObject(scope: Scope, span: Span, thread: NamedThread): Expr {
  return callByName(scope, span, "threadObject", [handleOf(scope, span, thread)]);
}

type Invoke = (args: readonly Expr[]) => Expr;

/** An object of `base`, Message or Task, that holds the arguments and makes the call. Gives the call's type too. */
function messageFor(
  closure: Closure,
  base: string,
  args: readonly Expr[],
  invoke: Invoke,
): [message: Expr, result: Type] {
  const { scope, span } = closure;
  const made = invoke(args.map((arg, at) => closure.capture(`argument${at}`, arg)));
  if (made.type === errorType) return [made, errorType];
  const type = scope.program.coreType(base);
  const [run] = scope.program.coreType("Message").functions("run");
  const replied =
    made.type === voidType
      ? block(span, [made, constant(span, run.result, null)])
      : callByName(scope, span, "reply", [made], [made.type]);
  return [closure.finishAs(type, run, [], replied), made.type];
}

/** `if (isElsewhere(thread)) callAway(thread, message); else here;`. The arguments must be simple to repeat. */
export function hereOrAway(
  scope: Scope,
  span: Span,
  thread: Expr,
  args: readonly Expr[],
  invoke: Invoke,
  here: Expr,
): Expr {
  const [message, type] = messageFor(new Closure(scope, span, undefined), "Message", args, invoke);
  if (type === errorType) return errorNode(span);
  const steps: Expr[] = [];
  const handle = evaluateOnce(steps, "thread", thread);
  const condition = { kind: "test", value: callByName(scope, span, "isElsewhere", [handle]) } as const;
  const away = callByName(scope, span, "callAway", [handle, message], [type]);
  return sequence(span, [...steps, { kind: "if", span, type, branches: [{ condition, body: away }], otherwise: here }]);
}

/**
 * Makes a call on the callee's thread. What goes to another OS thread is always copied. With `copies` it is copied even
 * if that thread turns out to be this one.
 */
export function sendMessage(
  scope: Scope,
  span: Span,
  callee: NamedThread | "dynamic",
  args: readonly Expr[],
  copies: boolean,
  invoke: Invoke,
): Expr {
  const steps: Expr[] = [];
  const held = args.map((arg) => evaluateOnce(steps, "argument", arg));
  const copying: Expr[] = [];
  const made = copies ? copyResult(scope, invoke(copyArguments(scope, span, held, copying))) : invoke(held);
  const here = sequence(span, [...copying, made]);
  return sequence(span, [
    ...steps,
    hereOrAway(scope, span, destination(scope, span, callee, held[0]), held, invoke, here),
  ]);
}

const remoteReads = new WeakSet<Expr>();

/** Reading a member variable of an actor on another thread gives a copy. */
export function remoteField(scope: Scope, span: Span, object: Expr, field: Field): Expr | undefined {
  const thread = threadOf(field.owner);
  if (!thread || field.owner.library || !needsMessage(scope, thread, object)) return undefined;
  const read = sendMessage(scope, span, thread, [object], true, ([actor]) => fieldOf(span, actor, field));
  remoteReads.add(read);
  return read;
}

export function isRemoteField(expr: Expr): boolean {
  return remoteReads.has(expr);
}

/** `spawn f(x)` evaluates x now, and hands the scheduler an object that calls f. */
export function checkSpawn(scope: Scope, node: ast.Node<"spawn">): Expr {
  const { span } = node;
  const refuse = (why: string): Expr => {
    scope.report(badSpawn(node.call.span, { why }));
    return errorNode(span);
  };
  const steps: Expr[] = [];
  const chosen = node.thread && convert(scope, checkOperand(scope, node.thread), scope.program.coreType("Thread"));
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

  const thread = chosen && evaluateOnce(steps, "thread", chosen);
  const args = convertArguments(scope, request, match).map((arg, at) =>
    at === 0 && fn.thread === "dynamic" ? evaluateOnce(steps, "actor", arg) : arg,
  );
  const closure = new Closure(scope, span, `spawn in ${scope.frame.name}`);
  const [task, result] = messageFor(closure, "Task", args, (held) => call(request.span, fn, held));
  if (result === errorType) return errorNode(span);
  const callee = thread
    ? "dynamic"
    : needsMessage(scope, fn.thread, fn.role === "member" ? args[0] : undefined) && fn.thread;
  const spawned = callee
    ? callByName(scope, span, "spawnOn", [destination(scope, span, callee, thread ?? args[0]), task], [result])
    : callByName(scope, span, "spawnCall", [task], [result]);
  return sequence(span, [...steps, spawned]);
}
