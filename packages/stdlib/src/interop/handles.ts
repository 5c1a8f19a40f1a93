// Which JavaScript object stands for which of Storm's.
import { isObjectOrFunction } from "./kinds.ts";

/** Its subclass's private members go on `target`, which can so be of any class, such as an Error. */
class OnTarget {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is what this class is for.
    return target;
  }
}

/** No Storm identifier has a dollar sign, and test runners pass over a name that is not enumerable. */
const selfKey = "$handle";

export class Handle extends OnTarget {
  readonly #object: object;
  readonly #isActor: boolean;

  constructor(target: object, object: object, isActor: boolean) {
    super(target);
    this.#object = object;
    this.#isActor = isActor;
    Object.defineProperty(target, selfKey, { value: target });
  }

  /** A Proxy has no private members, and may wrap what it is asked for. But it cannot lie about a fixed descriptor. */
  static behind(given: object): Handle | undefined {
    if (#object in given) return given;
    const target: unknown = Object.getOwnPropertyDescriptor(given, selfKey)?.value;
    return isObjectOrFunction(target) && #object in target ? target : undefined;
  }

  static holds(given: object, isActor: boolean): boolean {
    const handle = Handle.behind(given);
    return handle !== undefined && handle.#isActor === isActor;
  }

  static objectIn(given: object): object {
    return (Handle.behind(given) as Handle).#object;
  }
}

const handles = new WeakMap<object, object>();
const functionObjects = new WeakMap<object, object>();

export function holdsObject(given: unknown, isActor: boolean): boolean {
  return isObjectOrFunction(given) && Handle.holds(given, isActor);
}

export function objectBehind(handle: object): object {
  return Handle.objectIn(handle);
}

export function knownHandle(object: object): object | null {
  return handles.get(object) ?? null;
}

export function attach<Target extends object>(target: Target, object: object, isActor: boolean): Target {
  handles.set(object, new Handle(target, object, isActor));
  return target;
}

export function pairFunctions(own: object, foreign: object): object {
  handles.set(own, foreign);
  functionObjects.set(foreign, own);
  return foreign;
}

export function pairedObject(foreign: object): object | null {
  return functionObjects.get(foreign) ?? null;
}
