import { isObjectOrFunction, isThenable } from "./kinds.ts";

const longestQuote = 40;

function describe(given: unknown): string {
  if (typeof given === "string")
    return JSON.stringify(given.length > longestQuote ? `${given.slice(0, longestQuote)}...` : given);
  if (typeof given === "bigint") return `${given}n`;
  if (typeof given === "function") return "a function";
  if (!isObjectOrFunction(given)) return String(given);
  if (Array.isArray(given)) return "an array";
  const name = Object.getPrototypeOf(given)?.constructor?.name;
  return name && name !== "Object" ? `an instance of ${name}` : "an object";
}

/** `kind` is the JavaScript type that was wanted, if only some of its values fit. */
export function mismatchError(given: unknown, what: string, expected: string, kind: string): Error {
  const isUnawaited = isThenable(given) && what.startsWith("the result of '");
  // Should it be rejected, that must not end a program which has dealt with this error.
  if (isUnawaited && given instanceof Promise) given.catch(() => undefined);
  const hint = isUnawaited ? "; declare it with ': async' to wait" : "";
  const message = `${what} must be ${expected}, not ${describe(given)}${hint}`;
  return typeof given === kind ? new RangeError(message) : new TypeError(message);
}

export function noOverload(name: string, given: readonly unknown[], signatures: string): never {
  throw new TypeError(`no overload of '${name}' takes (${given.map(describe).join(", ")}); there is ${signatures}`);
}
