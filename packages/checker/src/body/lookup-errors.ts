import { isVisible } from "../definitions/names.ts";
import { THROWING } from "../habits.ts";
import { functionName, signature, typeName } from "../model/describe.ts";
import { CONSTRUCTOR, isLibrary, paramsOf, type Variable } from "../model/entities.ts";
import { errorType, maybeContent, type NumberKind, type Type } from "../model/type.ts";
import { callHint } from "./call-hints.ts";
import { conversionCost, reportUncheckedMaybe } from "./conversions.ts";
import { hiddenName, noOverload, noTextForm } from "./errors.ts";
import { copyConstructorOf } from "./generated.ts";
import { conversionHint } from "./hints.ts";
import {
  argumentsFor,
  candidateGroups,
  constructorsOf,
  type Entity,
  findCall,
  instantiate,
  type Request,
  steps,
} from "./lookup.ts";
import { callUseHint, reportMissingThis, reportUnknown } from "./name-errors.ts";
import { numberArgumentsHint } from "./number-hints.ts";
import { isNumber } from "./numbers.ts";
import { describeOperand, type Operand, placeholder, settle, typeOf } from "./operand.ts";
import type { Scope } from "./scope.ts";

const MOST_SHOWN = 6;

interface Attempt {
  readonly entity: Entity;
  readonly args: readonly Operand[];
  /** The arguments that do not convert, or nothing if their number is wrong. */
  readonly misfits: readonly number[] | undefined;
  /** How many of `args` are not between the parentheses. */
  readonly implicit: number;
}

function attempt(scope: Scope, request: Request, entity: Entity, self: Variable | undefined): Attempt {
  const args = argumentsFor(request, self);
  const params = paramsOf(entity);
  const fits = (at: number): boolean => conversionCost(scope, args[at], params[at]) !== undefined;
  const misfits = params.length === args.length ? [...params.keys()].filter((at) => !fits(at)) : undefined;
  const hasReceiver = request.style === "member" && entity.name !== CONSTRUCTOR;
  return { entity, args, misfits, implicit: self || hasReceiver ? 1 : 0 };
}

function badness({ misfits, args, entity }: Attempt): number {
  const wrong = misfits
    ? misfits.length + (misfits[0] === 0 ? 0.5 : 0)
    : 10 + Math.abs(args.length - paramsOf(entity).length);
  return wrong + (isLibrary(entity) ? 0.1 : 0);
}

/** The closest attempt at each entity of that name, the closest first. */
function attempts(scope: Scope, request: Request): Attempt[] {
  const best = new Map<Entity, Attempt>();
  for (const step of steps(scope, request)) {
    const candidates = candidateGroups(scope, request, step).flat();
    for (const [candidate, self] of step.forms.flatMap((form) => candidates.map((each) => [each, form] as const))) {
      const entity = instantiate(scope, request, candidate, argumentsFor(request, self));
      if (!entity || (isLibrary(entity) && entity.visibility !== "public") || (self && entity.name === CONSTRUCTOR))
        continue;
      const tried = attempt(scope, request, entity, self);
      const earlier = best.get(entity);
      if (!earlier || badness(tried) < badness(earlier)) best.set(entity, tried);
    }
  }
  return [...best.values()].sort((a, b) => badness(a) - badness(b));
}

export function nameOf(entity: Entity): string {
  return entity.kind === "thread" ? `the thread ${entity.name}` : signature(entity);
}

function reason(request: Request, { entity, args, misfits, implicit }: Attempt): string {
  const params = paramsOf(entity);
  if (!misfits) {
    const wanted = params.length - implicit;
    if (wanted < 0) return `${nameOf(entity)} is not called on an object`;
    const isMember = entity.kind === "field" || (entity.kind === "function" && entity.role === "member");
    if (isMember && /^\w/.test(request.name) && implicit === 0 && wanted === args.length + 1)
      return `${nameOf(entity)} needs an object to be called on`;
    return `${nameOf(entity)} takes ${wanted} ${wanted === 1 ? "argument" : "arguments"}, not ${args.length - implicit}`;
  }
  if (misfits.length === 0) return `${nameOf(entity)} cannot be used here`;
  const [at] = misfits;
  const argument = at < implicit ? "the object" : `argument ${at + 1 - implicit}`;
  const which =
    request.style === "operator" && args.length === 2 ? `the ${at === 0 ? "left" : "right"} operand` : argument;
  return `${nameOf(entity)}: ${which} is ${describeOperand(args[at])}, not ${typeName(params[at])}`;
}

/** Reports an argument that would do if it were not a Maybe. */
export function reportMaybeArgument(
  scope: Scope,
  args: readonly Operand[],
  works: (args: Operand[]) => boolean,
): boolean {
  const contents = args.map((arg) => maybeContent(typeOf(arg) ?? errorType));
  const unwrap = (chosen: (at: number) => boolean): Operand[] =>
    args.map((arg, at) => (contents[at] && chosen(at) ? placeholder(arg.span, contents[at]) : arg));
  let index = contents.findIndex((content, at) => content && works(unwrap((other) => other === at)));
  if (index < 0 && contents.some(Boolean) && works(unwrap(() => true))) index = contents.findIndex(Boolean);
  const content = contents[index];
  if (content) reportUncheckedMaybe(scope, args[index], content);
  return content !== undefined;
}

function describeCall({ name, args, style }: Request): string {
  const types = args.map(describeOperand);
  if (name === "[]") return `${types[0]} has no [] that takes ${types.slice(1).join(", ")}`;
  if (!/^\w/.test(name))
    return `there is no operator ${name.replace(/^\*(?=[+-])|(?<=[+-])\*$/, "")} for ${types.join(" and ")}`;
  if (style === "member") return `${types[0]} has no '${name}' that takes (${types.slice(1).join(", ")})`;
  return `there is no '${name}' that takes (${types.join(", ")})`;
}

function isImplicitCopy(entity: Entity): boolean {
  return (
    entity.kind === "function" && entity.implementation.kind !== "block" && entity === copyConstructorOf(entity.result)
  );
}

function argumentHint(scope: Scope, request: Request, all: readonly Attempt[]): string | undefined {
  const accepts = (kind: NumberKind): boolean => {
    const type = scope.program.coreType(kind);
    const args = request.args.map((arg) => (isNumber(typeOf(arg) ?? errorType) ? placeholder(arg.span, type) : arg));
    return findCall(scope, { ...request, args }) !== undefined;
  };
  const overloads = all.map(({ entity, args, misfits = [] }) =>
    misfits.map((at) => ({ operand: args[at], wanted: paramsOf(entity)[at] })),
  );
  const [closest = []] = overloads;
  return (
    numberArgumentsHint(request.args, overloads, accepts) ??
    (closest.length === 1 ? conversionHint(closest[0].operand, closest[0].wanted) : undefined)
  );
}

function reportAttempts(
  scope: Scope,
  request: Request,
  what: string,
  all: readonly Attempt[],
  hint: string | undefined,
): void {
  const hidden = all.find(
    ({ entity, misfits }) => misfits?.length === 0 && !isVisible(entity.visibility, entity.context, scope.context),
  );
  if (hidden) {
    scope.report(hiddenName(request.span, { name: nameOf(hidden.entity), visibility: hidden.entity.visibility }));
    return;
  }
  // That the copy constructor did not fit is no news.
  const notable = all.filter(({ entity }) => !isImplicitCopy(entity));
  const tried = notable.slice(0, MOST_SHOWN).map((each) => reason(request, each));
  if (notable.length > MOST_SHOWN) tried.push(`${notable.length - MOST_SHOWN} more were tried`);
  scope.report(
    noOverload(request.span, {
      what,
      tried,
      hint: hint ?? argumentHint(scope, request, all) ?? callUseHint(scope, request),
    }),
  );
}

/** A library function on some unrelated type, which only happens to have the name, was not what was meant. */
function isRelated(scope: Scope, { entity, args }: Attempt): boolean {
  const [first] = paramsOf(entity);
  if (!isLibrary(entity) || (entity.kind === "function" && entity.role === "static")) return true;
  return first !== undefined && conversionCost(scope, args[0], first) !== undefined;
}

/** Says why `findCall` found nothing. */
export function reportNoMatch(scope: Scope, request: Request): void {
  const { name, args, style, span } = request;
  // A lambda keeps the errors in its body to itself until it is settled.
  const broken = args.find((arg) => typeOf(arg) === errorType);
  if (broken) return void settle(broken);
  if (reportMaybeArgument(scope, args, (unwrapped) => findCall(scope, { ...request, args: unwrapped }) !== undefined))
    return;
  const receiver = args.length > 0 ? typeOf(args[0]) : undefined;
  if (style === "member" && !receiver && args[0].kind === "flexible") return void args[0].settle();
  if (name === "toS" && receiver && args.length === 1)
    return scope.report(noTextForm(span, { type: typeName(receiver) }));

  const isOperator = !/^\w/.test(name);
  const all = attempts(scope, request).filter(
    (each) => (style === "function" && !isOperator) || isRelated(scope, each),
  );
  if (all.length === 0 && !isOperator) return reportUnknown(scope, request, receiver);
  if (scope.context.file.incomplete()) return;

  if (style === "function" && !all.some(({ misfits }) => misfits?.length === 0) && reportMissingThis(scope, request))
    return;
  const constructs = all.length > 0 && all.every(({ entity }) => entity.name === CONSTRUCTOR);
  const what = constructs ? describeConstruction(name, args) : describeCall(request);
  reportAttempts(scope, request, what, all, callHint(request) ?? usageHint(request, all.at(0)?.entity));
}

/** Advice for a function that exists, but is meant to be used in another way. */
function usageHint({ name, args, style, span }: Request, closest: Entity | undefined): string | undefined {
  if (closest?.kind !== "function") return undefined;
  switch (closest.role) {
    case "static":
      return style === "member"
        ? `a static function is called through its type: ${functionName(closest)}(...)`
        : undefined;
    case "constructor":
      if (closest.result.library && closest.result.name === "Exception") return THROWING;
      return args.length === 1 && isNumber(closest.result) ? conversionHint(args[0], closest.result) : undefined;
    case "free": {
      const bare = style === "function" && args.length === 0 && span.file.text[span.end] !== "(";
      return bare ? `a name alone calls the function; a function object is &${name}` : undefined;
    }
    case "member":
      return undefined;
  }
}

function describeConstruction(type: string, args: readonly Operand[]): string {
  if (args.length === 0) return `${type} has no default constructor`;
  return `${type} has no constructor that takes (${args.map(describeOperand).join(", ")})`;
}

/** Says why `findConstructor` found nothing. */
export function reportNoConstructor(scope: Scope, type: Type, request: Request): void {
  const all = constructorsOf(scope, type)
    .flatMap((candidate) => instantiate(scope, request, candidate, request.args) ?? [])
    .filter((entity) => !isLibrary(entity) || entity.visibility === "public")
    .map((entity) => attempt(scope, request, entity, undefined))
    .sort((a, b) => badness(a) - badness(b));
  reportAttempts(scope, request, describeConstruction(typeName(type), request.args), all, undefined);
}
