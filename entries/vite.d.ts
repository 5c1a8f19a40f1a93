import type { Plugin } from "vite";
import type { PluginOptions } from "./index.cjs";

/** Lets Vite and Vitest import `.bs` files and package folders. */
export default function stormc(options?: PluginOptions): Plugin;
