// What `import ... from "stormc"` gives. entries/index.d.cts documents it.
import { resolve } from "node:path";
import type * as declared from "../../../entries/index.cjs";
import { perform } from "./installation.ts";
import { attemptModule, moduleFile, moduleOf } from "./modules.ts";
import { pathOf, requestOf } from "./request.ts";

export { CompileError } from "./compile-error.ts";

export const load: typeof declared.load = async (path, options) => import(moduleFile(requestOf(path, options)));

export const compile: typeof declared.compile = async (path, { folder, ...options } = {}) => {
  const place = folder === undefined ? undefined : resolve(pathOf(folder, "options.folder"));
  const { code, map, declarations } = moduleOf(attemptModule(requestOf(path, options), place));
  return { code, map, declarations };
};

export const check: typeof declared.check = async (path, options) => {
  const outcome = perform({ kind: "check", program: requestOf(path, options) });
  return outcome.kind === "failed" ? [...(outcome.problems ?? [])] : [];
};
