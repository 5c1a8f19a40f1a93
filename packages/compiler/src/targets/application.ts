// An application is a package with named servers, in itself or in its sub-packages. Some of those may be pages.
import { join } from "node:path";
import type { Package } from "@stormc/checker";
import { type NamedServer, serversIn } from "@stormc/extensions";
import type { Diagnostic } from "@stormc/parser";
import { repeatedServer } from "./errors.ts";
import { hasPublicPage } from "./public-files.ts";

export interface Page {
  /** Its folder in the build. */
  readonly name: string;
  readonly package: readonly string[];
  readonly path: string;
}

export interface Application {
  /** In the order of their ports. */
  readonly servers: readonly NamedServer[];
  readonly pages: readonly Page[];
  readonly errors: readonly Diagnostic[];
}

function withSubPackages(pkg: Package): Package[] {
  const children = pkg.childNames().flatMap((name) => pkg.child(name) ?? []);
  return [pkg, ...children.flatMap(withSubPackages)];
}

function clashes(servers: readonly NamedServer[], pages: readonly Page[]): Diagnostic[] {
  const taken = new Map(pages.map(({ name }) => [name.toUpperCase(), `a page named '${name}'`]));
  return servers.flatMap(({ name, span }) => {
    const other = taken.get(name.toUpperCase());
    taken.set(name.toUpperCase(), other ?? `a server named '${name}'`);
    return other ? [repeatedServer(span, { name, other })] : [];
  });
}

/** `path` is where the package is on disk. */
export function findApplication(root: Package, path: string): Application | undefined {
  const [, ...inner] = withSubPackages(root);
  const servers = [root, ...inner].flatMap(serversIn);
  if (servers.length === 0) return undefined;
  const pages = inner.flatMap((pkg): Page[] => {
    const parts = pkg.path.slice(root.path.length);
    const page = { name: parts.join("/"), package: pkg.path, path: join(path, ...parts) };
    return root.program.findEntry(pkg.path, "main") && hasPublicPage(page.path) ? [page] : [];
  });
  return { servers, pages, errors: clashes(servers, pages) };
}
