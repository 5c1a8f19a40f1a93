// unplugin's own loading can neither watch a folder nor show an error's line, so this speaks to esbuild directly.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Location, PartialMessage, Plugin, PluginBuild } from "esbuild";
import type { Diagnostic } from "../../../../entries/index.cjs";
import { CompileError } from "../compile-error.ts";
import { withInlineMap } from "../modules.ts";
import { isInDependency, type PackageCompiler, resolveFolder, stormId } from "./packages.ts";

function lineOf(file: string, line: number): string {
  try {
    return (
      readFileSync(file, "utf8")
        .replace(/^\ufeff/, "")
        .split(/\r\n?|\n/)[line - 1] ?? ""
    );
  } catch {
    return "";
  }
}

/** esbuild's columns count bytes, from 0. */
function locationOf({ file, start, end }: Diagnostic): Partial<Location> | null {
  if (!file || !start || !end) return null;
  const lineText = lineOf(file, start.line);
  const bytesBefore = (column: number): number => Buffer.byteLength([...lineText].slice(0, column - 1).join(""));
  const column = bytesBefore(start.column);
  const length = bytesBefore(end.line === start.line ? end.column : Infinity) - column;
  return { file: resolve(file), line: start.line, column, length, lineText };
}

function messagesOf({ message, diagnostics }: CompileError): PartialMessage[] {
  if (diagnostics.length === 0) return [{ text: message }];
  return diagnostics.map((each) => ({
    text: each.code ? `${each.code}: ${each.message}` : each.message,
    location: locationOf(each),
    notes: [each.label, ...each.notes, each.hint].flatMap((text) => (text ? { text } : [])),
  }));
}

export const pathSpecifier = /^[./]|^\w:/;

/** For the esbuild with which Vite bundles dependencies ahead. The project's own sources are left to Vite. */
export function dependencyPlugin(compiler: PackageCompiler): Plugin {
  return {
    name: "stormc",
    setup(build) {
      build.onResolve({ filter: pathSpecifier }, ({ path, importer }) => {
        const id = isInDependency(importer) ? resolveFolder(path, importer) : undefined;
        return id === undefined ? undefined : { path: id };
      });
      loadForEsbuild(build, compiler);
    },
  };
}

export function loadForEsbuild(build: PluginBuild, compiler: PackageCompiler): void {
  build.onLoad({ filter: stormId }, ({ path }) => {
    const { result, inputs } = compiler.compile(path, false);
    const read = (kind: string): string[] => inputs.filter((each) => each.kind === kind).map((each) => each.path);
    const watched = { watchFiles: read("file"), watchDirs: read("folder") };
    if (result instanceof CompileError) return { ...watched, errors: messagesOf(result) };
    return { ...watched, contents: withInlineMap(result), loader: "js", resolveDir: dirname(path) };
  });
}
