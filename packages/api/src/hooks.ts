// Node's module hooks for `stormc/register`. They are synchronous, so that they serve both ways of registering.
import { realpathSync } from "node:fs";
import { dirname, resolve as resolvePath, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { attemptModule, forwardingModule, moduleOf, withInlineMap } from "./modules.ts";
import { packageFolder } from "./packages.ts";
import { requestOf } from "./request.ts";

interface Context {
  readonly parentURL?: string;
  readonly format?: string | null;
}

type Next = (address: string, context: Context) => unknown;

const folderFormat = "storm-folder";

/** The address of the folder that a relative or absolute import means, if it is a package. */
function folderAt(specifier: string, parent: string | undefined): string | undefined {
  if (!/^(\.{1,2}(\/|$)|\/|file:)/.test(specifier) || !URL.canParse(specifier, parent)) return undefined;
  const url = new URL(specifier, parent);
  // This runs for every import of the program, so the usual ones are ruled out without a look at the disk.
  if (url.protocol !== "file:" || url.host !== "" || /\.([cm]?[jt]s|json|node)$|%2f/i.test(url.pathname))
    return undefined;
  const folder = packageFolder(fileURLToPath(url));
  return folder && pathToFileURL(realpathSync(folder) + sep).href + url.search + url.hash;
}

export function resolve(specifier: string, context: Context, next: Next): unknown {
  const url = folderAt(specifier, context.parentURL);
  return url ? { url, format: folderFormat, shortCircuit: true } : next(specifier, context);
}

export function load(url: string, context: Context, next: Next): unknown {
  const isFolder = context.format === folderFormat;
  if (!isFolder && !/^file:[^?#]*\.bs([?#]|$)/.test(url)) return next(url, context);
  const path = resolvePath(fileURLToPath(url));
  const program = requestOf(path);
  const module = moduleOf(attemptModule(program, isFolder ? path : dirname(path)));
  const source = module.threaded ? forwardingModule(program) : withInlineMap(module);
  return { format: "module", source, shortCircuit: true };
}
