// What `help` and completion can name. They go by what is written, so a template needs no arguments.
import { type ast, isInternalName } from "@stormc/parser";
import { lastPart, searchedNamespaces } from "../definitions/names.ts";
import type { Package } from "../definitions/package.ts";
import type { Context, Global, Named } from "../model/entities.ts";

export interface Written {
  readonly kind: "written";
  readonly definition: ast.Definition | ast.Member;
  readonly context: Context;
}

export type Topic =
  | Package
  | Written
  | Global
  | Extract<Named, { kind: "thread" }>
  | { readonly kind: "element"; readonly element: ast.EnumElement };

export function topicOf(named: Named): Topic[] {
  if (named.kind === "thread") return [named];
  const { definition, context } = named;
  return definition && context ? [{ kind: "written", definition, context }] : [];
}

export function nameOf(topic: Topic): string {
  if (topic.kind === "package") return topic.path.at(-1) ?? "";
  if (topic.kind === "element") return topic.element.name.text;
  return topic.kind === "written" ? topic.definition.name.text : topic.name;
}

/** The library's helpers are no business of a program's. */
function isShown(topic: Topic): boolean {
  if (topic.kind !== "written") return true;
  const { visibility, name } = topic.definition;
  return !topic.context.file.package.library || (/^(public|protected)$/.test(visibility) && !isInternalName(name.text));
}

function inPackage(pkg: Package, name: string): Topic[] {
  const child = pkg.child(name);
  const written = pkg.written(name).map((placed): Topic => ({ kind: "written", ...placed }));
  const variables = pkg.library ? [] : pkg.callables(name).filter((each) => each.kind === "global" && !each.thread);
  return [...(child ? [child] : []), ...pkg.named(name).flatMap(topicOf), ...written, ...(variables as Global[])];
}

/** The type that a written one extends. */
function baseOf({ definition, context }: Written): Written | undefined {
  if (definition.kind !== "class" && definition.kind !== "value") return undefined;
  const isRoot = definition.kind === "value" || /^T?Object$/.test(definition.name.text);
  const implied = isRoot ? undefined : definition.thread ? "TObject" : "Object";
  const names = definition.base?.parts.map(({ text }) => text) ?? (implied ? [implied] : []);
  if (definition.base && lastPart(definition.base).text === definition.name.text && names.length === 1)
    return undefined;
  return findTopics(context, names, true).find(
    (topic): topic is Written => topic.kind === "written" && topic.definition.kind === definition.kind,
  );
}

/** A type and its bases, nearest first. */
export function ancestryOf(type: Written): Written[] {
  const types = [type];
  for (let base = baseOf(type); base; base = baseOf(base)) {
    const { definition } = base;
    if (types.some((seen) => seen.definition === definition)) break;
    types.push(base);
  }
  return types;
}

/** What a package or a type holds itself. */
export function contentsOf(topic: Topic): Topic[] {
  if (topic.kind === "package") {
    const names = new Set([
      ...topic.childNames(),
      ...topic.allNamed().map(({ name }) => name),
      ...topic.callableNames(),
    ]);
    return [...names].sort().flatMap((name) => inPackage(topic, name).filter(isShown));
  }
  if (topic.kind !== "written") return [];
  const { definition, context } = topic;
  if (definition.kind === "enum") return definition.elements.map((element) => ({ kind: "element", element }));
  const members = "members" in definition ? definition.members : [];
  return members.map((member): Topic => ({ kind: "written", definition: member, context })).filter(isShown);
}

export function withInherited(topic: Topic): Topic[] {
  return (topic.kind === "written" ? ancestryOf(topic) : [topic]).flatMap(contentsOf);
}

export function visiblePackages(context: Context): Package[] {
  return [...new Set(searchedNamespaces(context).filter((namespace) => namespace.kind === "package"))];
}

/** All that a name of one or more parts can mean. With `hidden`, that includes the library's helpers. */
export function findTopics(context: Context, names: readonly string[], hidden = false): Topic[] {
  let topics: Topic[] = names.length > 0 ? visiblePackages(context) : [];
  for (const name of names) {
    topics = topics.flatMap((topic) =>
      topic.kind === "package"
        ? inPackage(topic, name).filter((found) => hidden || isShown(found))
        : withInherited(topic).filter((member) => nameOf(member) === name),
    );
  }
  return topics;
}
