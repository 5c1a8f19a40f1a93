import type { ast, Span } from "@stormc/parser";
import { membersOf } from "../definitions/members.ts";
import {
  importedNamespaces,
  isVisible,
  lexicalNamespaces,
  type Namespace,
  namedIn,
  typeFrom,
} from "../definitions/names.ts";
import { NONE } from "../definitions/package.ts";
import { instantiateFunction } from "../definitions/templates.ts";
import {
  type Callable,
  CONSTRUCTOR,
  type Field,
  type FunctionTemplate,
  type Global,
  type NamedThread,
  paramsOf,
  type StormFunction,
  type Variable,
} from "../model/entities.ts";
import { distance, errorType, type Type } from "../model/type.ts";
import { conversionCost } from "./conversions.ts";
import { type Operand, placeholder, typeOf } from "./operand.ts";
import { plausibleCandidates } from "./overload-index.ts";
import type { Scope } from "./scope.ts";

/** A name and its arguments, to be resolved. */
export interface Request {
  readonly name: string;
  readonly span: Span;
  readonly args: readonly Operand[];
  /**
   * `x.f` looks in the type of x first. `f(x)` looks there after the enclosing scopes, and may also mean
   * `this.f(x)`. An operator is like `f(x)`, and lastly looks in the type of its right operand.
   */
  readonly style: "member" | "function" | "operator";
  /** The name as written, when it may have type arguments. */
  readonly part?: ast.NamePart;
  /** Where to look instead of the usual places. */
  readonly within?: readonly Namespace[];
  /** Allows no templates and no conversions but to a base type. */
  readonly exact?: boolean;
  readonly assignOnly?: boolean;
  readonly ignoreVisibility?: boolean;
  /** Passes over the library's functions that are marked `yielding`. */
  readonly withoutYielding?: boolean;
}

export type Entity = StormFunction | Field | Global | NamedThread;

export interface Match {
  readonly entity: Entity;
  readonly cost: number;
  /** The `this` that goes before the written arguments. */
  readonly self: Variable | undefined;
  /** The others that fit as well. */
  readonly rivals: readonly Entity[];
}

/** One place to look. The first that has anything that fits is the only one that counts. */
export interface Step {
  readonly namespace: Namespace;
  /** The call as written, and maybe also with a `this` in front. */
  readonly forms: readonly (Variable | undefined)[];
  /** Whether the name may stand for a type or a thread here. */
  readonly named: boolean;
}

/** A template loses to a plain function that fits as well. */
const TEMPLATE_COST = 0.5;

const AS_WRITTEN: Step["forms"] = [undefined];

type Visit = (scope: Scope, request: Request, step: Step) => Match | undefined;

function among(
  scope: Scope,
  request: Request,
  visit: Visit,
  namespaces: readonly Namespace[],
  forms: Step["forms"],
): Match | undefined {
  for (let at = 0; at < namespaces.length; at++) {
    const match = visit(scope, request, { namespace: namespaces[at], forms, named: request.style !== "operator" });
    if (match) return match;
  }
  return undefined;
}

function inside(
  scope: Scope,
  request: Request,
  visit: Visit,
  namespace: Namespace | undefined,
  forms = AS_WRITTEN,
): Match | undefined {
  return namespace && visit(scope, request, { namespace, forms, named: false });
}

/**
 * A template cannot have a `use` for the package that its arguments come from. A program may supply operators and
 * members from there, but must not take the place of a function that the library calls by name, such as `clone`.
 */
function besideArguments(scope: Scope, request: Request, visit: Visit): Match | undefined {
  for (const arg of request.args) {
    const type = typeOf(arg);
    const match = type?.library ? undefined : inside(scope, request, visit, type?.package?.latest);
    if (match) return match;
  }
  return undefined;
}

/** Goes through the places to look, in order, until `visit` gives a match. It makes no closures, since it runs for every call. */
function search(scope: Scope, request: Request, visit: Visit): Match | undefined {
  const { args, style, within } = request;
  const self = style === "function" ? scope.find("this") : undefined;
  const forms = self ? [undefined, self] : AS_WRITTEN;
  if (within) return among(scope, request, visit, within, forms);
  const first = args.length > 0 ? typeOf(args[0]) : undefined;
  return (
    (style === "member" ? inside(scope, request, visit, first) : undefined) ??
    among(scope, request, visit, lexicalNamespaces(scope.context), forms) ??
    (style === "member" ? undefined : inside(scope, request, visit, first)) ??
    (self && inside(scope, request, visit, self.type, [self])) ??
    (scope.library && style !== "function" ? besideArguments(scope, request, visit) : undefined) ??
    among(scope, request, visit, importedNamespaces(scope.context), forms) ??
    (scope.library && style === "function" ? besideArguments(scope, request, visit) : undefined) ??
    (style === "operator" && args.length > 1 ? inside(scope, request, visit, typeOf(args[1])) : undefined)
  );
}

export function steps(scope: Scope, request: Request): Step[] {
  const all: Step[] = [];
  search(scope, request, (_scope, _request, step) => void all.push(step));
  return all;
}

type Group = readonly (Callable | NamedThread)[];

/** There is seldom more than one, and `push` would make room for many. */
function withGroup(groups: readonly Group[], group: Group): readonly Group[] {
  if (group.length === 0) return groups;
  return groups.length === 0 ? [group] : [...groups, group];
}

/** The candidates of a step, in groups. A derived type's are tried before those of its base. */
export function candidateGroups(scope: Scope, request: Request, step: Step): readonly Group[] {
  const { namespace } = step;
  let groups = namespace.kind === "package" ? withGroup(NONE, namespace.callables(request.name)) : NONE;
  for (let at = namespace.kind === "type" ? namespace : undefined; at; at = at.base) {
    const callables = membersOf(at)?.callables(request.name) ?? NONE;
    // Code inside a type depends on that type's members only where it names one.
    if (callables.length > 0 || !step.named) scope.touch(at);
    groups = withGroup(groups, callables);
  }
  if (!step.named) return groups;
  const from = request.part && request.within && request.ignoreVisibility ? undefined : scope.context;
  const named = namedIn(namespace, request.name, from);
  if (named?.kind === "thread") return withGroup(groups, [named]);
  if (!named || (named.kind !== "type" && !request.part?.typeArgs.length)) return groups;
  const part = request.part ?? { text: request.name, span: request.span, typeArgs: [] };
  const type = typeFrom(named, part, scope.context, scope.report);
  return type ? withGroup(groups, constructorsOf(scope, type)) : groups;
}

export function constructorsOf(scope: Scope, type: Type): readonly Callable[] {
  for (let at: Type | undefined = type; at; at = at.base) scope.touch(at);
  return membersOf(type)?.callables(CONSTRUCTOR) ?? [];
}

/** The entity that a candidate stands for in this call. */
export function instantiate(
  scope: Scope,
  request: Request,
  candidate: Callable | NamedThread,
  args: readonly Operand[],
): Entity | undefined {
  if (candidate.kind === "functionTemplate") return instantiateTemplate(scope, request, candidate, args);
  return !request.part?.typeArgs.length || candidate.name === CONSTRUCTOR ? candidate : undefined;
}

function instantiateTemplate(
  scope: Scope,
  request: Request,
  candidate: FunctionTemplate,
  args: readonly Operand[],
): StormFunction | undefined {
  const written = request.part?.typeArgs ?? [];
  const constructs = candidate.definition.form === "init" || candidate.definition.form === "cast";
  if (request.exact && !request.part) return undefined;
  const isStatic = candidate.definition.options.some((option) => option.text === "static");
  const hasThis = candidate.context.type !== undefined && !constructs && !isStatic;
  if (args.length !== candidate.definition.params.length + (hasThis ? 1 : 0)) return undefined;
  const typeArgs = constructs ? [] : written.map((path) => scope.resolveType(path));
  const given = args.slice(hasThis ? 1 : 0);
  const argTypes = given.map(typeOf);
  const lambdaType = (index: number, params: readonly Type[]): Type | undefined =>
    given[index].kind === "flexible" ? given[index].typeTaking?.(params) : undefined;
  return argTypes.includes(errorType) ? undefined : instantiateFunction(candidate, typeArgs, argTypes, lambdaType);
}

function isYielding(entity: Entity): boolean {
  return entity.kind === "function" && entity.options.has("yielding");
}

function costOf(scope: Scope, request: Request, entity: Entity, args: readonly Operand[]): number | undefined {
  const params = paramsOf(entity);
  if (params.length !== args.length) return undefined;
  if (request.withoutYielding && isYielding(entity)) return undefined;
  if (request.assignOnly && !(entity.kind === "function" && entity.options.has("assign"))) return undefined;
  if (!request.ignoreVisibility && !isVisible(entity.visibility, entity.context, scope.context)) return undefined;
  let total = entity.kind === "function" && entity.typeArgs.length > 0 ? TEMPLATE_COST : 0;
  const plain = request.exact || entity.kind === "field";
  for (let index = 0; index < params.length; index++) {
    const param = params[index];
    const cost = plain ? distance(typeOf(args[index]) ?? errorType, param) : conversionCost(scope, args[index], param);
    if (cost === undefined) return undefined;
    total += cost;
  }
  return total;
}

export function argumentsFor(request: Request, self: Variable | undefined): readonly Operand[] {
  return self ? [placeholder(request.span, self.type), ...request.args] : request.args;
}

function bestOf(
  scope: Scope,
  request: Request,
  candidates: readonly (Callable | NamedThread)[],
  self: Variable | undefined,
): Match | undefined {
  if (candidates.length === 0 || (self && candidates[0].name === CONSTRUCTOR)) return undefined;
  const args = argumentsFor(request, self);
  let best: (Match & { rivals: Entity[] }) | undefined;
  const plausible = plausibleCandidates(candidates, args);
  for (let at = 0; at < plausible.length; at++) {
    const entity = instantiate(scope, request, plausible[at], args);
    const cost = entity && costOf(scope, request, entity, args);
    if (!entity || cost === undefined || (best && cost > best.cost)) continue;
    if (best?.cost === cost) best.rivals.push(entity);
    else best = { entity, cost, self, rivals: [] };
  }
  return best;
}

function matchAt(scope: Scope, request: Request, step: Step): Match | undefined {
  const groups = candidateGroups(scope, request, step);
  for (let group = 0; group < groups.length; group++) {
    for (let form = 0; form < step.forms.length; form++) {
      const match = bestOf(scope, request, groups[group], step.forms[form]);
      if (match) return match;
    }
  }
  return undefined;
}

export function findCall(scope: Scope, request: Request): Match | undefined {
  const match = search(scope, request, matchAt);
  if (!match || scope.library || !isYielding(match.entity)) return match;
  // A program may be older than this function of the library, and must go on calling its own.
  const own = search(scope, { ...request, withoutYielding: true }, matchAt);
  return own?.entity.context?.file.package.library === false ? own : match;
}

export function constructorRequest(type: Type, args: readonly Operand[], span: Span): Request {
  return { name: type.name, span, args, style: "member" };
}

export function findConstructor(
  scope: Scope,
  type: Type,
  args: readonly Operand[],
  span: Span,
  accept?: (candidate: Callable) => boolean,
): Match | undefined {
  const all = constructorsOf(scope, type);
  return bestOf(scope, constructorRequest(type, args, span), accept ? all.filter(accept) : all, undefined);
}
