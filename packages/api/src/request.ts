import { fileURLToPath } from "node:url";
import type { Import, ProgramRequest } from "@stormc/compiler";
import type { Options } from "../../../entries/index.cjs";

export function pathOf(given: unknown, what: string): string {
  if (given instanceof URL || (typeof given === "string" && given.startsWith("file:"))) return fileURLToPath(given);
  if (typeof given === "string" && given !== "") return given;
  throw new TypeError(`${what} must be a path or a file URL`);
}

function importOf(given: NonNullable<Options["imports"]>[number], at: number): Import {
  const what = `options.imports[${at}]`;
  if (typeof given !== "object" || given === null || given instanceof URL) {
    return { path: pathOf(given, what), searchMain: false };
  }
  if (typeof given.name !== "string") throw new TypeError(`${what}.name must be a string`);
  return { path: pathOf(given.path, `${what}.path`), name: given.name, searchMain: false };
}

/** Checks what a caller in plain JavaScript may have got wrong. */
export function requestOf(path: string | URL, options: Options = {}): ProgramRequest {
  // c8 sets this variable. The optimiser inlines, copies and merges code, whose lines could then not be counted.
  const { imports = [], optimize = !process.env.NODE_V8_COVERAGE, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw new TypeError(`there is no option '${unknown}'`);
  if (!Array.isArray(imports)) throw new TypeError("options.imports must be an array");
  if (typeof optimize !== "boolean") throw new TypeError("options.optimize must be true or false");
  return { imports: [{ path: pathOf(path, "path"), searchMain: true }, ...imports.map(importOf)], optimize };
}
