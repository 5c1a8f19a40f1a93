// Exceptions as errors, and what Storm shows of an error.
import { formatFrames, outerFrames, type Trace, traceFrames } from "@stormc/runtime";
import { blankError } from "./classes.ts";
import { attach } from "./handles.ts";
import { isError } from "./kinds.ts";

const frames = new WeakMap<Error, string>();

/** `describe` sets the message. The stack has the calls in Storm, and then those in JavaScript that led there. */
export function newError(
  exception: object,
  type: string,
  saved: Trace | null,
  origin: Trace | null,
  describe: (error: Error) => void,
): Error {
  const error = blankError(type);
  const name = type.replace(/\(.*/, "").split(".").at(-1);
  Object.defineProperty(error, "name", { value: name, writable: true, configurable: true });
  // A saved trace cannot be read once a bundler has printed the code anew, but the place of a throw can.
  const inStorm = [saved, origin].map((trace) => (trace === null ? [] : traceFrames(trace)));
  frames.set(error, formatFrames([...(inStorm[0].length > 0 ? inStorm[0] : inStorm[1]), ...outerFrames()]));
  setErrorMessage(error, "");
  describe(error);
  return attach(error, exception, false);
}

export function setErrorMessage(error: Error, message: string): void {
  Object.defineProperty(error, "message", { value: message, writable: true, configurable: true });
  error.stack = `${error.name}: ${message}\n${frames.get(error)}`.trimEnd();
}

/** An exported subclass has a getter for it already. */
export function addErrorDetail(error: Error, name: string, value: unknown): void {
  if (!(name in error)) Object.assign(error, { [name]: value });
}

export function throwToCaller(error: unknown): never {
  throw error;
}

/** Anything can be thrown, even something that has no text. */
function textOf(value: unknown): string {
  try {
    return String(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}

export function errorName(thrown: unknown): string {
  return isError(thrown) ? textOf(thrown.name) : "Error";
}

export function errorMessage(thrown: unknown): string {
  return textOf((thrown as Error | undefined)?.message ?? thrown);
}

export function errorCode(thrown: unknown): string | null {
  const code = (thrown as { code?: unknown } | undefined)?.code;
  return typeof code === "string" || typeof code === "number" ? String(code) : null;
}
