import type { ast, Diagnostic } from "@stormc/parser";
import { typeHabit } from "../habits.ts";
import { typeName } from "../model/describe.ts";
import type { Context, Named, NamedThread, TypeTemplate } from "../model/entities.ts";
import { errorType, inherits, lineage, type Type, voidType } from "../model/type.ts";
import { similarNameHint } from "../suggestions.ts";
import { badTypeArguments, hiddenType, unknownThread, unknownType } from "./errors.ts";
import { membersOf } from "./members.ts";
import { habitOrUse, useHint } from "./missing-use.ts";
import { NONE, type Package } from "./package.ts";
import { instantiateType } from "./templates.ts";
import { descend } from "./uses.ts";

export type Report = (diagnostic: Diagnostic) => void;
export type Namespace = Package | Type;

export function pathText(path: ast.Path): string {
  return path.span.file.text.slice(path.span.start, path.span.end);
}

export function visibilityOf(entity: Named | { readonly visibility: ast.Visibility }): ast.Visibility {
  return "visibility" in entity ? entity.visibility : (entity.definition?.visibility ?? "public");
}

export function isVisible(visibility: ast.Visibility, defined: Context | undefined, from: Context): boolean {
  if (visibility === "public" || !defined) return true;
  // Containers call a protected `toS` or a private `hash` on the program's behalf.
  if (from.file.package.library && (!defined.file.package.library || visibility === "package")) return true;
  if (visibility === "package") return defined.file.package === from.file.package;
  const owner = defined.type;
  if (!owner) return defined.file === from.file;
  for (let at = from.type; at; at = at.context?.type) {
    if (visibility === "protected" ? inherits(at, owner) : at === owner) return true;
  }
  return false;
}

/** The enclosing types, innermost first, and then the package. */
export function lexicalNamespaces(context: Context): Namespace[] {
  const { type, file } = context;
  if (!type) return [file.package];
  const namespaces: Namespace[] = [type, file.package];
  for (let at = type.context?.type; at; at = at.context?.type) namespaces.splice(-1, 0, at);
  return namespaces;
}

export function importedNamespaces(context: Context): Package[] {
  const { root, core } = context.file.package.program;
  return [root, core].concat(context.file.uses());
}

export function searchedNamespaces(context: Context): Namespace[] {
  return lexicalNamespaces(context).concat(importedNamespaces(context));
}

function firstVisible(namesakes: readonly Named[], from: Context | undefined): Named | undefined {
  for (let at = 0; at < namesakes.length; at++) {
    if (!from || isVisible(visibilityOf(namesakes[at]), namesakes[at].context, from)) return namesakes[at];
  }
  return undefined;
}

/** The type, template or thread of that name. A type offers those of its bases too. */
export function namedIn(namespace: Namespace, name: string, from: Context | undefined): Named | undefined {
  if (namespace.kind === "package") return firstVisible(namespace.named(name), from);
  for (let at: Type | undefined = namespace; at; at = at.base) {
    const found = firstVisible(membersOf(at)?.named(name) ?? NONE, from);
    if (found) return found;
  }
  return undefined;
}

function applyTemplate(template: TypeTemplate, part: ast.NamePart, context: Context, report: Report): Type {
  const args = part.typeArgs.map((arg) => resolveType(arg, context, report));
  if (args.includes(errorType)) return errorType;
  const type = instantiateType(template, args);
  if (type) return type;
  const expected = template.definition.typeParams.length;
  report(badTypeArguments(part.span, { name: template.name, expected, given: args.map(typeName) }));
  return errorType;
}

/** The type that one part of a name stands for, given what was found under its text. */
export function typeFrom(
  named: Named | undefined,
  part: ast.NamePart,
  context: Context,
  report: Report,
): Type | undefined {
  if (part.typeArgs.length === 0) return named?.kind === "type" ? named : undefined;
  return named?.kind === "typeTemplate" ? applyTemplate(named, part, context, report) : undefined;
}

/** A template without its arguments is passed over, in case a later package has a type of that name. If none has, it is the mistake. */
export function reportBareTemplate(
  namespaces: readonly Namespace[],
  part: ast.NamePart,
  context: Context,
  report: Report,
): boolean {
  const named = namespaces.map((namespace) => namedIn(namespace, part.text, context));
  const template = part.typeArgs.length === 0 ? named.find((each) => each?.kind === "typeTemplate") : undefined;
  if (template) applyTemplate(template, part, context, report);
  return template !== undefined;
}

/** The namespaces in which the last part of a path is to be looked for, in order. */
export function qualifiers(path: ast.Path, context: Context, report: Report): Iterable<Namespace> {
  if (path.shorthand) return [context.file.package.program.core];
  return path.parts.length === 1 && !path.fromRoot ? searchedNamespaces(context) : followed(path, context, report);
}

/** One at a time, since following a name may read a package. */
function* followed(path: ast.Path, context: Context, report: Report): Generator<Namespace> {
  const prefix = path.parts.slice(0, -1);
  if (path.fromRoot) {
    const home = descend(
      context.file.package.program.root,
      prefix.map(({ text }) => text),
    );
    if (home) yield home;
    return;
  }
  const follow = (start: Namespace, parts: readonly ast.NamePart[]): Namespace | undefined => {
    let at: Namespace | undefined = start;
    for (const part of parts) {
      const child: Package | undefined = at.kind === "package" ? at.child(part.text) : undefined;
      at = child ?? typeFrom(namedIn(at, part.text, context), part, context, report);
      if (!at) break;
    }
    return at;
  };
  const bound = context.bindings.get(prefix[0].text);
  const starts = bound ? [bound] : searchedNamespaces(context);
  let any = false;
  for (const start of starts) {
    const found = follow(start, bound ? prefix.slice(1) : prefix);
    any ||= found !== undefined;
    if (found) yield found;
  }
  if (!any && reportBareTemplate(starts, prefix[0], context, report)) yield errorType;
}

export function lastPart(path: ast.Path): ast.NamePart {
  return path.parts[path.parts.length - 1];
}

export function namedNames(namespace: Namespace, from: Context): string[] {
  const all =
    namespace.kind === "package"
      ? namespace.allNamed()
      : lineage(namespace).flatMap((at) => membersOf(at)?.allNamed() ?? []);
  return all.filter((named) => isVisible(visibilityOf(named), named.context, from)).map((named) => named.name);
}

/** Names the package of the library that has the type with which `path` starts, if that is out of reach. */
export function typeUseHint({ parts: [{ text }] }: ast.Path, context: Context): string | undefined {
  const offersIt = (namespace: Namespace): boolean => namedIn(namespace, text, context) !== undefined;
  return searchedNamespaces(context).some(offersIt) ? undefined : useHint(context.file.package.program, offersIt);
}

function unknownTypeHint(path: ast.Path, namespaces: readonly Namespace[], context: Context): string | undefined {
  const name = lastPart(path).text;
  const habit = path.parts.length === 1 ? typeHabit(name, path.span) : undefined;
  const known = (): string[] => namespaces.flatMap((namespace) => namedNames(namespace, context));
  return habitOrUse(name, habit, typeUseHint(path, context)) ?? similarNameHint(name, known());
}

function reportUnknownType(path: ast.Path, context: Context, report: Report): void {
  const name = lastPart(path).text;
  const namespaces = [...qualifiers(path, context, report)];
  if (reportBareTemplate(namespaces, lastPart(path), context, report)) return;
  for (const namespace of namespaces) {
    const hidden = namedIn(namespace, name, undefined);
    if (!hidden || namedIn(namespace, name, context) || (hidden.context?.file.package.library ?? true)) continue;
    report(hiddenType(path.span, { name, visibility: visibilityOf(hidden) }));
    return;
  }
  if (context.file.incomplete() || namespaces.includes(errorType)) return;
  const hint = context.file.package.program.maySuggest() ? unknownTypeHint(path, namespaces, context) : undefined;
  report(unknownType(path.span, { name: pathText(path), hint }));
}

export function resolveType(path: ast.Path, context: Context, report: Report): Type {
  if (path.resolved) return path.resolved as Type;
  const part = lastPart(path);
  if (path.parts.length === 1) {
    const bound = part.text === "void" ? voidType : context.bindings.get(part.text);
    if (bound) return bound;
  }
  for (const namespace of qualifiers(path, context, report)) {
    const type = typeFrom(namedIn(namespace, part.text, path.fromRoot ? undefined : context), part, context, report);
    if (type) return type;
  }
  reportUnknownType(path, context, report);
  return errorType;
}

export function resolveThread(path: ast.Path, context: Context, report: Report): NamedThread | undefined {
  for (const namespace of qualifiers(path, context, report)) {
    const found = namedIn(namespace, lastPart(path).text, context);
    if (found?.kind === "thread") return found;
  }
  if (!context.file.incomplete()) report(unknownThread(path.span, { name: pathText(path) }));
  // Going on with some thread keeps the type an actor, and the mistake a single error.
  return context.file.package.program.compilerThread;
}
