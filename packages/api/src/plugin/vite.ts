import { dirname, join, resolve } from "node:path";
import { type Input, isUnchanged } from "@stormc/compiler";
import type { Plugin, ViteDevServer } from "vite";
import { CompileError } from "../compile-error.ts";
import { type PackageCompiler, resolveFolder, stormId } from "./packages.ts";

/** With a `loc` and a `frame`, Vite shows the place in the terminal and in the page. */
function located({ message, diagnostics: [first] }: CompileError) {
  if (!first?.file || !first.start) return { message };
  const [heading, ...frame] = message.split("\n");
  const loc = { file: resolve(first.file), line: first.start.line, column: first.start.column };
  return { message: heading, id: loc.file, loc, frame: frame.join("\n") };
}

export function viteHooks(compiler: PackageCompiler): Partial<Plugin> {
  let server: ViteDevServer | undefined;
  const inputsById = new Map<string, readonly Input[]>();

  let unshown: ReturnType<typeof located> | undefined;

  /** The modules whose last load failed, and whether each has been edited since. */
  const failed = new Map<string, boolean>();

  // An edit reloads the page, and Vite may report its error, or the next edit, before the new page is listening.
  function showAgain(): void {
    const mended = [...failed].filter(([, edited]) => edited);
    for (const [id] of mended) failed.delete(id);
    if (mended.length > 0) server?.ws.send({ type: "full-reload" });
    if (unshown) server?.ws.send({ type: "error", err: { ...unshown, stack: "", plugin: "stormc" } });
    unshown = undefined;
  }

  // The server's own watching knows nothing of folders, nor of a module that failed to load.
  function passOn(_event: string, path: string): void {
    for (const [id, inputs] of inputsById) {
      const touched = inputs.filter((input) => input.path === path || input.path === dirname(path));
      if (touched.every(isUnchanged)) continue;
      unshown = undefined;
      if (failed.has(id)) failed.set(id, true);
      if (resolve(id) !== path) server?.watcher.emit("change", id);
    }
  }

  return {
    configureServer(started) {
      server = started;
      server.watcher.on("all", passOn);
      server.ws.on("connection", showAgain);
    },

    resolveId(specifier, importer) {
      // A browser asks for a module by its path from the root.
      const fromRoot =
        server && specifier.startsWith("/") && resolveFolder(join(server.config.root, specifier), importer);
      return fromRoot || resolveFolder(specifier, importer);
    },

    load(id, options) {
      if (!stormId.test(id) || id.startsWith("\0")) return undefined;
      const onNode = options?.ssr === true || server?.config.plugins.some(({ name }) => name === "vitest") === true;
      const { result, inputs } = compiler.compile(id, server !== undefined && onNode);
      const paths = inputs.map(({ path }) => path);
      inputsById.set(id, inputs);
      if (server) server.watcher.add(paths);
      else for (const path of paths) this.addWatchFile(path);
      failed.delete(id);
      if (!(result instanceof CompileError)) return { code: result.code, map: result.map || null };
      failed.set(id, false);
      if (!onNode) unshown = located(result);
      return this.error(located(result));
    },
  };
}
