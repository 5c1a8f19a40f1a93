import type { ast } from "@stormc/parser";
import { placeOf } from "../definitions/duplicates.ts";
import { pathText } from "../definitions/names.ts";
import { typeName } from "../model/describe.ts";
import type { Context } from "../model/entities.ts";
import { ancestryOf, contentsOf, findTopics, nameOf, type Topic, type Written } from "./topics.ts";

const SHOWN_OPTIONS = ["static", "abstract"];

function functionHeading({ form, result, name, params, options, thread }: ast.FunctionDefinition): string {
  const start = result ? `${pathText(result)} ` : form === "assign" ? "assign " : "";
  const list = params.map((param) => `${pathText(param.type)} ${param.name?.text ?? ""}`.trimEnd());
  const words = options.map(({ text }) => text).filter((word) => SHOWN_OPTIONS.includes(word));
  if (thread) words.push(`on ${pathText(thread)}`);
  return `${start}${name.text}(${list.join(", ")})${words.length > 0 ? ` : ${words.join(", ")}` : ""}`;
}

function definitionHeading(definition: Written["definition"]): string {
  const name = definition.name.text;
  switch (definition.kind) {
    case "function":
      return functionHeading(definition);
    case "field":
      return `${pathText(definition.type)} ${name}`;
    case "global":
      return `${pathText(definition.type)} ${name} on ${pathText(definition.thread)}`;
    case "enum":
    case "thread":
      return `${definition.kind} ${name}`;
    case "class":
    case "value": {
      const { kind, typeParams, base, thread } = definition;
      const params = typeParams.length > 0 ? `<${typeParams.map(({ text }) => text).join(", ")}>` : "";
      const on = thread ? ` on ${thread === "dynamic" ? "?" : pathText(thread)}` : "";
      return `${kind} ${name}${params}${base ? ` extends ${pathText(base)}` : ""}${on}`;
    }
  }
}

function headingOf(topic: Topic): string {
  switch (topic.kind) {
    case "package":
      return `package ${topic.path.join(":")}`;
    case "element":
      return nameOf(topic);
    case "thread":
      return `thread ${topic.name}`;
    case "global":
      return `${typeName(topic.type)} ${topic.name}`;
    case "written": {
      const { visibility } = topic.definition;
      return `${visibility === "public" ? "" : `${visibility} `}${definitionHeading(topic.definition)}`;
    }
  }
}

function docOf(topic: Topic): string | undefined {
  return topic.kind === "element" ? topic.element.doc : topic.kind === "written" ? topic.definition.doc : undefined;
}

function listing(title: string, topics: readonly Topic[]): string[] {
  const lines = topics.map((topic) => {
    const summary = /^.*?(\.(?= |$)|$)/.exec(docOf(topic)?.replace(/\s+/g, " ") ?? "")?.[0];
    return `  ${headingOf(topic)}${summary ? `  // ${summary}` : ""}`;
  });
  return lines.length > 0 ? ["", `${title}:`, ...new Set(lines)] : [];
}

function describe(topic: Topic): string {
  const lines = [headingOf(topic), ...(docOf(topic)?.split("\n") ?? []).map((line) => `  ${line}`.trimEnd())];
  if (topic.kind === "global" || topic.kind === "thread") lines.push(`  At ${placeOf(topic.span)}`);
  if (topic.kind === "written") lines.push(`  At ${placeOf(topic.definition.name.span)}`);
  lines.push(...listing("Members", contentsOf(topic)));
  for (const base of topic.kind === "written" ? ancestryOf(topic).slice(1) : []) {
    const inherited = contentsOf(base).filter((member) => nameOf(member) !== "init");
    lines.push(...listing(`From ${nameOf(base)}`, inherited));
  }
  return lines.join("\n");
}

/** The documentation of all that a name can mean, or nothing if it means nothing. */
export function helpFor(context: Context, names: readonly string[]): string | undefined {
  return [...new Set(findTopics(context, names).map(describe))].join("\n\n") || undefined;
}
