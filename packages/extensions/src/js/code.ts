// Pieces of the library dialect that calls in both directions are written with.
import { type Code, type Type, voidType } from "@stormc/checker";
import { internalName } from "@stormc/parser";

/** JavaScript data as a `Js`. */
export function javascript(data: unknown): string {
  return `\`${JSON.stringify(data).replaceAll("`", "\\u0060")}\``;
}

/** Any text as a Str. A JSON string is not a Storm string, whose `$` interpolates. */
export function text(content: string): string {
  const convert = /^[ -~]*$/.test(content) ? "fromAscii" : "fromJs<core:Str>";
  return `core:interop:${convert}(${javascript(content)})`;
}

/** Writes code that never has to spell a type of the program's, and names the library in full. */
export class Writer {
  private readonly names = new Map<Type, string>();

  type(type: Type): string {
    if (type === voidType) return "void";
    if (!this.names.has(type)) this.names.set(type, internalName(`Type${this.names.size}`));
    return this.names.get(type) as string;
  }

  toJs(type: Type, value: string): string {
    return `core:interop:Crossing<${this.type(type)}>:to(${value})`;
  }

  fromJs(type: Type, given: string, what: string): string {
    return `core:interop:Crossing<${this.type(type)}>:from(${given}, ${what})`;
  }

  /** Statements that leave the values in a JavaScript array named `@arguments`. */
  argumentList(values: readonly (readonly [type: Type, value: string])[]): string {
    const appends = values.map(([type, value]) => `core:interop:append(@arguments, ${this.toJs(type, value)});`);
    return ["core:Js @arguments = core:interop:newList();", ...appends].join("\n");
  }

  /** The body of a function that JavaScript calls. `call` comes after `preparation`, and gives a `result`. */
  entry(preparation: string, call: string, result: Type): string {
    const answer = result === voidType ? `${call}; core:interop:undefinedJs();` : `${this.toJs(result, call)};`;
    return `try {\n${preparation}\n${answer}\n} catch (core:Exception e) { core:interop:raise(e); }`;
  }

  code(source: string): Code {
    return { text: source, bindings: new Map([...this.names].map(([type, name]) => [name, type])) };
  }
}
