import { type StormFunction, signature, type Type, type Variable, voidType } from "@stormc/checker";
import { renderDiagnostic } from "@stormc/parser";
import type { Expr, IrFunction } from "../ir/ir.ts";
import { constant, holdsRecord, NULL, newLocal, read } from "../ir/nodes.ts";
import { lowerConstructor } from "./constructors.ts";
import { Context, type Place } from "./context.ts";
import { lowerInto } from "./control.ts";
import { countsCopies, guardValue } from "./destruction.ts";
import { lowerPrimitive } from "./intrinsics.ts";
import type { ProgramLowering } from "./program.ts";

/**
 * A constructor either makes an object or, as `initialize`, fills in part of one that a derived type made.
 * A type stands for the version of a `perClass` function in which `this` has that type.
 */
export type Form = "plain" | "initialize" | Type;

/** Binds a parameter to its argument. A value is only borrowed, so a function that changes it works on a copy. */
export function bindParameter(context: Context, variable: Variable, argument: Expr): void {
  const { builder, program } = context;
  const { name, type } = variable;
  const changed = !variable.reference && (holdsRecord(type) ? program.values.isChanged(variable) : variable.assigned);
  let value = argument;
  // Where copies can be observed, the caller has made one already.
  const own =
    changed && !program.values.copyIsObservable(type) ? program.values.copy(context, argument, type) : argument;
  if (changed) value = builder.declare(newLocal(name, type, true, true), own, variable.assigned);
  context.places.set(variable, () => value);
}

/** A value that counts its copies has been copied for the call, and that copy ends with it. */
function guardParameter(context: Context, fn: StormFunction, variable: Variable): void {
  const isOriginal = fn.role === "constructor" && fn.params.length === 1 && fn.result === variable.type;
  if (variable.reference || isOriginal || !countsCopies(context, variable.type)) return;
  guardValue(context, (context.places.get(variable) as Place)(), variable.type, variable.span);
}

function lowerFailure(context: Context, fn: StormFunction, hook: string, text: string): void {
  context.callCore(hook, [constant(text, "Str")], fn.span);
  context.builder.emit({ kind: "throw", value: NULL });
}

export function lowerFunction(program: ProgramLowering, fn: StormFunction, form: Form, target: IrFunction): void {
  const context = new Context(program, fn);
  const { builder } = context;
  const { kind } = fn.implementation;
  const params = fn.params.map((type, at) => newLocal(fn.paramNames[at].text || "unnamed", type, false, true));
  const self = form === "initialize" ? newLocal("this", fn.result) : undefined;
  target.params = self ? [self, ...params] : params;
  context.at(fn.span);
  target.body = builder.nested(() => {
    if (kind === "none") return lowerFailure(context, fn, "abstractCalled", signature(fn));
    if (kind !== "block" && kind !== "generated") {
      const value = lowerPrimitive(context, fn, params.map(read), fn.span);
      return builder.emit({ kind: "return", value: fn.result === voidType ? undefined : value });
    }
    // Its body depends on every package, so no record of it may outlive an edit.
    if (fn.options.has("late")) program.unrecorded.add(program.current);
    const written = program.checked.body(fn);
    const body = program.spreader?.rewrite(fn, written, program.values) ?? written;
    if (body.errors.length > 0) {
      const errors = program.checked.bodyErrors(fn);
      program.defer(errors);
      return lowerFailure(
        context,
        fn,
        "codeError",
        errors.map((error) => renderDiagnostic(error, { colour: false })).join("\n\n"),
      );
    }
    for (const [at, variable] of body.params.entries()) {
      if (holdsRecord(variable.type)) bindParameter(context, variable, read(params[at]));
      else context.places.set(variable, () => read(params[at]));
      guardParameter(context, fn, variable);
      if (variable.assigned && !holdsRecord(variable.type)) builder.markMutable(params[at]);
    }
    if (typeof form === "object") context.self = { variable: body.params[0], type: form };
    if (fn.role === "constructor") lowerConstructor(context, fn, body, self && read(self));
    else lowerInto(context, body.expr, fn.result === voidType || fn.options.has("iterator") ? "discard" : "return");
  });
}
