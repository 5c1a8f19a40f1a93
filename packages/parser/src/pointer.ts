import type { Expr, Path } from "./ast.ts";
import { simplePath } from "./type.ts";

/** The arguments read as types, or undefined if one of them cannot be a type. */
function asTypes(args: readonly Expr[]): Path[] | undefined {
  const types: Path[] = [];
  for (const arg of args) {
    if (arg.kind !== "name" || arg.args !== undefined) return undefined;
    types.push(arg.path);
  }
  return types;
}

/**
 * Applies the `&` at `start` to the atom after it. The pointer takes as much of the chain as it can, so
 * `&a.b.f(Int)` points to `f`, while `&f(Int).call(3)` calls a pointer, since `3` is not a type.
 */
export function pointerIn(atom: Expr, start: number): Expr | undefined {
  const span = { ...atom.span, start };
  if (atom.kind === "name" || atom.kind === "member") {
    const params = atom.args && asTypes(atom.args);
    if (atom.args === undefined || params !== undefined) {
      if (atom.kind === "member") {
        const path = simplePath(atom.name.span, atom.name.text);
        return { kind: "pointer", span, receiver: atom.receiver, path, params };
      }
      return atom.path.shorthand ? undefined : { kind: "pointer", span, receiver: undefined, path: atom.path, params };
    }
  }
  if (atom.kind !== "member" && atom.kind !== "index") return undefined;
  const receiver = pointerIn(atom.receiver, start);
  return receiver && { ...atom, span, receiver };
}
