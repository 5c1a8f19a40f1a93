// A package as one module with its runtime inside, for a loader or a bundler.
import { importStatements, type JsImport } from "../imports.ts";
import type { RuntimeTable } from "../library.ts";
import { countLines, linkRuntime, runtimeBody } from "../link.ts";
import { packageOriginsFor } from "../load.ts";
import { declarationText } from "./declarations.ts";
import { type CompiledLibrary, specifierList, valuesOf } from "./library.ts";

export interface SingleModule {
  readonly code: string;
  /** As JSON. It names sources by their absolute paths. */
  readonly map: string;
  readonly declarations: string;
  /** Whether it starts workers, which load it again from its own address. */
  readonly threaded: boolean;
}

export interface ModulePlace {
  /** Where the module counts as being. Without this, it can be anywhere, and imports from where its sources are. */
  readonly folder: string | undefined;
  readonly installation: string;
  readonly imports: readonly JsImport[];
  sourceName(path: string): string;
}

function importing({ name, specifier, file }: JsImport): string {
  return `const ${name} = await $runtime.importModule(${JSON.stringify(specifier)}, ${JSON.stringify(file)});\n`;
}

/** Each of its three parts has a scope of its own, so that none hides a global from another. */
export function singleModule(library: CompiledLibrary, table: RuntimeTable, place: ModulePlace): SingleModule {
  const { program, naming } = library;
  const { folder } = place;
  const late = folder === undefined ? place.imports.filter(({ specifier }) => !specifier.startsWith("node:")) : [];
  const names = [...library.runtimeNames(), "setPackageOrigins", ...(late.length > 0 ? ["importModule"] : [])];
  const runtime = linkRuntime(table, names);
  const origins = `[import.meta.url, ...${JSON.stringify(packageOriginsFor(place.installation))}]`;
  const free = new Set(program.freeNames);
  const head = [
    importStatements(
      place.imports.filter((each) => !late.includes(each)),
      folder ?? ".",
    ),
    `const $runtime = (function () {\n${runtimeBody(runtime)}\n})();\n`,
    ...late.map(importing),
    runtime.code.includes("requirePackage(") ? `$runtime.setPackageOrigins(${origins});\n` : "",
    `const $offered = ${library.awaiting}(function () {\n`,
    `const { ${runtime.bindings
      .map(({ name }) => name)
      .filter((name) => free.has(name))
      .join(", ")} } = $runtime;\n`,
  ].join("");
  const { declarations, start } = library.startingCode();
  const exports = valuesOf(naming.modules[0]);
  const tail = `return ${start};
})();
const [${exports.map(({ local }) => `$$${local}`).join(", ")}] = (function () {
${library.wrappers}
return [${exports.map(({ local }) => local).join(", ")}];
})();
export ${specifierList(exports.map(({ name, local }) => [`$$${local}`, name]))};
`;
  return {
    code: head + declarations + tail,
    map: program.sourceMap("", countLines(head) + 1, place.sourceName),
    declarations: declarationText(naming, naming.modules[0]),
    threaded: program.threaded,
  };
}
