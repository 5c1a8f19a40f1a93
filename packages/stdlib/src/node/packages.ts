import { packageOrigins } from "@stormc/runtime";

const loaded = new Map<string, unknown>();

function load(name: string): unknown {
  const { createRequire } = process.getBuiltinModule("node:module");
  for (const origin of packageOrigins()) {
    const requireFromThere = createRequire(origin);
    try {
      requireFromThere.resolve(name);
    } catch {
      continue;
    }
    return requireFromThere(name);
  }
  const installed = name.split("/", name.startsWith("@") ? 2 : 1).join("/");
  throw new Error(`The npm package '${installed}' is needed for this. Install it with: npm install ${installed}`);
}

/**
 * Loads one of stormc's npm dependencies, or throws an error that says how to install it. A build finds its own
 * dependencies by looking for calls of this, so `name` must be a literal.
 */
export function requirePackage<Exports>(name: string): Exports {
  if (!loaded.has(name)) loaded.set(name, load(name));
  return loaded.get(name) as Exports;
}
