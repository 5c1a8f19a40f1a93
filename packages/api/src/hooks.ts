// Node's module hooks for `stormc/register`. They are synchronous, so that they serve both ways of registering.
import { realpathSync } from "node:fs";
import { dirname, isAbsolute, resolve as resolvePath, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Input } from "@stormc/compiler";
import { CompileError } from "./compile-error.ts";
import { attemptModule, forwardingModule, withInlineMap } from "./modules.ts";
import { packageFolder } from "./packages.ts";
import { requestOf } from "./request.ts";

interface Context {
  readonly parentURL?: string;
  readonly conditions?: Iterable<string>;
  readonly format?: string | null;
}

type Next = (address: string, context: Context) => unknown;

const folderFormat = "storm-folder";

/** Under `node --watch`, a package imports each of its inputs with this query, since Node watches only what is imported. */
const watchQuery = "?stormc-watch";
/** One that has errors imports itself with this, after those. */
const failureQuery = "?stormc-failure";

/** `require` takes a path, in which `%`, `?` and `#` mean nothing, and `import` takes a URL. */
function addressOf(specifier: string, { parentURL, conditions = [] }: Context): URL | undefined {
  const isRelative = /^\.{1,2}([\\/]|$)/.test(specifier);
  if (![...conditions].includes("require")) {
    return (isRelative || /^(\/|file:)/.test(specifier)) && URL.canParse(specifier, parentURL)
      ? new URL(specifier, parentURL)
      : undefined;
  }
  if (isAbsolute(specifier)) return pathToFileURL(specifier);
  if (!isRelative || !parentURL?.startsWith("file:")) return undefined;
  return pathToFileURL(resolvePath(dirname(fileURLToPath(parentURL)), specifier));
}

/** The address of the folder that a relative or absolute import means, if it is a package. */
function folderAt(specifier: string, context: Context): string | undefined {
  const url = addressOf(specifier, context);
  // This runs for every import of the program, so the usual ones are ruled out without a look at the disk.
  if (url?.protocol !== "file:" || /\.([cm]?[jt]s|json|node)$/i.test(url.pathname)) return undefined;
  try {
    const folder = packageFolder(fileURLToPath(url));
    return folder && pathToFileURL(realpathSync(folder) + sep).href + url.search + url.hash;
  } catch {
    // It names no path, and Node says why.
    return undefined;
  }
}

export function resolve(specifier: string, context: Context, next: Next): unknown {
  if (specifier.endsWith(watchQuery) || specifier.endsWith(failureQuery)) return { url: specifier, shortCircuit: true };
  const url = folderAt(specifier, context);
  return url ? { url, format: folderFormat, shortCircuit: true } : next(specifier, context);
}

/** A folder without sources is left out, since it may be where the program writes. */
function watchImports(inputs: readonly Input[]): string {
  const holdsSources = (folder: string): boolean =>
    inputs.some(({ kind, path }) => kind === "file" && dirname(path) === folder);
  const watched = inputs.filter(({ kind, path, seen }) => seen !== null && (kind === "file" || holdsSources(path)));
  return watched.map(({ path }) => `import ${JSON.stringify(pathToFileURL(path).href + watchQuery)};\n`).join("");
}

const failures = new Map<string, CompileError>();

function sourceOf(path: string, isFolder: boolean): string {
  const program = requestOf(path);
  const { result, inputs } = attemptModule(program, isFolder ? path : dirname(path));
  const watching = process.env.WATCH_REPORT_DEPENDENCIES ? watchImports(inputs) : "";
  if (!(result instanceof CompileError)) {
    return result.threaded
      ? forwardingModule(program) + watching
      : withInlineMap({ ...result, code: result.code + watching });
  }
  if (watching === "") throw result;
  const address = pathToFileURL(path).href + failureQuery;
  failures.set(address, result);
  return `${watching}import ${JSON.stringify(address)};\n`;
}

export function load(url: string, context: Context, next: Next): unknown {
  if (failures.has(url)) throw failures.get(url);
  if (url.endsWith(watchQuery)) return { format: "module", source: "", shortCircuit: true };
  const isFolder = context.format === folderFormat;
  if (!isFolder && !/^file:[^?#]*\.bs([?#]|$)/.test(url)) return next(url, context);
  return { format: "module", source: sourceOf(resolvePath(fileURLToPath(url)), isFolder), shortCircuit: true };
}
