// The files of a build that JavaScript imports.
import { countLines } from "../link.ts";
import type { Addresses } from "../modules.ts";
import { mapComment } from "../source-maps.ts";
import { declarationText } from "./declarations.ts";
import { type CompiledLibrary, specifierList, valuesOf } from "./library.ts";
import type { Spelling } from "./wrappers.ts";

export interface PackageFiles {
  readonly files: Map<string, string>;
  /** For package.json. */
  readonly exports: Record<string, { readonly types: string; readonly default: string }>;
  /** What the wrappers need of the runtime. */
  readonly runtimeNames: readonly string[];
}

function fileIn(path: readonly string[], name: string): string {
  return [...path, name].join("/");
}

function addressFrom(from: readonly string[], to: readonly string[], name: string): string {
  return (from.length > 0 ? "../".repeat(from.length) : "./") + fileIn(to.map(encodeURIComponent), name);
}

const spelling: Spelling = {
  runtime: (name) => `$runtime.${name}`,
  program: (name) => `$library.${name}`,
  own: (local) => local,
};

/** `head` imports the runtime as `$runtime`, and all else that the program names. */
export function packageFiles(library: CompiledLibrary, head: string, map: Addresses["map"]): PackageFiles {
  const { naming, program } = library;
  const wrappers = library.wrappers(spelling);
  const list = (names: readonly string[]): string => specifierList(names.map((name) => [name, name]));
  const glue = list([...naming.glue.names.keys()].map(naming.glue.nameInCode));
  const files = new Map([
    ["library.js", `${head}${library.startingCode(spelling.runtime)}export ${glue};\n${mapComment("library.js")}`],
    ["library.js.map", map(program, "library.js", countLines(head) + 1)],
    [
      "exports.js",
      `import * as $library from "./library.js";
import * as $runtime from "./runtime.js";

${wrappers.code}

export ${list(naming.modules.flatMap(valuesOf).map(({ local }) => local))};
`,
    ],
  ]);
  const exports: PackageFiles["exports"] = {};
  for (const module of naming.modules) {
    const { path, types, functions } = module;
    if (path.length > 0 && types.length + functions.length === 0) continue;
    const offered = specifierList(valuesOf(module).map(({ name, local }) => [local, name]));
    files.set(fileIn(path, "index.js"), `export ${offered} from "${addressFrom(path, [], "exports.js")}";\n`);
    files.set(
      fileIn(path, "index.d.ts"),
      declarationText(naming, module, (other) => addressFrom(path, other, "index.js")),
    );
    exports[[".", ...path].join("/")] = {
      types: addressFrom([], path, "index.d.ts"),
      default: addressFrom([], path, "index.js"),
    };
  }
  return { files, exports, runtimeNames: wrappers.runtimeNames };
}
