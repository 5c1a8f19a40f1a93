import { membersOf } from "../definitions/members.ts";
import { isVisible, type Namespace, namedIn, namedNames, typeFrom } from "../definitions/names.ts";
import { signature, typeName } from "../model/describe.ts";
import { CONSTRUCTOR, isLibrary, type Variable } from "../model/entities.ts";
import { errorType, isCoreTemplate, isObject, lineage, maybeContent, type Type } from "../model/type.ts";
import { similarName } from "../suggestions.ts";
import { conversionCost, reportUncheckedMaybe } from "./conversions.ts";
import { hiddenName, noOverload, noTextForm, unknownMember, unknownName } from "./errors.ts";
import { conversionHint } from "./hints.ts";
import {
  argumentsFor,
  candidateGroups,
  constructorsOf,
  type Entity,
  findCall,
  instantiate,
  paramsOf,
  type Request,
  steps,
} from "./lookup.ts";
import { isNumber } from "./numbers.ts";
import { describeOperand, type Operand, placeholder, typeOf } from "./operand.ts";
import type { Scope } from "./scope.ts";

const MOST_SHOWN = 6;

/** No word is reserved, so `return(3)` is a call. */
const NEED_A_SPACE: readonly string[] = ["return", "throw", "assert", "fail", "spawn"];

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
    if (isMember && implicit === 0 && wanted === args.length + 1)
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

function namesIn(scope: Scope, namespace: Namespace): string[] {
  const own =
    namespace.kind === "package"
      ? namespace
          .callableNames()
          .filter((name) => !namespace.library || namespace.callables(name)[0]?.visibility === "public")
      : lineage(namespace).flatMap((at) => [
          ...at.fields
            .filter((field) => isVisible(field.visibility, field.context, scope.context))
            .map((field) => field.name),
          ...(membersOf(at)?.functionNames() ?? []),
        ]);
  return [...own, ...namedNames(namespace, scope.context)];
}

function reportUnknown(scope: Scope, request: Request, receiver: Type | undefined): void {
  const { name, span, style } = request;
  const namespaces = new Set([...steps(scope, request)].map((step) => step.namespace));
  const types = [...namespaces].filter((namespace) => namespace.kind === "type");
  if (scope.context.file.incomplete() || types.some((type) => membersOf(type)?.ancestry.broken)) return;
  for (const namespace of namespaces) {
    const named = namedIn(namespace, name, scope.context);
    // This reports the missing or wrong type arguments.
    if (request.part && named?.kind === "typeTemplate" && typeFrom(named, request.part, scope.context, scope.report))
      return;
  }
  if (receiver && style === "member") {
    const similar = similarName(name, [
      ...namesIn(scope, receiver),
      "toS",
      ...scope.context.file.package.callableNames(),
    ]);
    scope.report(unknownMember(span, { type: typeName(receiver), name, similar }));
    return;
  }
  const known = [
    ...(request.within ? [] : scope.variableNames()),
    ...[...namespaces].flatMap((at) => namesIn(scope, at)),
  ];
  const variable = request.within ? undefined : scope.find(name);
  if (variable) {
    const hint = isCoreTemplate(variable.type, "Fn") ? `call a function object with ${name}.call(...)` : undefined;
    scope.report(noOverload(span, { what: `'${name}' is a variable, not a function`, tried: [], hint }));
  } else {
    const hint = NEED_A_SPACE.includes(name) ? `put a space after '${name}'` : undefined;
    scope.report(unknownName(span, { name, similar: similarName(name, known), hint }));
  }
}

function operatorHint(name: string, args: readonly Operand[]): string | undefined {
  const [left, right] = args.map(typeOf);
  if (!left || !right) return args.length === 2 && !(left && right) ? "test a Maybe with .any or .empty" : undefined;
  if (/^\+=?$/.test(name) && (left.primitive === "Str" || right.primitive === "Str")) {
    return "+ joins only two strings; # joins anything to a string";
  }
  if (/^(&|\||\^|<<|>>)=?$/.test(name) && (left.primitive === "Int" || left.primitive === "Long")) {
    return "bit operators exist only on Byte, Nat and Word; convert with .nat or .word";
  }
  if (/^(<<|>>)=?$/.test(name) && isNumber(left) && isNumber(right))
    return "a shift count is a Byte; convert it with .byte";
  if (isNumber(left) && isNumber(right) && left !== right)
    return `convert one side, for example with .${left.name.toLowerCase()}`;
  if (name !== "==" && name !== "!=") return undefined;
  return isObject(left) ? "no class has a default ==; define one, or compare identity with 'is'" : undefined;
}

function describeCall({ name, args, style }: Request): string {
  const types = args.map(describeOperand);
  if (name === "[]") return `${types[0]} has no [] that takes ${types.slice(1).join(", ")}`;
  if (!/^\w/.test(name))
    return `there is no operator ${name.replace(/^\*(?=[+-])|(?<=[+-])\*$/, "")} for ${types.join(" and ")}`;
  if (style === "member") return `${types[0]} has no '${name}' that takes (${types.slice(1).join(", ")})`;
  return `there is no '${name}' that takes (${types.join(", ")})`;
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
  const tried = all.slice(0, MOST_SHOWN).map((each) => reason(request, each));
  if (all.length > MOST_SHOWN) tried.push(`${all.length - MOST_SHOWN} more were tried`);
  const [closest] = all;
  const at = closest?.misfits?.length === 1 ? closest.misfits[0] : undefined;
  const fallback = at === undefined ? undefined : conversionHint(closest.args[at], paramsOf(closest.entity)[at]);
  scope.report(noOverload(request.span, { what, tried, hint: hint ?? fallback }));
}

/** Says why `findCall` found nothing. */
export function reportNoMatch(scope: Scope, request: Request): void {
  const { name, args, style, span } = request;
  if (args.some((arg) => typeOf(arg) === errorType))
    return void args.map((arg) => arg.kind === "flexible" && arg.settle());
  if (reportMaybeArgument(scope, args, (unwrapped) => findCall(scope, { ...request, args: unwrapped }) !== undefined))
    return;
  const receiver = args.length > 0 ? typeOf(args[0]) : undefined;
  if (style === "member" && !receiver && args[0].kind === "flexible") return void args[0].settle();
  if (name === "toS" && receiver && args.length === 1)
    return scope.report(noTextForm(span, { type: typeName(receiver) }));

  const isOperator = !/^\w/.test(name);
  const isStatic = ({ entity }: Attempt): boolean => entity.kind === "function" && entity.role === "static";
  // A function on some unrelated type that happens to have this name was not what the programmer meant.
  const related = (each: Attempt): boolean =>
    (style === "function" && !isOperator) ||
    (each.misfits?.[0] !== 0 &&
      (each.misfits !== undefined ||
        isStatic(each) ||
        (paramsOf(each.entity).length > 0 &&
          conversionCost(scope, each.args[0], paramsOf(each.entity)[0]) !== undefined))) ||
    !isLibrary(each.entity);
  const all = attempts(scope, request).filter(related);
  if (all.length === 0 && !isOperator) return reportUnknown(scope, request, receiver);
  if (scope.context.file.incomplete()) return;

  const owner = scope.context.type;
  const lacksThis =
    style === "function" &&
    owner &&
    !scope.find("this") &&
    all.some(({ entity }) => paramsOf(entity)[0] && lineage(owner).includes(paramsOf(entity)[0]));
  if (lacksThis && !all.some(({ misfits }) => misfits)) {
    const hint = "members need a 'this', which static functions lack, and constructors until their init block";
    return scope.report(unknownName(span, { name, hint }));
  }
  const constructs = all.length > 0 && all.every(({ entity }) => entity.name === CONSTRUCTOR);
  const what = constructs ? describeConstruction(name, args) : describeCall(request);
  reportAttempts(scope, request, what, all, isOperator ? operatorHint(name, args) : undefined);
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
