import { bridge } from "../body/generated.ts";
import { signature, typeName } from "../model/describe.ts";
import { type Callable, isLibrary, type StormFunction } from "../model/entities.ts";
import { errorType, inherits, isObject, lineage, maybeContent, type Type } from "../model/type.ts";
import { typesKey } from "./duplicates.ts";
import { overrideResult, overridesFinal, overridesNothing, overridesSeveral } from "./errors.ts";
import { membersOf } from "./members.ts";
import type { Report } from "./names.ts";

/** Whether a `from` can stand for a `to` as it is, with no code run to convert it. */
export function isUsableAs(from: Type, to: Type): boolean {
  if (from === to || from === errorType || to === errorType) return true;
  const content = maybeContent(to);
  const [source, target] = content ? [maybeContent(from) ?? from, content] : [from, to];
  return isObject(source) && inherits(source, target);
}

function compareParams(fn: StormFunction, base: StormFunction, test: (from: Type, to: Type) => boolean): boolean {
  return (
    fn.params.length === base.params.length && fn.params.every((type, at) => at === 0 || test(base.params[at], type))
  );
}

/** The same for member functions that take the same after `this`. */
function paramsKey(fn: StormFunction): string {
  return typesKey(fn.params.slice(1));
}

function isSubclass(from: Type, to: Type): boolean {
  return from === to || from === errorType || to === errorType || (isObject(from) && inherits(from, to));
}

/**
 * An override may take a base class in place of a parameter's class. With a Maybe in its place, it is only an overload,
 * unless it cannot be meant as one: it is marked `override`, or the base's function is abstract.
 */
function widens(fn: StormFunction, base: StormFunction): boolean {
  const mustOverride = fn.options.has("override") || base.options.has("abstract");
  return compareParams(fn, base, mustOverride ? isUsableAs : isSubclass);
}

/** The member functions of that name that a type has or inherits, nearest first. */
function allMembers(type: Type | undefined, name: string): StormFunction[] {
  return (type ? lineage(type) : []).flatMap((at) => at.functions(name)).filter((fn) => fn.role === "member");
}

function notOverridden(all: readonly StormFunction[]): StormFunction[] {
  // The rest of a function's `overrides` are those of the first.
  const overridden = new Set(all.map((fn) => fn.overrides[0]));
  return all.filter((fn) => !overridden.has(fn));
}

/** Whether `fn` would override `base`, but takes a base of some value that `base` takes. */
function slices(fn: StormFunction, base: StormFunction): boolean {
  const open = base.visibility !== "private" && !base.options.has("final") && isUsableAs(fn.result, base.result);
  return open && compareParams(fn, base, inherits) && !compareParams(fn, base, isSubclass);
}

/** A virtual call cannot convert a value to its base, so such a function overrides through a bridge that does. */
function bridgesFor(members: readonly StormFunction[], inherited: readonly StormFunction[]): StormFunction[] {
  return inherited.flatMap((base) => {
    const claimed = members.some((fn) => compareParams(fn, base, isSubclass));
    const target = claimed ? undefined : members.find((fn) => slices(fn, base) && !fn.options.has("abstract"));
    return target ? [bridge(target, base)] : [];
  });
}

/** Works out what each of a type's functions of one name overrides, and adds the bridges that they need. */
export function linkOverrides(type: Type, callables: Callable[], report: Report): void {
  const members = callables.filter((each): each is StormFunction => each.kind === "function" && each.role === "member");
  if (members.length === 0) return;
  const all = allMembers(type.base, members[0].name);
  if (all.length === 0 && !members.some((fn) => fn.options.has("override"))) return;
  const current = notOverridden(all);
  const unmatched = (bases: readonly StormFunction[]): StormFunction[] => {
    const own = new Set(members.map(paramsKey));
    return bases.filter((base) => !own.has(paramsKey(base)));
  };
  const bridges = !type.library && isObject(type) ? bridgesFor(members, unmatched(current)) : [];
  members.push(...bridges);
  callables.push(...bridges);
  const sharesPackage = (fn: StormFunction): boolean =>
    fn.context.file.package === type.package || (type.library && isLibrary(fn));
  const isOpen = (fn: StormFunction): boolean =>
    fn.visibility !== "private" && (fn.visibility !== "package" || sharesPackage(fn));
  const inherited = current.filter(isOpen);
  const unclaimed = unmatched(inherited);
  // Those that a class in between has overridden with wider parameters count too. The nearest is set last.
  const byParams = new Map(
    all
      .filter(isOpen)
      .reverse()
      .map((base) => [paramsKey(base), base]),
  );
  for (const fn of members) {
    const exact = byParams.get(paramsKey(fn));
    const bases = exact ? [exact] : unclaimed.filter((base) => widens(fn, base));
    if (bases.length > 0) {
      if (isObject(type)) override(fn, bases, report);
    } else if (fn.options.has("override") && !inherited.some((base) => slices(fn, base))) {
      const isExplained = membersOf(type)?.ancestry.broken || fn.params.includes(errorType);
      if (!isExplained) report(overridesNothing(fn.span, { name: signature(fn), near: inherited.map(signature) }));
    }
  }
}

function override(fn: StormFunction, bases: readonly StormFunction[], report: Report): void {
  const [base] = bases;
  if (bases.length > 1) report(overridesSeveral(fn.span, { name: signature(fn), bases: bases.map(signature) }));
  else if (base.options.has("final")) report(overridesFinal(fn.span, { base: signature(base) }));
  else if (!isUsableAs(fn.result, base.result)) {
    report(
      overrideResult(fn.span, { base: signature(base), expected: typeName(base.result), found: typeName(fn.result) }),
    );
  }
  fn.overrides.push(base, ...base.overrides);
}

/** The function that runs when `fn` is called on an object of exactly this class. */
export function implementationFor(type: Type, fn: StormFunction): StormFunction {
  for (let at: Type | undefined = type; at && at !== fn.params[0]; at = at.base) {
    const found = at.functions(fn.name).find((candidate) => candidate.overrides.includes(fn));
    if (found) return found;
  }
  return fn;
}

const abstractCache = new WeakMap<Type, readonly StormFunction[]>();

/** The abstract functions that keep a class from being instantiated. */
export function abstractFunctions(type: Type): readonly StormFunction[] {
  let functions = abstractCache.get(type);
  if (!functions) {
    const names = new Set(isObject(type) ? lineage(type).flatMap((at) => membersOf(at)?.abstractNames() ?? []) : []);
    functions = [...names]
      .flatMap((name) => notOverridden(allMembers(type, name)))
      .filter((fn) => fn.options.has("abstract"));
    abstractCache.set(type, functions);
  }
  return functions;
}
