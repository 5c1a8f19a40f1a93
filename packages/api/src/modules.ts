// Compiles a package to one module, through the cache.
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { cacheFolder, type Input, ProgramCache, type ProgramRequest, type SingleModule } from "@stormc/compiler";
import { CompileError } from "./compile-error.ts";
import { installation, perform } from "./installation.ts";

export interface Compilation {
  readonly result: SingleModule | CompileError;
  /** With absolute paths. A failure has them too, since mending one of them is what a watcher waits for. */
  readonly inputs: readonly Input[];
}

function openCache(): ProgramCache {
  return new ProgramCache(cacheFolder(), installation.build);
}

/** `folder` is where the module counts as being. Without it, the module can be anywhere on this machine. */
export function attemptModule(program: ProgramRequest, folder?: string): Compilation {
  const absolute = (inputs: readonly Input[]): Input[] => inputs.map((each) => ({ ...each, path: resolve(each.path) }));
  const cache = openCache();
  const place = JSON.stringify([installation.folder, folder]);
  const kept = cache.findModule(program, place);
  if (kept) return { result: kept.module, inputs: absolute(kept.inputs) };
  const outcome = perform({ kind: "module", program, folder });
  const inputs = absolute(outcome.inputs ?? []);
  if (outcome.kind === "failed") return { result: new CompileError(outcome.report, outcome.problems ?? []), inputs };
  if (outcome.kind !== "module") throw new Error(`the compiler answered '${outcome.kind}' for a module`);
  cache.storeModule(program, place, outcome);
  return { result: outcome.module, inputs };
}

export function moduleOf({ result }: Compilation): SingleModule {
  if (result instanceof CompileError) throw result;
  return result;
}

export function withInlineMap({ code, map }: SingleModule): string {
  return `${code}//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}\n`;
}

let spareFolder: string | undefined;

function writeSpare(name: string, text: string): string {
  if (spareFolder === undefined) {
    const folder = mkdtempSync(join(tmpdir(), "stormc-"));
    process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
    spareFolder = folder;
  }
  writeFileSync(join(spareFolder, name), text);
  return join(spareFolder, name);
}

/**
 * The address of a file that holds the module, named by its content. Each OS thread loads the module again when it
 * starts, and must get the same code whatever has been edited since.
 */
export function moduleFile(program: ProgramRequest): string {
  const text = withInlineMap(moduleOf(attemptModule(program)));
  const name = `${createHash("sha256").update(text).digest("hex").slice(0, 32)}.mjs`;
  return pathToFileURL(openCache().keepFile(name, text) ?? writeSpare(name, text)).href;
}

/** A module that stands for the one in `moduleFile`. */
export function forwardingModule(program: ProgramRequest): string {
  return `export * from ${JSON.stringify(moduleFile(program))};\n`;
}
