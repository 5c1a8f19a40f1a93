// A package as one module with its runtime inside, for a loader or a bundler.
import { importStatements, isFoundFrom, type JsImport, specifierFor } from "../imports.ts";
import type { RuntimeTable } from "../library.ts";
import { countLines, linkRuntime } from "../link.ts";
import { packageOriginsFor } from "../load.ts";
import type { Addresses } from "../modules.ts";
import { declarationText } from "./declarations.ts";
import { type CompiledLibrary, specifierList, valuesOf } from "./library.ts";
import type { Spelling } from "./wrappers.ts";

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
  readonly map: Addresses["map"];
}

function importing({ name, specifier, file }: JsImport): string {
  return `const ${name} = await importModule(${JSON.stringify(specifier)}, ${JSON.stringify(file)});\n`;
}

const spelling: Spelling = { runtime: (name) => name, program: (name) => name, own: (local) => `$$${local}` };

/** The names that a library must leave free to be joined with its runtime. */
export function namesAround({ declarations, exports }: RuntimeTable): string[] {
  const hosts = ["Deno", "XMLHttpRequest", ...Object.getOwnPropertyNames(globalThis)];
  return [...hosts, ...declarations.map(({ name }) => name), ...exports.map(([name]) => name)];
}

/** The runtime, the program and the wrappers share one scope, where a bundler can drop what is not used. */
export function singleModule(library: CompiledLibrary, table: RuntimeTable, place: ModulePlace): SingleModule {
  const { program, naming } = library;
  const { folder } = place;
  const late = place.imports.filter((each) => !isFoundFrom(folder, each));
  // A wrapper's parameters have Storm's names, which could hide the runtime's.
  const wrappers = library.wrappers({ ...spelling, runtime: (name) => `$${name}` });
  const names = [...library.runtimeNames(), ...wrappers.runtimeNames, ...(late.length > 0 ? ["importModule"] : [])];
  const runtime = linkRuntime(table, [...names, "setPackageOrigins", "callerAddress"]);
  const origins = `[callerAddress(), ...${JSON.stringify(packageOriginsFor(place.installation))}]`;
  const head = [
    importStatements(
      place.imports.filter((each) => !late.includes(each)),
      (path) => specifierFor(folder ?? ".", path),
    ),
    runtime.code,
    ...runtime.bindings.map(({ name, local }) => (name === local ? "" : `const ${name} = ${local};\n`)),
    ...late.map(importing),
    runtime.code.includes("requirePackage(") ? `setPackageOrigins(${origins});\n` : "",
  ].join("");
  const exports = valuesOf(naming.modules[0]).map(({ name, local }) => [spelling.own(local), name] as const);
  const tail = `${wrappers.runtimeNames.map((name) => `const $${name} = ${name};\n`).join("")}${wrappers.code}
export ${specifierList(exports)};
`;
  return {
    code: head + library.startingCode(spelling.runtime) + tail,
    map: place.map(program, "", countLines(head) + 1),
    declarations: declarationText(naming, naming.modules[0]),
    threaded: program.threaded,
  };
}
