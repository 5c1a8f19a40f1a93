// Runs JavaScript for Storm code. An extern must not throw, so each of these gives a `Thrown` instead.
import { awaitPromise, shareConsole, type UserThread } from "@stormc/runtime";

type Owner = Record<string, unknown>;

export class Thrown {
  readonly error: unknown;

  constructor(error: unknown) {
    this.error = error;
  }
}

/** A name, or the names on the way to a member. */
type Path = string | readonly string[];

function ownerAt(root: Owner, path: Path): Owner {
  if (typeof path === "string") return root;
  return path.slice(0, -1).reduce((owner, name) => owner[name] as Owner, root);
}

function lastOf(path: Path): string {
  return typeof path === "string" ? path : path[path.length - 1];
}

function functionAt(owner: Owner, path: Path): (...args: unknown[]) => unknown {
  const found = owner?.[lastOf(path)];
  if (typeof found === "function") return found as () => unknown;
  throw new TypeError(`JavaScript has no function '${[path].flat().join(".")}' here`);
}

/** A CommonJS module's members are often on its default export alone. */
export function exportsWith(module: Owner, path: Path): unknown {
  return (typeof path === "string" ? path : path[0]) in module ? module : (module.default ?? module);
}

export function attemptCall(root: Owner, path: Path, args: unknown[]): unknown {
  shareConsole();
  try {
    const owner = ownerAt(root, path);
    return Reflect.apply(functionAt(owner, path), owner, args);
  } catch (error) {
    return new Thrown(error);
  }
}

export function attemptConstruct(root: Owner, path: Path, args: unknown[]): unknown {
  shareConsole();
  try {
    return Reflect.construct(functionAt(ownerAt(root, path), path), args);
  } catch (error) {
    return new Thrown(error);
  }
}

export function attemptApply(target: (...args: unknown[]) => unknown, args: unknown[]): unknown {
  shareConsole();
  try {
    return target(...args);
  } catch (error) {
    return new Thrown(error);
  }
}

export function attemptGet(root: Owner, path: Path): unknown {
  shareConsole();
  try {
    return ownerAt(root, path)[lastOf(path)];
  } catch (error) {
    return new Thrown(error);
  }
}

export function attemptSet(root: Owner, path: Path, value: unknown): unknown {
  shareConsole();
  try {
    ownerAt(root, path)[lastOf(path)] = value;
    return undefined;
  } catch (error) {
    return new Thrown(error);
  }
}

export function* attemptAwait(promise: unknown): UserThread {
  const settled = yield* awaitPromise(promise);
  return settled.status === "fulfilled" ? settled.value : new Thrown(settled.reason);
}
