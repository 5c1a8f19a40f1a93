import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

const heading = "// Written by stormc. It is replaced when the package changes.\n";

/** Writes NAME.d.bs.ts beside a package, where TypeScript looks for the types of "./NAME.bs". */
export function writeDeclarations(packagePath: string, declarations: string): void {
  const path = `${resolve(packagePath).replace(/\.bs$/, "")}.d.bs.ts`;
  const present = existsSync(path) ? readFileSync(path, "utf8").replaceAll("\r\n", "\n") : undefined;
  if (present !== undefined && !present.startsWith(heading)) {
    throw new Error(`will not overwrite '${path}', which stormc did not write`);
  }
  // Writing the same again would wake every watcher.
  if (present !== heading + declarations) writeFileSync(path, heading + declarations);
}
