import { implicitFunction } from "../definitions/signatures.ts";
import { threadOf } from "../definitions/types.ts";
import { runtimeTypeName } from "../model/describe.ts";
import {
  type Callable,
  CONSTRUCTOR,
  type Context,
  type Implementation,
  type StormFunction,
} from "../model/entities.ts";
import { assign, block, call, constant, fieldOf, local } from "../model/nodes.ts";
import { isCoreTemplate, isRecord, lineage, type Type, voidType } from "../model/type.ts";
import type { Body, Expr } from "../model/typed.ts";
import { assignTo } from "./assignment.ts";
import { callCore } from "./calls.ts";
import { checkConstructor } from "./constructors.ts";
import { convert } from "./conversions.ts";
import { bodyOf, enterFunction } from "./functions.ts";
import type { Scope } from "./scope.ts";
import { needsCopy } from "./threads.ts";

type Params = readonly (readonly [name: string, type: Type])[];

function generated(build: (scope: Scope, args: Expr[], fn: StormFunction) => Expr): Implementation {
  const check = (fn: StormFunction): Body => {
    const { scope, params } = enterFunction(fn);
    return bodyOf(
      scope,
      params,
      build(
        scope,
        params.map((param) => local(fn.span, param)),
        fn,
      ),
    );
  };
  return { kind: "generated", build: check };
}

/** The nearest function of that name with exactly these parameters after `this`. */
function memberOf(type: Type | undefined, name: string, param: (owner: Type) => Type): StormFunction | undefined {
  for (const owner of type ? lineage(type) : []) {
    const found = owner
      .functions(name)
      .find((fn) => fn.role === "member" && fn.params.length === 2 && fn.params[1] === param(owner));
    if (found) return found;
  }
  return undefined;
}

export function copyConstructorOf(type: Type): StormFunction | undefined {
  return type.functions(CONSTRUCTOR).find((fn) => fn.params.length === 1 && fn.params[0] === type);
}

const copyMembers = generated((scope, [other], { span, result: type }) => {
  const base = type.base && copyConstructorOf(type.base);
  const members = type.fields.map((field) => ({ field, value: fieldOf(span, other, field) }));
  const steps: Expr[] = base
    ? [{ kind: "delegate", span, type: voidType, fn: base, args: [convert(scope, other, base.params[0])] }]
    : [];
  return block(span, [...steps, { kind: "initialize", span, type: voidType, members }]);
});

const deepCopyMembers = generated((scope, [self, env], { span }) => {
  const deepCopy = (object: Expr, type: Type | undefined): Expr[] => {
    const fn = memberOf(type, "deepCopy", () => env.type);
    return fn ? [call(span, fn, [convert(scope, object, fn.params[0]), env], true)] : [];
  };
  const members = self.type.fields
    .filter((field) => needsCopy(field.type))
    .map((field) => fieldOf(span, self, field))
    .flatMap((member) =>
      isRecord(member.type)
        ? deepCopy(member, member.type)
        : assign(span, member, callCore(scope, span, "clone", member, env)),
    );
  return block(span, [...deepCopy(self, self.type.base), ...members], voidType);
});

const assignMembers = generated((scope, [self, other], { span }) => {
  const base = memberOf(self.type.base, "=", (owner) => owner);
  const parts = lineage(self.type).slice(0, base ? lineage(self.type).indexOf(base.params[0]) : undefined);
  const fields = parts.reverse().flatMap((part) => part.fields);
  const steps = fields.map((field) => assignTo(scope, span, fieldOf(span, self, field), fieldOf(span, other, field)));
  const inherited = base
    ? [
        call(
          span,
          base,
          [self, other].map((arg) => convert(scope, arg, base.params[0])),
        ),
      ]
    : [];
  return block(span, [...inherited, ...steps], voidType);
});

const copyObject = generated((scope, [self], { span, result }) => {
  const fn = copyConstructorOf(self.type);
  return convert(scope, fn ? call(span, fn, [self]) : self, result);
});

const className = generated((_, [self], { span, result }) =>
  constant(span, result, runtimeTypeName(self.type.definition ? self.type : (self.type.base ?? self.type))),
);

/** A function that takes what `base` does, and converts that for `target`. */
export function bridge(target: StormFunction, base: StormFunction): StormFunction {
  const { name, span, context, result, visibility } = target;
  const params = target.paramNames.map(({ text }, at) => [text, (at === 0 ? target : base).params[at]] as const);
  const forward = generated((scope, args) =>
    call(
      span,
      target,
      args.map((arg, at) => convert(scope, arg, target.params[at])),
      true,
    ),
  );
  const fn = implicitFunction({ text: name, span }, context, "member", params, result, forward);
  return { ...fn, visibility, options: new Set(["untraced"]) };
}

/** Whether plain assignment would pass over an `=` that the program wrote for some part of the value. */
function partsAssignThemselves(type: Type): boolean {
  const assigns = (part: Type | undefined): boolean =>
    part !== undefined && isRecord(part) && memberOf(part, "=", (owner) => owner) !== undefined;
  return assigns(type.base) || type.fields.some((field) => assigns(field.type));
}

const GENERATED_NAMES = [CONSTRUCTOR, "deepCopy", "=", "@copy", "@className", "call"] as const;
const generatedNames: ReadonlySet<string> = new Set(GENERATED_NAMES);

export function mayBeGenerated(name: string): name is (typeof GENERATED_NAMES)[number] {
  return generatedNames.has(name);
}

/** The functions of one name that a type gets without defining them. */
export function generatedFunctions(
  type: Type,
  context: Context,
  name: string,
  written: readonly Callable[],
): StormFunction[] {
  if (!mayBeGenerated(name)) return [];
  const { program } = context.file.package;
  const unlessWritten = (params: Params, result: Type, implementation: Implementation): StormFunction[] => {
    const same = (fn: Callable): boolean =>
      fn.kind === "function" &&
      fn.params.length === params.length &&
      fn.params.every((param, at) => param === params[at][1]);
    if (!type.span || written.some(same)) return [];
    const role = name === CONSTRUCTOR ? "constructor" : "member";
    return [implicitFunction({ text: name, span: type.span }, context, role, params, result, implementation)];
  };
  const self = ["this", type] as const;
  switch (name) {
    case CONSTRUCTOR: {
      const copy = unlessWritten(
        [["other", type]],
        type,
        type.primitive ? { kind: "intrinsic", name: "identity" } : copyMembers,
      );
      if (written.length > 0 || type.primitive || !type.definition) return copy;
      const params: Params = threadOf(type) === "dynamic" ? [["thread", program.coreType("Thread")]] : [];
      return [...unlessWritten(params, type, { kind: "generated", build: (fn) => checkConstructor(fn, []) }), ...copy];
    }
    case "deepCopy":
      return type.category === "actor"
        ? []
        : unlessWritten([self, ["env", program.coreType("CloneEnv")]], voidType, deepCopyMembers);
    case "=":
      return isRecord(type) && partsAssignThemselves(type)
        ? unlessWritten([self, ["other", type]], voidType, assignMembers)
        : [];
    case "@copy":
      return type.category === "class" ? unlessWritten([self], program.coreType("Object"), copyObject) : [];
    case "@className":
      return type.category === "value" ? [] : unlessWritten([self], program.coreType("Str"), className);
    case "call": {
      if (!isCoreTemplate(type, "Fn")) return [];
      const [result, ...params] = type.typeArgs;
      return unlessWritten([self, ...params.map((param, at) => [`argument${at}`, param] as const)], result, {
        kind: "none",
      });
    }
  }
}
