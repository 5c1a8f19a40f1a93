// The class of a typed row. Its name is its shape, such as {id:Int,pet:{name:Str}?}, so that equal rows share one.
import type { Code, Package, Type, TypeFamily } from "@stormc/checker";
import { type ast, libraryPath } from "@stormc/parser";
import { spanOver } from "./paths.ts";
import { isText, type Scalar } from "./types.ts";

export interface Member {
  readonly name: string;
  readonly type: Scalar | Shape;
  readonly maybe: boolean;
}

/**
 * A query gives its columns in this order. An inner row that is a Maybe starts with one more, which tells whether it
 * is there.
 */
export type Shape = readonly Member[];

/** Every row has these. */
export const ROW_FUNCTIONS: readonly string[] = ["toS", "toJson", "deepCopy"];

function rowName(shape: Shape): string {
  const members = shape.map(({ name, type, maybe }) => {
    return `${name}:${typeof type === "string" ? type : rowName(type)}${maybe ? "?" : ""}`;
  });
  return `{${members.join()}}`;
}

function shapeOf(name: string): Shape {
  return Array.from(name.slice(1, -1).matchAll(/(\w+):(\w+|\{.*?\})(\??)/g), ([, member, type, maybe]) => ({
    name: member,
    type: type.startsWith("{") ? shapeOf(type) : (type as Scalar),
    maybe: maybe !== "",
  }));
}

export function rowPath(shape: Shape): ast.Path {
  const span = spanOver(rowName(shape));
  const { parts, ...home } = libraryPath(span, "sql");
  return { ...home, parts: [...parts, { span, text: rowName(shape), typeArgs: [] }] };
}

export function scalarName(type: Scalar): string {
  return type === "Buffer" ? "core:io:Buffer" : `core:${isText(type) ? "Str" : type}`;
}

function write(name: string, home: Package): Code | undefined {
  if (!name.startsWith("{")) return undefined;
  const shape = shapeOf(name);
  const bindings = new Map<string, Type>();
  let column = 0;
  const members = shape.map((member, index) => {
    const { name, type, maybe } = member;
    const content = typeof type === "string" ? scalarName(type) : `Inner${index}`;
    const item = `sql:itemAt(row, at + ${column}n)`;
    let [read, present] = [`sql:read${type}(${item}, "${name}")`, `${item}.any`];
    if (typeof type === "string") column++;
    else {
      bindings.set(content, home.named(rowName(type))[0] as Type);
      if (maybe) column++;
      [read, present] = [`sql:innerRow<${content}>(row, at + ${column}n)`, `sql:readBool(${item}, "${name}")`];
      column += type.length;
    }
    const declared = maybe ? `core:Maybe<${content}>` : content;
    const value = maybe ? `if (${present}) { ${declared}(${read}); } else { ${declared}(); }` : read;
    return { name, declared, value, json: type === "Buffer" ? `sql:base64Of(this.${name})` : `this.${name}` };
  });
  const each = (line: (member: (typeof members)[number], index: number) => string, separator = "\n"): string =>
    members.map(line).join(separator);
  const text = `class Row {
${each(({ name, declared }) => `public ${declared} ${name};`)}
init(${each(({ declared }, index) => `${declared} @column${index}`, ", ")}) {
  init { ${each(({ name }, index) => `${name} = @column${index};`)} }
}
package init(Js row, Nat at) {
  init { ${each(({ name, value }) => `${name} = ${value};`)} }
}
void toS(StrBuf to) : override {
${each(({ name }, index) => `to << "${index === 0 ? "{" : ","} ${name}: " << this.${name};`)}
  to << " }";
}
json:JsonValue toJson() {
  json:JsonBuilder out(\`${JSON.stringify(shape.map((member) => member.name))}\`);
${each(({ json }) => `out.add(json:toJsonValue(${json}));`)}
  out.finish();
}
}`;
  return { text, bindings };
}

export const rowFamily: TypeFamily = { package: ["sql"], write };
