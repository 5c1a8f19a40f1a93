// The JavaScript classes of handles.
import { attach, Handle } from "./handles.ts";

export type Class = new (...args: never[]) => object;

/** For an object or a value whose type is not exported. JavaScript can only hand it back. */
class StormObject {}

const classes = new Map<string, Class>();

export function classNamed(name: string): Class | undefined {
  return classes.get(name);
}

export function defineHidden(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, { value, writable: true, configurable: true });
}

/** `types` are the exported type and its subclasses that are not exported. Debuggers and JSON show the `fields`. */
export function defineClass(made: Class, name: string, types: readonly string[], fields: readonly string[]): void {
  Object.defineProperty(made, "name", { value: name });
  for (const type of types) classes.set(type, made);
  if (fields.length === 0 || made.prototype instanceof Error) return;
  function members(this: Record<string, unknown>): object {
    return Object.fromEntries(fields.map((field) => [field, this[field]]));
  }
  if (!Object.hasOwn(made.prototype, "toJSON")) defineHidden(made.prototype, "toJSON", members);
  function inspect(this: Record<string, unknown>, depth: number, options: object, show: Inspect): string {
    return depth < 0 ? `[${name}]` : `${name} ${show(members.call(this), { ...options, depth })}`;
  }
  defineHidden(made.prototype, Symbol.for("nodejs.util.inspect.custom"), inspect);
}

type Inspect = (value: unknown, options: object) => string;

export function defineEnum(elements: readonly [name: string, number: number][]): object {
  return Object.freeze(Object.fromEntries([...elements, ...elements.map(([name, number]) => [number, name])]));
}

/** `own` names the object's class, and `name` the type that it is known by. */
export function newHandle(object: object, own: string, name: string, isActor: boolean): object {
  return attach(Object.create((classes.get(own) ?? classes.get(name) ?? StormObject).prototype), object, isActor);
}

export function newValueHandle(box: object, name: string): object {
  return new Handle(Object.create((classes.get(name) ?? StormObject).prototype), box, false);
}

/** The result of `new`, which may be for a subclass in JavaScript. */
export function constructed(handle: object, target: Class): object {
  return Object.getPrototypeOf(handle) === target.prototype ? handle : Object.setPrototypeOf(handle, target.prototype);
}
