// Loads the modules that a program's `js` blocks name.
import { exitProgram, shareConsole, writeError } from "@stormc/runtime";

export interface ModuleImport {
  readonly specifier: string;
  /** The source file that names it, and the place there as the user would write it. */
  readonly file: string;
  readonly place: string;
}

/** Only code in a module can import relative to it, so this makes one in the file's place. */
export function importModule(specifier: string, file: string): Promise<unknown> {
  const { Module } = process.getBuiltinModule("node:module");
  const module = new Module(file) as NodeJS.Module & { _compile(code: string, file: string): void };
  module._compile("module.exports = (specifier) => import(specifier);", `${file}.cjs`);
  return module.exports(specifier);
}

/** Ends the program if one cannot be loaded. */
export async function importModules(imports: readonly ModuleImport[]): Promise<unknown[]> {
  shareConsole();
  const modules: unknown[] = [];
  for (const { specifier, file, place } of imports) {
    try {
      modules.push(await importModule(specifier, file));
    } catch (error) {
      const reason = String((error as Error)?.message ?? error).replace(` imported from ${file}.cjs`, "");
      writeError(`${place}: error: cannot import ${JSON.stringify(specifier)}: ${reason}\n`);
      exitProgram(1);
    }
  }
  return modules;
}
