// The texts that `run` loads a large program from. runtime/src/modules.ts is the other side.
import { append } from "@stormc/checker";
import type { ProgramModule } from "@stormc/codegen";
import { scriptName } from "./load.ts";

type Import = ProgramModule["imports"][number];

/**
 * Every import is a constant. Classes and globals are loaded at once. A function whose module has not been loaded is one
 * that passes the call on, and is small enough for V8 to inline.
 */
function importsFrom(module: number, imports: readonly Import[]): string {
  if (imports[0].parameters === undefined) {
    return `const { ${imports.map(({ name }) => name).join(", ")} } = $modules.load(${module});`;
  }
  const handle = `$module${module}`;
  const functions = imports.map(
    ({ name, parameters }) => `${name} = (${parameters}) => ${handle}.${name}(${parameters})`,
  );
  return `const ${handle} = $modules.handle(${module}), { ${functions.join(", ")} } = $modules.ifLoaded(${module});`;
}

/**
 * `shared` are the names that all modules can have, and `entry` is in the last one. Traces count on the heading being one
 * line, and on the number in the script's name.
 */
export function moduleTexts(modules: readonly ProgramModule[], shared: ReadonlySet<string>, entry: string): string[] {
  const exports = modules.map(() => new Set<string>());
  for (const { imports } of modules) for (const { name, module } of imports) exports[module].add(name);
  exports[modules.length - 1].add(entry);
  return modules.map(({ code, firstLine, freeNames, imports }, at) => {
    const byModule = new Map<number, Import[]>();
    for (const each of imports) append(byModule, each.module, each);
    const heading = [
      `"use strict"; const { ${freeNames.filter((name) => shared.has(name)).join(", ")} } = $modules.shared;`,
      ...[...byModule].map(([module, each]) => importsFrom(module, each)),
    ];
    return `${heading.join(" ")}\n${code}\nreturn { ${[...exports[at]].join(", ")} };\n//# sourceURL=${scriptName}+${firstLine}`;
  });
}
