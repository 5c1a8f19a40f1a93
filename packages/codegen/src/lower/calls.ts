import {
  isObject,
  isPlace,
  isRecord,
  newVariable,
  rootVariable,
  type StormFunction,
  type Type,
  type typed,
} from "@stormc/checker";
import type { Expr, IrFunction } from "../ir/ir.ts";
import { holdsRecord, NULL } from "../ir/nodes.ts";
import type { Evaluated } from "./builder.ts";
import type { Context, Place } from "./context.ts";
import { isFresh, lowerOwned, lowerValue } from "./expressions.ts";
import { lowerPrimitive, lowerUpdate } from "./intrinsics.ts";
import { countsCopies, lowerPlace } from "./places.ts";
import { lowerStore } from "./storage.ts";

function withoutConversions(expr: typed.Expr): typed.Expr {
  return expr.kind === "upcast" || expr.kind === "wrap" ? withoutConversions(expr.value) : expr;
}

/**
 * An argument of a value type is a snapshot, but the callee only borrows it. So it needs no copy if nothing
 * can change it during the call: if it is new, or is a local that the call has no other way to reach.
 */
function lowerValueArgument(
  context: Context,
  fn: StormFunction,
  arg: typed.Expr,
  receiver: typed.Expr | undefined,
): Evaluated {
  const { values } = context.program;
  const { type } = arg;
  const source = withoutConversions(arg);
  const isCopyConstructor = fn.role === "constructor" && fn.params.length === 1 && fn.result === type;
  if (isFresh(source) || isCopyConstructor) return { value: lowerValue(context, arg), type };
  const root = rootVariable(source);
  if (!root || root.reference || values.copyIsObservable(type)) return { value: lowerOwned(context, arg), type };
  if (!values.isChanged(root)) return { value: lowerValue(context, arg), type };
  const other = receiver && rootVariable(receiver);
  if (other && (other === root || other.reference) && values.changesReceiver(fn))
    return { value: lowerOwned(context, arg), type };
  const value = lowerValue(context, arg);
  return { value, type, snapshot: () => values.copy(context, value, type) };
}

export function lowerArguments(context: Context, fn: StormFunction, args: readonly typed.Expr[]): Expr[] {
  // The `this` of a value is its storage, as that is once the other arguments have been evaluated.
  const receiver = fn.role === "member" && isRecord(fn.params[0]) ? args[0] : undefined;
  let place: Place | undefined;
  const lowered = context.builder.inOrder(args, (arg, at) => {
    if (at === 0 && receiver) place = lowerPlace(context, arg);
    else if (holdsRecord(arg.type)) return lowerValueArgument(context, fn, arg, receiver);
    return { value: at === 0 && receiver ? NULL : lowerValue(context, arg), type: arg.type };
  });
  if (place) lowered[0] = place();
  return lowered;
}

/** The most that is known of a receiver's class. */
function receiverType(context: Context, receiver: typed.Expr): Type {
  if (receiver.kind === "upcast") return receiverType(context, receiver.value);
  return receiver.kind === "local" && receiver.variable === context.self?.variable ? context.self.type : receiver.type;
}

function targetOf(context: Context, { fn, args, direct }: typed.Node<"call">): IrFunction | undefined {
  const { program } = context;
  const receiver = fn.role === "member" ? receiverType(context, args[0]) : undefined;
  const overridable =
    receiver && isObject(receiver) && !direct && fn.visibility !== "private" && !fn.options.has("final");
  if (overridable && !fn.params[0].primitive) return program.dispatchers.functionFor(fn, receiver);
  const gate = program.dispatchers.gateFor(fn);
  if (gate) return gate;
  const { kind } = fn.implementation;
  if (kind === "extern" || kind === "intrinsic" || kind === "constant") return undefined;
  return program.instance(fn, receiver && fn.options.has("perClass") ? receiver : "plain");
}

/** `f().next` becomes `{ var temporary = f(); temporary.next; }`, so that the receiver is destroyed after the call. */
function withGuardedReceiver(call: typed.Node<"call">): typed.Expr {
  const [value, ...rest] = call.args;
  const { span, type } = value;
  const variable = { ...newVariable("temporary", span, type), used: true, receiverOf: [call.fn] };
  const items: typed.Expr[] = [
    { kind: "declare", span, type, variable, value },
    { ...call, args: [{ kind: "local", span, type, variable }, ...rest] },
  ];
  return { kind: "block", span: call.span, type: call.type, items, scoped: true };
}

export function lowerCall(context: Context, call: typed.Node<"call">): Expr {
  const { fn } = call;
  const span = call.site;
  if (fn.returnsReference) return lowerPlace(context, call)();
  if (fn.role === "member" && isFresh(call.args[0]) && !isPlace(call.args[0]) && countsCopies(context, fn.params[0])) {
    return lowerValue(context, withGuardedReceiver(call));
  }
  const intrinsic = fn.implementation.kind === "intrinsic" ? fn.implementation.name : undefined;
  if (intrinsic === "update") return lowerUpdate(context, call, span);
  if (intrinsic === "put" || intrinsic === "give") return lowerStore(context, call.args, intrinsic === "put");
  const args = intrinsic === "any" ? [lowerValue(context, call.args[0])] : lowerArguments(context, fn, call.args);
  const target = targetOf(context, call);
  return target ? context.call(target, args, span) : lowerPrimitive(context, fn, args, span);
}
