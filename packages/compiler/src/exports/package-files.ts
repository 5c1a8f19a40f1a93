// The files of a build that JavaScript imports.
import { countLines } from "../link.ts";
import { declarationText } from "./declarations.ts";
import { type CompiledLibrary, specifierList, valuesOf } from "./library.ts";

export interface PackageFiles {
  readonly files: Map<string, string>;
  /** For package.json. */
  readonly exports: Record<string, { readonly types: string; readonly default: string }>;
}

function fileIn(path: readonly string[], name: string): string {
  return [...path, name].join("/");
}

function addressFrom(from: readonly string[], to: readonly string[], name: string): string {
  return (from.length > 0 ? "../".repeat(from.length) : "./") + fileIn(to.map(encodeURIComponent), name);
}

/** `head` imports the runtime as `$runtime`, and all else that the program names. */
export function packageFiles(
  library: CompiledLibrary,
  head: string,
  sourceName: (path: string) => string,
): PackageFiles {
  const { naming, program } = library;
  const { declarations, start } = library.startingCode();
  const all = naming.modules.flatMap(valuesOf).map(({ local }) => [local, local] as const);
  const files = new Map([
    [
      "library.js",
      `${head}${declarations}export default ${library.awaiting}${start};\n//# sourceMappingURL=library.js.map\n`,
    ],
    ["library.js.map", program.sourceMap("library.js", countLines(head) + 1, sourceName)],
    [
      "exports.js",
      `import $offered from "./library.js";
import * as $runtime from "./runtime.js";

${library.wrappers}

export ${specifierList(all)};
`,
    ],
  ]);
  const exports: PackageFiles["exports"] = {};
  for (const module of naming.modules) {
    const { path, types, functions } = module;
    if (path.length > 0 && types.length + functions.length === 0) continue;
    const list = specifierList(valuesOf(module).map(({ name, local }) => [local, name]));
    files.set(fileIn(path, "index.js"), `export ${list} from "${addressFrom(path, [], "exports.js")}";\n`);
    files.set(
      fileIn(path, "index.d.ts"),
      declarationText(naming, module, (other) => addressFrom(path, other, "index.js")),
    );
    exports[[".", ...path].join("/")] = {
      types: addressFrom([], path, "index.d.ts"),
      default: addressFrom([], path, "index.js"),
    };
  }
  return { files, exports };
}
