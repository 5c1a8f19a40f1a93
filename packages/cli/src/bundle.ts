import { join } from "node:path";

/** Loads one of the bundles that most commands do without. */
export function loadBundle<Exports>(folder: string, name: string): Exports {
  const file = join(folder, name);
  return process.getBuiltinModule("node:module").createRequire(file)(file);
}
