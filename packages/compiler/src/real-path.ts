import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";

/** Node follows the links on the way to a module, and resolves its imports from there. The path need not exist yet. */
export function realPath(path: string): string {
  const whole = resolve(path);
  if (existsSync(whole)) return realpathSync(whole);
  return dirname(whole) === whole ? whole : join(realPath(dirname(whole)), basename(whole));
}

export function isInside(folder: string, path: string): boolean {
  return path.startsWith(join(folder, sep));
}
