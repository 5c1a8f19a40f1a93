import { implicitFunction } from "../definitions/signatures.ts";
import { functionName } from "../model/describe.ts";
import type { Global, StormFunction, Variable } from "../model/entities.ts";
import { block, call, errorNode } from "../model/nodes.ts";
import { isRecord, voidType } from "../model/type.ts";
import type { Body, Expr } from "../model/typed.ts";
import { checkConstructor } from "./constructors.ts";
import { checkBlock, checkOperand } from "./expressions.ts";
import { convertResult } from "./jumps.ts";
import { Scope } from "./scope.ts";
import { handleOf, hereOrAway } from "./threads.ts";
import { defaultValue, initialValue } from "./variables.ts";

/** The outermost scope of a function, which its parameters share with the top level of its body. */
export function enterFunction(
  fn: StormFunction,
  returns = fn.role !== "constructor",
): { scope: Scope; params: Variable[] } {
  const { context, thread } = fn;
  const scope = new Scope({
    name: functionName(fn),
    context,
    thread,
    errors: [],
    result: returns ? fn.result : undefined,
  });
  const params = fn.params.map((type, at) =>
    scope.declare(fn.paramNames[at], type, at === 0 && fn.role === "member" && isRecord(type)),
  );
  return { scope, params };
}

export function bodyOf(scope: Scope, params: readonly Variable[], expr: Expr, selves: readonly Variable[] = []): Body {
  return { params, selves, expr, errors: scope.frame.errors };
}

export function checkBody(fn: StormFunction): Body {
  const { implementation } = fn;
  if (implementation.kind === "generated") return implementation.build(fn);
  if (implementation.kind === "block" && fn.role === "constructor" && !implementation.hasErrors) {
    return checkConstructor(fn, implementation.block.items);
  }
  const { scope, params } = enterFunction(fn);
  // A body with a syntax error would only give false alarms.
  if (implementation.kind !== "block" || implementation.hasErrors) return bodyOf(scope, params, errorNode(fn.span));
  const written = implementation.block;
  return bodyOf(scope, params, convertResult(scope, checkBlock(scope, written), written, fn.result));
}

export function globalInitializer(global: Global): StormFunction {
  const { name, span, type, initial } = global;
  const build = (fn: StormFunction): Body => {
    const { scope, params } = enterFunction(fn, false);
    const value = initial
      ? initialValue(scope, checkOperand(scope, initial), type)
      : defaultValue(scope, span, name, type);
    return bodyOf(scope, params, value);
  };
  const fn = implicitFunction({ text: name, span }, global.context, "free", [], type, { kind: "generated", build });
  return { ...fn, thread: global.thread, label: `initializer of ${name}`, initializes: global };
}

/** Whether every OS thread may as well make this global for itself, because nobody could tell. */
export function isInert({ initial, type }: Global): boolean {
  if (!initial) return type.primitive !== undefined || type.typeArgs.length > 0;
  const isText = initial.kind === "string" && initial.parts.every((part) => typeof part === "string");
  return type.primitive !== undefined && (isText || ["integer", "fraction", "boolean", "char"].includes(initial.kind));
}

/** A function that has a global initialized on its own thread. */
export function globalStarter(global: Global): StormFunction {
  const { name, span, type, thread } = global;
  const build = (fn: StormFunction): Body => {
    const { scope, params } = enterFunction(fn, false);
    const touch = block(span, [{ kind: "global", span, type, global }], voidType);
    const again = (): Expr => call(span, fn, []);
    return bodyOf(
      scope,
      params,
      thread ? hereOrAway(scope, span, handleOf(scope, span, thread), [], again, touch) : touch,
    );
  };
  const fn = implicitFunction({ text: name, span }, global.context, "free", [], voidType, { kind: "generated", build });
  return { ...fn, options: new Set(["untraced"]), label: `starter of ${name}`, starts: global };
}
