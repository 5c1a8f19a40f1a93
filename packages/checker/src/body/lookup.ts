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
import { instantiateFunction } from "../definitions/templates.ts";
import {
  type Callable,
  CONSTRUCTOR,
  type Field,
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

/** Goes through the places to look, in order, until `visit` gives a result. */
function search<Result>(scope: Scope, request: Request, visit: (step: Step) => Result | undefined): Result | undefined {
  const { args, style, within } = request;
  const self = style === "function" ? scope.find("this") : undefined;
  const forms = self ? [undefined, self] : AS_WRITTEN;
  const among = (namespaces: readonly Namespace[]): Result | undefined => {
    for (const namespace of namespaces) {
      const result = visit({ namespace, forms, named: style !== "operator" });
      if (result) return result;
    }
    return undefined;
  };
  if (within) return among(within);
  const inside = (namespace: Namespace | undefined, only = AS_WRITTEN): Result | undefined =>
    namespace && visit({ namespace, forms: only, named: false });
  // A template cannot have a `use` for the package that its arguments come from. A program may supply operators and
  // members from there, but must not take the place of a function that the library calls by name, such as `clone`.
  const besideArguments = (): Result | undefined =>
    args.reduce<Result | undefined>(
      (found, arg) => found ?? (typeOf(arg)?.library ? undefined : inside(typeOf(arg)?.package?.latest)),
      undefined,
    );
  const first = args.length > 0 ? typeOf(args[0]) : undefined;
  return (
    (style === "member" ? inside(first) : undefined) ??
    among(lexicalNamespaces(scope.context)) ??
    (style === "member" ? undefined : inside(first)) ??
    (self && inside(self.type, [self])) ??
    (scope.library && style !== "function" ? besideArguments() : undefined) ??
    among(importedNamespaces(scope.context)) ??
    (scope.library && style === "function" ? besideArguments() : undefined) ??
    (style === "operator" && args.length > 1 ? inside(typeOf(args[1])) : undefined)
  );
}

export function steps(scope: Scope, request: Request): Step[] {
  const all: Step[] = [];
  search(scope, request, (step) => void all.push(step));
  return all;
}

/** The candidates of a step, in groups. A derived type's are tried before those of its base. */
export function candidateGroups(scope: Scope, request: Request, step: Step): (readonly (Callable | NamedThread)[])[] {
  const { namespace } = step;
  const groups: (readonly (Callable | NamedThread)[])[] = [];
  if (namespace.kind === "package") groups.push(namespace.callables(request.name));
  for (let at = namespace.kind === "type" ? namespace : undefined; at; at = at.base) {
    const callables = membersOf(at)?.callables(request.name) ?? [];
    // Code inside a type depends on that type's members only where it names one.
    if (callables.length > 0 || !step.named) scope.touch(at);
    if (callables.length > 0) groups.push(callables);
  }
  const named = step.named
    ? namedIn(
        namespace,
        request.name,
        request.part && request.within && request.ignoreVisibility ? undefined : scope.context,
      )
    : undefined;
  if (named?.kind === "thread") groups.push([named]);
  else if (named && (named.kind === "type" || (request.part?.typeArgs.length ?? 0) > 0)) {
    const part = request.part ?? { text: request.name, span: request.span, typeArgs: [] };
    const type = typeFrom(named, part, scope.context, scope.report);
    if (type) groups.push(constructorsOf(scope, type));
  }
  return groups;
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
  const written = request.part?.typeArgs ?? [];
  const constructs =
    candidate.kind === "functionTemplate"
      ? candidate.definition.form === "init" || candidate.definition.form === "cast"
      : candidate.name === CONSTRUCTOR;
  if (candidate.kind !== "functionTemplate") return written.length === 0 || constructs ? candidate : undefined;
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

function costOf(scope: Scope, request: Request, entity: Entity, args: readonly Operand[]): number | undefined {
  const params = paramsOf(entity);
  if (params.length !== args.length) return undefined;
  if (request.assignOnly && !(entity.kind === "function" && entity.options.has("assign"))) return undefined;
  if (!request.ignoreVisibility && !isVisible(entity.visibility, entity.context, scope.context)) return undefined;
  let total = entity.kind === "function" && entity.typeArgs.length > 0 ? TEMPLATE_COST : 0;
  for (const [index, param] of params.entries()) {
    const plain = request.exact || entity.kind === "field";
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
  for (const candidate of plausibleCandidates(candidates, args)) {
    const entity = instantiate(scope, request, candidate, args);
    const cost = entity && costOf(scope, request, entity, args);
    if (!entity || cost === undefined || (best && cost > best.cost)) continue;
    if (best?.cost === cost) best.rivals.push(entity);
    else best = { entity, cost, self, rivals: [] };
  }
  return best;
}

export function findCall(scope: Scope, request: Request): Match | undefined {
  return search(scope, request, (step) => {
    for (const group of candidateGroups(scope, request, step)) {
      for (const self of step.forms) {
        const match = bestOf(scope, request, group, self);
        if (match) return match;
      }
    }
    return undefined;
  });
}

export function constructorRequest(type: Type, args: readonly Operand[], span: Span): Request {
  return { name: type.name, span, args, style: "member" };
}

export function findConstructor(
  scope: Scope,
  type: Type,
  args: readonly Operand[],
  span: Span,
  accept: (candidate: Callable) => boolean = () => true,
): Match | undefined {
  return bestOf(scope, constructorRequest(type, args, span), constructorsOf(scope, type).filter(accept), undefined);
}
