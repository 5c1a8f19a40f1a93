import { realpathSync } from "node:fs";
import { basename, dirname, join, posix, resolve, sep } from "node:path";
import { type Input, isUnchanged } from "@stormc/compiler";
import type { Plugin, UserConfig, ViteDevServer } from "vite";
import { CompileError } from "../compile-error.ts";
import { dependenciesWithSources } from "./dependencies.ts";
import { dependencyPlugin } from "./esbuild.ts";
import { type PackageCompiler, resolveFolder, stormId } from "./packages.ts";

/** With a `loc` and a `frame`, Vite shows the place in the terminal and in the page. */
function located({ message, diagnostics: [first] }: CompileError) {
  if (!first?.file || !first.start) return { message };
  const [heading, ...frame] = message.split("\n");
  const loc = { file: resolve(first.file), line: first.start.line, column: first.start.column };
  return { message: heading, id: loc.file, loc, frame: frame.join("\n") };
}

/** Without the query that Vite adds for a dependency or a worker. Nothing if the query asks for the text, or the like. */
function pathIn(id: string): string | undefined {
  const [path, query = ""] = id.split("?");
  return id.startsWith("\0") || /(^|&)(raw|url|worker|sharedworker|inline)(&|$)/.test(query) ? undefined : path;
}

/** Vite bundles workers and dependencies with plugins of their own, and leaves dependencies to Node when it runs there. */
function configuration(compiler: PackageCompiler, { root = ".", ssr }: UserConfig, hasRolldown: boolean): UserConfig {
  const plugins = (): Plugin[] => [{ name: "stormc", ...viteHooks(compiler), config: undefined }];
  const bundling = hasRolldown
    ? { rolldownOptions: { plugins: plugins() } }
    : { esbuildOptions: { plugins: [dependencyPlugin(compiler)] } };
  return {
    worker: { plugins },
    optimizeDeps: bundling as UserConfig["optimizeDeps"],
    ssr: ssr?.noExternal === true ? {} : { noExternal: dependenciesWithSources(root) },
  };
}

function isSource(path: string): boolean {
  return stormId.test(path) || basename(path) === "export";
}

/** Vitest finds the tests that an edit bears on by their imports, so a package has imports that are never run. */
function importsOf(paths: readonly string[]): string {
  return `void (() => [${paths.map((path) => `import(${JSON.stringify(posix.join("/@fs", path))})`).join(", ")}]);\n`;
}

export function viteHooks(compiler: PackageCompiler): Partial<Plugin> {
  let server: ViteDevServer | undefined;
  const inputsById = new Map<string, readonly Input[]>();

  /** For Vitest: the ids of folders, and the files that are imported only to be seen. */
  const folders = new Set<string>();
  const parts = new Set<string>();

  function isVitest(): boolean {
    return server?.config.plugins.some(({ name }) => name === "vitest") === true;
  }

  function partImports(id: string, inputs: readonly Input[]): string {
    const files = inputs.filter(({ kind, seen }) => kind === "file" && seen !== null);
    const sources = files
      .map(({ path }) => realpathSync(path).split(sep).join("/"))
      .filter((path) => path !== id && isSource(path));
    for (const path of sources) parts.add(path);
    return importsOf(sources);
  }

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
    config(given) {
      const { meta } = (this ?? {}) as { meta?: { rolldownVersion?: string } };
      return configuration(compiler, given, meta?.rolldownVersion !== undefined);
    },

    configureServer(started) {
      server = started;
      server.watcher.on("all", passOn);
      server.ws.on("connection", showAgain);
    },

    resolveId(specifier, importer) {
      // A browser asks for a module by its path from the root.
      const fromRoot =
        server && specifier.startsWith("/") && resolveFolder(join(server.config.root, specifier), importer);
      const id = fromRoot || resolveFolder(specifier, importer);
      if (!id || !isVitest()) return id;
      // Vitest follows an import only to something that exists.
      folders.add(dirname(id));
      return dirname(id);
    },

    load(request, options) {
      const id = pathIn(request);
      if (id === undefined) return undefined;
      if (!stormId.test(id) && !folders.has(id)) return parts.has(id) ? "" : undefined;
      const onNode = options?.ssr === true || isVitest();
      const { result, inputs } = compiler.compile(id, server !== undefined && onNode, parts.has(id));
      const paths = inputs.map(({ path }) => path);
      inputsById.set(id, inputs);
      if (server) server.watcher.add(paths);
      else for (const path of paths) this.addWatchFile(path);
      failed.delete(id);
      if (!(result instanceof CompileError)) return { code: result.code, map: result.map || null };
      // A part need not compile by itself, which matters only if a test does import it.
      if (parts.has(id)) return `throw new Error(${JSON.stringify(result.message)});\n`;
      failed.set(id, false);
      if (!onNode) unshown = located(result);
      return this.error(located(result));
    },

    // It comes after Vite's own, which would add a query to each address.
    transform: {
      order: "post",
      handler(code, id) {
        const inputs = isVitest() ? inputsById.get(id) : undefined;
        return inputs && { code: `${code}\n${partImports(id, inputs)}`, map: null };
      },
    },
  };
}
