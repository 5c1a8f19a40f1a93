// The bodies of what a `js` block declares.
import { type StormFunction, type Supplied, voidType } from "@stormc/checker";
import type { ast } from "@stormc/parser";
import { javascript, text, Writer } from "./code.ts";
import { INTEROP } from "./mapping.ts";

/** What a declaration stands for. */
export interface Target {
  readonly access: "call" | "construct" | "get" | "set";
  /** The free name of a module, `globalThis`, or nothing for a member of the object. */
  readonly root: string | undefined;
  readonly path: readonly string[];
  readonly awaits: boolean;
}

function supplied(write: (writer: Writer, fn: StormFunction) => string): ast.FunctionBody {
  const supply = (fn: StormFunction): Supplied => {
    const writer = new Writer();
    return { ...writer.code(write(writer, fn)), package: INTEROP };
  };
  return { kind: "supplied", supply };
}

function ownerOf({ root }: Target, path: string): string {
  if (root === undefined) return "core:interop:heldBy(this)";
  return root === "globalThis" ? "`globalThis`" : `core:interop:exportsWith(\`${root}\`, ${path})`;
}

function write(writer: Writer, fn: StormFunction, target: Target): string {
  const path = javascript(target.path.length === 1 ? target.path[0] : target.path);
  const place = `${ownerOf(target, path)}, ${path}`;
  const params = fn.params
    .map((type, at) => [type, fn.paramNames[at].text] as const)
    .slice(fn.role === "member" ? 1 : 0);
  if (target.access === "set") return `core:interop:assignMember(${place}, ${writer.toJs(...params[0])});`;
  const list = target.access === "get" ? "" : writer.argumentList(params);
  if (target.access === "construct")
    return `${list}\nself(core:interop:Held(core:interop:construct(${place}, @arguments)));`;

  const [used, what] =
    target.access === "get"
      ? [`core:interop:getMember(${place})`, text(`'${fn.name}'`)]
      : [`core:interop:callMember(${place}, @arguments)`, text(`the result of '${fn.name}'`)];
  const result = target.awaits ? `core:interop:awaited(${used})` : used;
  const last =
    fn.result === voidType ? `core:interop:discard(${result}, ${what})` : writer.fromJs(fn.result, result, what);
  return `${list}\n${last};`;
}

export function foreignBody(target: Target): ast.FunctionBody {
  return supplied((writer, fn) => write(writer, fn, target));
}

/** For the constructor that takes an object that JavaScript has made. */
export const adoptingBody: ast.FunctionBody = supplied(() => "init(held) {}");
