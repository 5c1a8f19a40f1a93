import { createEsbuildPlugin, createVitePlugin, type UnpluginFactory } from "unplugin";
import type { PluginOptions } from "../../../../entries/index.cjs";
import { loadForEsbuild, pathSpecifier } from "./esbuild.ts";
import { PackageCompiler, resolveFolder } from "./packages.ts";
import { viteHooks } from "./vite.ts";

const factory: UnpluginFactory<PluginOptions | undefined, false> = (options) => {
  const compiler = new PackageCompiler(options);
  return {
    name: "stormc",
    resolveId: resolveFolder,
    vite: viteHooks(compiler),
    esbuild: { onResolveFilter: pathSpecifier, setup: (build) => loadForEsbuild(build, compiler) },
  };
};

export const vite = createVitePlugin(factory);
export const esbuild = createEsbuildPlugin(factory);
