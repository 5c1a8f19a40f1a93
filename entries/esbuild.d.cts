import type { Plugin } from "esbuild";
import type { PluginOptions } from "./index.cjs";

/** Lets esbuild bundle `.bs` files and package folders. */
declare function stormc(options?: PluginOptions): Plugin;

export = stormc;
