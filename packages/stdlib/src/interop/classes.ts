// The JavaScript classes of handles.
import { attach, Handle, objectBehind } from "./handles.ts";
import { stateOf } from "./state.ts";

export type Class = new (...args: never[]) => object;

/** What it takes to make a handle. */
interface Mould {
  readonly made: Class;
  /** Equality, spread and `structuredClone` see only an object's own properties, so each handle gets these accessors. */
  readonly members: readonly (readonly [key: PropertyKey, accessors: PropertyDescriptor])[];
}

/** For an object with members that it does not show. Deep equality reads this, and nothing is done until it does. */
const hiddenState: Mould["members"] = [
  [
    Symbol("state"),
    {
      enumerable: true,
      get(this: object): unknown {
        return stateOf(objectBehind(this));
      },
    },
  ],
];

const moulds = new Map<string, Mould>();
let opaque: Mould | undefined;

/** For an object or a value whose type is not exported. JavaScript can only hand it back. */
function opaqueMould(): Mould {
  opaque ??= mouldOf(class {}, "StormObject", [], true);
  return opaque;
}

export function defineHidden(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, { value, writable: true, configurable: true });
}

function inheritedProperty(prototype: object, key: PropertyKey): PropertyDescriptor {
  let at = prototype;
  while (!Object.hasOwn(at, key)) at = Object.getPrototypeOf(at);
  return Object.getOwnPropertyDescriptor(at, key) as PropertyDescriptor;
}

/** Node would show each member as `[Getter/Setter]`. It shows what this gives in its place, and so do chai and Vitest. */
function inspector(name: string, fields: readonly string[]): () => object {
  const Shown = Object.defineProperty(class {}, "name", { value: name });
  // A cycle is noticed only if the same object comes again.
  const shown = new WeakMap<object, object>();
  return function (this: Record<string, unknown>): object {
    const copy = shown.get(this) ?? new Shown();
    shown.set(this, copy);
    return Object.assign(copy, Object.fromEntries(fields.map((field) => [field, this[field]])));
  };
}

function mouldOf(made: Class, name: string, fields: readonly string[], hidesMore: boolean): Mould {
  const { prototype } = Object.defineProperty(made, "name", { value: name });
  const members = fields.map((field) => [field, { ...inheritedProperty(prototype, field), enumerable: true }] as const);
  if (prototype instanceof Error) return { made, members };
  defineHidden(prototype, Symbol.for("nodejs.util.inspect.custom"), inspector(name, fields));
  return { made, members: hidesMore || fields.length === 0 ? [...members, ...hiddenState] : members };
}

/**
 * `types` are the exported type and its subclasses that are not exported. `fields` are the public members that never
 * block, and `hidesMore` says that one of the types has others.
 */
export function defineClass(
  made: Class,
  name: string,
  types: readonly string[],
  fields: readonly string[],
  hidesMore: boolean,
): Class {
  const mould = mouldOf(made, name, fields, hidesMore);
  for (const type of types) moulds.set(type, mould);
  return made;
}

/** Handles find their classes by name, which a bundler cannot follow. This shows it which ones a function needs. */
export function needing<Glue extends object>(glue: Glue, classes: () => Class[]): Glue {
  defineHidden(glue, "classes", classes);
  return glue;
}

export function defineEnum(elements: readonly [name: string, number: number][]): object {
  return Object.freeze(Object.fromEntries([...elements, ...elements.map(([name, number]) => [number, name])]));
}

function withMembers<Target extends object>(target: Target, { members }: Mould): Target {
  for (const [key, accessors] of members) Object.defineProperty(target, key, accessors);
  return target;
}

function blankOf(mould = opaqueMould()): object {
  return withMembers(Object.create(mould.made.prototype), mould);
}

/** `own` names the object's class, and `name` the type that it is known by. */
export function newHandle(object: object, own: string, name: string, isActor: boolean): object {
  return attach(blankOf(moulds.get(own) ?? moulds.get(name)), object, isActor);
}

export function newValueHandle(box: object, name: string): object {
  return new Handle(blankOf(moulds.get(name)), box, false);
}

export function blankError(type: string): Error {
  const mould = moulds.get(type);
  return mould ? withMembers(Reflect.construct(Error, [], mould.made) as Error, mould) : new Error();
}

/** The result of `new`, which may be for a subclass in JavaScript, with accessors of its own. */
export function constructed(handle: object, target: Class): object {
  if (Object.getPrototypeOf(handle) === target.prototype) return handle;
  Object.setPrototypeOf(handle, target.prototype);
  for (const key of Object.keys(handle).filter((name) => name in target.prototype)) {
    Object.defineProperty(handle, key, { ...inheritedProperty(target.prototype, key), enumerable: true });
  }
  return handle;
}
