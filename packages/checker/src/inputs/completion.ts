import type { Context } from "../model/entities.ts";
import type { Type } from "../model/type.ts";
import { contentsOf, findTopics, nameOf, type Topic, topicOf, visiblePackages, withInherited } from "./topics.ts";

function followsDot(topic: Topic): boolean {
  if (topic.kind !== "written") return false;
  const { definition } = topic;
  if (definition.visibility === "private" || definition.visibility === "protected") return false;
  return definition.kind === "field" || (definition.kind === "function" && /plain|assign/.test(definition.form));
}

/** The names that can follow a value of a type and a dot, or the parts of a name and a colon, or nothing. */
export function completions(context: Context, after: Type | readonly string[]): string[] {
  let topics: Topic[];
  if ("kind" in after) topics = topicOf(after).flatMap(withInherited).filter(followsDot);
  else if (after.length > 0) topics = findTopics(context, after).flatMap(withInherited);
  else topics = visiblePackages(context).flatMap(contentsOf);
  return [...new Set(topics.map(nameOf))].filter((name) => /^\w+$/.test(name)).sort();
}
