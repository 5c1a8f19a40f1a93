// The modules that a program's `js` blocks name.
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { fileTag, parseModuleName } from "@stormc/extensions";
import { positionOf } from "@stormc/parser";
import { type Dependency, findInstalled, importedDependency } from "./dependencies.ts";
import type { Input, InputReader } from "./inputs.ts";
import { realPath } from "./real-path.ts";

export interface JsImport {
  /** Its free name in the generated code. */
  readonly name: string;
  readonly specifier: string;
  /** Where the source that names it really is. */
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
        file: realPath(source?.path ?? "stormc"),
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

export function localPath({ specifier, file }: JsImport): string {
  return fileURLToPath(new URL(specifier, pathToFileURL(file)));
}

/** The address of a file as seen from a module in `folder`. */
export function relativeUrl(folder: string, path: string): string {
  const route = relative(realPath(folder), realPath(path));
  return isAbsolute(route) ? pathToFileURL(route).href : route.split(sep).map(encodeURIComponent).join("/");
}

export function isLocal(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** How a module in `folder` imports the file at `path`. */
export function specifierFor(folder: string, path: string): string {
  const url = relativeUrl(folder, path);
  return isLocal(url) || url.startsWith("file:") ? url : `./${url}`;
}

/** `addressOf` gives the specifier for a local file. */
export function importStatements(imports: readonly JsImport[], addressOf: (path: string) => string): string {
  const statement = (each: JsImport): string => {
    const address = isLocal(each.specifier) ? addressOf(localPath(each)) : each.specifier;
    return `import * as ${each.name} from ${JSON.stringify(address)};\n`;
  };
  return imports.map(statement).join("");
}

function isPackage(specifier: string): boolean {
  return !isBuiltin(specifier) && /^[@\w][^:]*$/.test(specifier);
}

/** Whether an `import` statement in `folder` finds what the source means. Without a folder, it could be anywhere. */
export function isFoundFrom(folder: string | undefined, { specifier, file }: JsImport): boolean {
  if (folder === undefined) return specifier.startsWith("node:");
  return !isPackage(specifier) || findInstalled(specifier, folder) === findInstalled(specifier, dirname(file));
}

/** The npm packages among them. */
export function importedDependencies(imports: readonly Pick<JsImport, "specifier" | "file">[]): Dependency[] {
  return imports
    .filter(({ specifier }) => isPackage(specifier))
    .map(({ specifier, file }) => importedDependency(specifier, dirname(file)));
}

export function withoutImports(freeNames: readonly string[]): string[] {
  return freeNames.filter((name) => !parseModuleName(name));
}
