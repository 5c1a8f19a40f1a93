import { type ast, isInternalName } from "@stormc/parser";
import { placeOf } from "../definitions/duplicates.ts";
import { membersOf } from "../definitions/members.ts";
import { habitOrUse, useHint } from "../definitions/missing-use.ts";
import {
  isVisible,
  lastPart,
  type Namespace,
  namedIn,
  namedNames,
  pathText,
  qualifiers,
  reportBareTemplate,
  typeFrom,
} from "../definitions/names.ts";
import type { Package } from "../definitions/package.ts";
import { textAfter, valueHabit } from "../habits.ts";
import { typeName } from "../model/describe.ts";
import type { Callable } from "../model/entities.ts";
import { isCoreTemplate, lineage, type Type } from "../model/type.ts";
import { similarNameHint } from "../suggestions.ts";
import { dotForColon, noOverload, unknownMember, unknownName } from "./errors.ts";
import { findCall, type Request, steps } from "./lookup.ts";
import { memberHabit } from "./member-habits.ts";
import { placeholder, typeOf } from "./operand.ts";
import type { Scope } from "./scope.ts";

/** No word is reserved, so `return(3)` is a call. */
const NEED_A_SPACE: readonly string[] = ["return", "throw", "assert", "fail", "spawn"];

function namesIn(scope: Scope, namespace: Namespace): string[] {
  const types = namedNames(namespace, scope.context);
  if (namespace.kind === "package") {
    const offered = (name: string): boolean =>
      !namespace.library || namespace.callables(name)[0]?.visibility === "public";
    return [...namespace.callableNames().filter(offered), ...types];
  }
  const visible = ({ visibility, context }: Callable): boolean => isVisible(visibility, context, scope.context);
  const members = lineage(namespace).flatMap((at) => [
    ...at.fields.filter(visible).map((field) => field.name),
    ...(membersOf(at)?.functionNames() ?? []).filter(
      (name) => !isInternalName(name) && membersOf(at)?.callables(name).some(visible),
    ),
  ]);
  return [...members, ...types];
}

function scopeHint(scope: Scope, name: string, namespaces: readonly Namespace[]): string | undefined {
  if (NEED_A_SPACE.includes(name)) return `put a space after '${name}'`;
  if (name === "super") return "call the base type's function as super:name(...)";
  const ended = scope.findEnded(name);
  if (ended) return `the '${name}' declared at ${placeOf(ended.span)} is only visible in its own block or branch`;
  if (name === "this")
    return "only member functions have a 'this', and constructors after their init block: init { member = value; }";
  const named = namespaces.flatMap((at) =>
    at.kind === "type" ? (membersOf(at)?.allNamed() ?? []) : at.library ? [] : at.allNamed(),
  );
  const owner = named.find((each) => each.kind === "type" && each.functions(name).some((fn) => fn.role === "static"));
  return owner?.kind === "type" ? `did you mean '${typeName(owner)}:${name}'?` : undefined;
}

/** Names the packages of the library in which the call would find what it needs. */
export function callUseHint(scope: Scope, request: Request): string | undefined {
  if (request.within || request.style === "operator") return undefined;
  return useHint(scope.program, (pkg) => findCall(scope, { ...request, within: [pkg] }) !== undefined);
}

function memberHint(scope: Scope, request: Request, owner: Type): string | undefined {
  const extensions = request.within ? [] : ["toS", ...scope.context.file.package.callableNames()];
  const known = [...namesIn(scope, owner), ...extensions];
  return (
    habitOrUse(request.name, memberHabit(owner, request.name, known), callUseHint(scope, request)) ??
    similarNameHint(request.name, known)
  );
}

/** What is certain goes first, and the nearest name is the last resort. */
function nameHint(scope: Scope, request: Request, namespaces: readonly Namespace[]): string | undefined {
  const { name, span, args, within } = request;
  if (within && /^(h|min|s|ms|us|ns)$/.test(name) && request.style === "operator")
    return "a unit of time follows a whole number: write 1500 ms for one and a half seconds";
  const certain = scopeHint(scope, name, namespaces);
  if (certain) return certain;
  const known = [...(within ? [] : scope.variableNames()), ...namespaces.flatMap((at) => namesIn(scope, at))];
  if (within) return similarNameHint(name, known);
  // A bare name that only takes arguments in the library is more likely a variable.
  const offersIt = (pkg: Package): boolean =>
    namedIn(pkg, name, scope.context) !== undefined ||
    (args.length > 0 && pkg.written(name).some(({ definition }) => definition.visibility === "public"));
  const use =
    callUseHint(scope, request) ?? useHint(scope.program, (pkg) => !namespaces.includes(pkg) && offersIt(pkg));
  const receiver = args.length > 0 ? typeOf(args[0]) : undefined;
  return (
    habitOrUse(name, valueHabit(name, span), use) ??
    similarNameHint(name, known) ??
    (receiver && memberHabit(receiver, name, known)) ??
    (/^\s*=[^=]/.test(textAfter(span)) ? `declare it first: var ${name} = ...` : undefined)
  );
}

/** Reports a name under which nothing at all was found. */
export function reportUnknown(scope: Scope, request: Request, receiver: Type | undefined): void {
  const { name, span, style, within } = request;
  const namespaces = [...new Set(steps(scope, request).map((step) => step.namespace))];
  const inheritsError = namespaces.some((at) => at.kind === "type" && membersOf(at)?.ancestry.broken);
  if (inheritsError || scope.context.file.incomplete() || reportMissingThis(scope, request)) return;
  if (request.part && reportBareTemplate(namespaces, request.part, scope.context, scope.report)) return;
  for (const namespace of namespaces) {
    const named = namedIn(namespace, name, scope.context);
    // This reports the wrong type arguments.
    if (request.part && named?.kind === "typeTemplate" && typeFrom(named, request.part, scope.context, scope.report))
      return;
  }
  const helpful = scope.program.maySuggest();
  const owner = within?.[0].kind === "type" ? within[0] : style === "member" ? receiver : undefined;
  if (owner) {
    const hint = helpful ? memberHint(scope, request, owner) : undefined;
    return scope.report(unknownMember(span, { type: typeName(owner), name, hint }));
  }
  const variable = within ? undefined : scope.find(name);
  if (variable) {
    const hint = isCoreTemplate(variable.type, "Fn") ? `call a function object with ${name}.call(...)` : undefined;
    return scope.report(noOverload(span, { what: `'${name}' is a variable, not a function`, tried: [], hint }));
  }
  scope.report(unknownName(span, { name, hint: helpful ? nameHint(scope, request, namespaces) : undefined }));
}

/** Reports a member of the enclosing type that is used where there is no object to use it on. */
export function reportMissingThis(scope: Scope, request: Request): boolean {
  const { name, span, args } = request;
  const owner = scope.context.type;
  if (!owner || request.style !== "function" || request.within || scope.find("this")?.type === owner) return false;
  if (!findCall(scope, { name, span, args: [placeholder(span, owner), ...args], style: "member", within: [owner] }))
    return false;
  const hint = "members need a 'this', which static functions lack, and constructors until their init block";
  scope.report(unknownName(span, { name, hint }));
  return true;
}

/** Reports `Colour.red`, which would make a Colour and look for its member. */
export function reportDotForColon(scope: Scope, { receiver, name }: ast.Node<"member">): boolean {
  if (receiver.kind !== "name" || receiver.args || scope.library) return false;
  const { text } = lastPart(receiver.path);
  if (scope.find(text)) return false;
  for (const namespace of qualifiers(receiver.path, scope.context, () => {})) {
    const others =
      namespace.kind === "package"
        ? [namespace.callables(text)]
        : lineage(namespace).map((at) => membersOf(at)?.callables(text));
    if (others.some((callables) => callables?.length)) return false;
    const type = namedIn(namespace, text, scope.context);
    if (type?.kind !== "type") continue;
    const members = lineage(type).flatMap((at) => membersOf(at)?.callables(name.text) ?? []);
    const allStatic = members.length > 0 && members.every((each) => each.kind === "function" && each.role === "static");
    if (!allStatic || scope.context.file.package.callables(name.text).length > 0) return false;
    scope.report(dotForColon(name.span, { type: pathText(receiver.path), name: name.text }));
    return true;
  }
  return false;
}
