import { isObject, isRecord, rootVariable, type StormFunction, type Type, type typed } from "@stormc/checker";
import type { Expr, IrFunction } from "../ir/ir.ts";
import { holdsRecord } from "../ir/nodes.ts";
import type { Evaluated } from "./builder.ts";
import type { Context } from "./context.ts";
import { countsCopies, handOverInOrder } from "./destruction.ts";
import { isFresh, lowerBorrowed, lowerOwned, lowerValue } from "./expressions.ts";
import { lowerPrimitive, lowerUpdate } from "./intrinsics.ts";
import { lowerPlace } from "./places.ts";
import { lowerStore } from "./storage.ts";
import { wrap } from "./values.ts";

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
  if (isCopyConstructor) return { value: lowerBorrowed(context, arg), type };
  if (isFresh(source)) {
    // A new guard lasts to the end of the statement, so the callee gets a copy to destroy.
    const isGuard = countsCopies(context, source.type);
    return {
      value: isGuard ? values.copy(context, lowerBorrowed(context, arg), type) : lowerValue(context, arg),
      type,
    };
  }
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
  const lower = (arg: typed.Expr): Evaluated =>
    holdsRecord(arg.type)
      ? lowerValueArgument(context, fn, arg, receiver)
      : { value: lowerValue(context, arg), type: arg.type };
  if (!receiver) return handOverInOrder(context, args, lower);
  const place = lowerPlace(context, receiver);
  const findReceiver = (): Evaluated => ({ value: place(), type: receiver.type });
  const lowered = handOverInOrder(context, [...args.slice(1), undefined], (arg) => (arg ? lower(arg) : findReceiver()));
  return [...lowered.slice(-1), ...lowered.slice(0, -1)];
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

export function lowerCall(context: Context, call: typed.Node<"call">): Expr {
  const { fn } = call;
  const span = call.site;
  if (fn.returnsReference) return lowerPlace(context, call)();
  const intrinsic = fn.implementation.kind === "intrinsic" ? fn.implementation.name : undefined;
  if (intrinsic === "update") return lowerUpdate(context, call, span);
  if (intrinsic === "put" || intrinsic === "give" || intrinsic === "replace")
    return lowerStore(context, intrinsic, call.args);
  if (intrinsic === "wrap") return wrap(lowerOwned(context, call.args[0]), fn.params[0]);
  const args = intrinsic === "any" ? [lowerBorrowed(context, call.args[0])] : lowerArguments(context, fn, call.args);
  const target = targetOf(context, call);
  return target ? context.call(target, args, span) : lowerPrimitive(context, fn, args, span);
}
