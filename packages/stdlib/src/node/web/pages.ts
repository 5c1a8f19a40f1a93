import { packageOrigins } from "@stormc/runtime";

/** A build puts each server and each page in a folder of its own, side by side. */
export function builtPageFolder(name: string): string | null {
  const [program] = packageOrigins();
  if (!program?.startsWith("file:")) return null;
  const { fileURLToPath } = process.getBuiltinModule("node:url");
  const folder: string = process.getBuiltinModule("node:path").join(fileURLToPath(new URL("..", program)), name);
  return process.getBuiltinModule("node:fs").existsSync(`${folder}/index.html`) ? folder : null;
}
