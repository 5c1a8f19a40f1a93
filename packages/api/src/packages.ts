// Which imports mean a Storm package.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { holdsSources } from "@stormc/compiler";

const scriptExtensions = [".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx", ".json"];

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

function meansJavaScript(path: string): boolean {
  const scripts = scriptExtensions.flatMap((extension) => [path + extension, resolve(path, `index${extension}`)]);
  return [resolve(path, "package.json"), ...scripts].some(kindOf);
}

/**
 * The folder that an import of `path` means, if any. `shapes.bs` means the folder `shapes` where there is no such
 * file, and `shapes` does so unless JavaScript has a meaning for it.
 */
export function packageFolder(path: string): string | undefined {
  const whole = resolve(path);
  if (!whole.endsWith(".bs")) return holdsSources(whole) && !meansJavaScript(whole) ? whole : undefined;
  const folder = kindOf(whole) ? whole : whole.slice(0, -".bs".length);
  return holdsSources(folder) ? folder : undefined;
}
