// What a page's package keeps in its folder `public`.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { CommandError, reasonOf } from "../command-error.ts";
import type { InputReader } from "../inputs.ts";

const deepestFolder = 32;

const plainPage = `<!doctype html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<script type="module" src="main.js"></script>
`;

export function publicFolder(packagePath: string): string {
  return join(packagePath, "public");
}

export function hasPublicPage(packagePath: string): boolean {
  try {
    return statSync(join(publicFolder(packagePath), "index.html")).isFile();
  } catch {
    return false;
  }
}

/** By their names in the build, with an index.html that only loads the program if there is none. */
export function publicFiles(packagePath: string, reader: InputReader): Map<string, string | Uint8Array> {
  const top = publicFolder(packagePath);
  const files = new Map<string, string | Uint8Array>([["index.html", plainPage]]);
  if (!statSync(packagePath).isDirectory() || !statSync(top, { throwIfNoEntry: false })?.isDirectory()) return files;
  const pending: string[][] = [[]];
  for (const parts of pending) {
    const path = join(top, ...parts);
    if (parts.length > deepestFolder) throw new CommandError(`'${path}' is more than ${deepestFolder} folders deep`);
    try {
      if (!statSync(path).isDirectory()) files.set(parts.join("/"), reader.file(path));
      else pending.push(...readdirSync(path).flatMap((name) => (name.startsWith(".") ? [] : [[...parts, name]])));
    } catch (error) {
      throw new CommandError(`cannot read '${path}': ${reasonOf(error)}`);
    }
  }
  return files;
}
