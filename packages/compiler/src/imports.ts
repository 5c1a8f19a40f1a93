// The modules that a program's `js` blocks name.
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { fileTag, parseModuleName } from "@stormc/extensions";
import { positionOf } from "@stormc/parser";
import { type Dependency, importedDependency } from "./dependencies.ts";
import type { Input, InputReader } from "./inputs.ts";

export interface JsImport {
  /** Its free name in the generated code. */
  readonly name: string;
  readonly specifier: string;
  /** The absolute path of the source that names it. */
  readonly file: string;
  /** For messages. */
  readonly place: string;
}

function placeIn({ path, seen }: Input, specifier: string): string {
  const file = { path, text: Buffer.from(seen ?? "", "latin1").toString() };
  const { line, column } = positionOf(file, Math.max(0, file.text.indexOf(`"${specifier}"`)));
  return `${path}:${line}:${column}`;
}

/** A name from none of the files that have been read is taken as from the working folder. */
export function jsImports(freeNames: readonly string[], inputs: readonly Input[]): JsImport[] {
  let byTag: Map<string, Input> | undefined;
  return freeNames.toSorted().flatMap((name) => {
    const { specifier, tag } = parseModuleName(name) ?? {};
    if (specifier === undefined) return [];
    byTag ??= new Map(inputs.map((input) => [fileTag(input.path), input]));
    const source = byTag.get(tag ?? "");
    return [
      {
        name,
        specifier,
        file: resolve(source?.path ?? "stormc"),
        place: source ? placeIn(source, specifier) : "stormc",
      },
    ];
  });
}

/** Makes the local files among them count as inputs, so that `--watch` sees their edits. */
export function noteLocalFiles(imports: readonly JsImport[], reader: InputReader): void {
  for (const each of imports.filter(({ specifier }) => isLocal(specifier))) {
    try {
      reader.file(localPath(each));
    } catch {
      // Importing it will say what is wrong.
    }
  }
}

function localPath({ specifier, file }: JsImport): string {
  return fileURLToPath(new URL(specifier, pathToFileURL(file)));
}

/** The address of a file as seen from a module in `folder`. */
export function relativeUrl(folder: string, path: string): string {
  const route = relative(resolve(folder), resolve(path));
  return isAbsolute(route) ? pathToFileURL(route).href : route.split(sep).map(encodeURIComponent).join("/");
}

function isLocal(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** For a module in `folder`. A local file stays where it is, since other code may share it. */
export function importStatements(imports: readonly JsImport[], folder: string): string {
  const addressOf = (each: JsImport): string => {
    if (!isLocal(each.specifier)) return each.specifier;
    const url = relativeUrl(folder, localPath(each));
    return isLocal(url) || url.startsWith("file:") ? url : `./${url}`;
  };
  return imports.map((each) => `import * as ${each.name} from ${JSON.stringify(addressOf(each))};\n`).join("");
}

/** The npm packages among them. */
export function importedDependencies(imports: readonly JsImport[]): Dependency[] {
  const isPackage = ({ specifier }: JsImport): boolean => !isBuiltin(specifier) && /^[@\w][^:]*$/.test(specifier);
  return imports.filter(isPackage).map(({ specifier, file }) => importedDependency(specifier, dirname(file)));
}

export function withoutImports(freeNames: readonly string[]): string[] {
  return freeNames.filter((name) => !parseModuleName(name));
}
