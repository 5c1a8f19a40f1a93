import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { checkedContent, checksum, withChecksum } from "./checksum.ts";
import type { SingleModule } from "./exports/single-module.ts";
import { type Input, isUnchanged } from "./inputs.ts";
import type { Executable } from "./load.ts";
import type { ProgramRequest } from "./request.ts";
import { restoredProgram, storedProgram } from "./stored-program.ts";

interface ModuleEntry {
  readonly inputs: Input[];
  readonly module: SingleModule;
}

type Kind = "program" | "memory" | "module";

export interface CacheSize {
  readonly entries: number;
  readonly bytes: number;
}

export const cacheLimit: CacheSize = { entries: 512, bytes: 256 * 2 ** 20 };

const entryName = /^([0-9a-f]{8}\.(program|memory|module)|[0-9a-f]{32}\.mjs)(\.\w+)?$/;

/** A container may run as a user who has neither HOME nor an account. */
function homeFolder(): string | undefined {
  try {
    return process.env.HOME || process.getBuiltinModule("node:os").homedir() || undefined;
  } catch {
    return undefined;
  }
}

/** Nothing, for a user who has no home and names no other place. */
export function cacheFolder(): string | undefined {
  const { STORMC_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (STORMC_CACHE) return resolve(STORMC_CACHE);
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "stormc", "cache");
  if (XDG_CACHE_HOME) return join(XDG_CACHE_HOME, "stormc");
  const home = homeFolder();
  return home && join(home, process.platform === "darwin" ? "Library/Caches" : ".cache", "stormc");
}

/**
 * Compiled programs on disk. An entry holds the compiler's build, the request and the very bytes that were compiled,
 * and is used only if all of them are the same now. Whatever goes wrong in here costs only time.
 */
export class ProgramCache {
  /** A folder of our own, since the one that the user names may hold other things or be open to others. */
  private readonly folder: string | undefined;

  constructor(
    root: string | undefined,
    private readonly build: string,
    private readonly limit: CacheSize = cacheLimit,
  ) {
    this.folder = root && join(root, "programs");
  }

  find(request: ProgramRequest): Executable | undefined {
    return this.read(keyOf(request), "program", restoredProgram);
  }

  /** What the last compilation of this program left for the next, whatever has been edited since. A build has its `folder`. */
  findMemory(request: ProgramRequest, folder = ""): string | undefined {
    return this.read(keyOf(request) + folder, "memory", readChecked);
  }

  storeMemory(request: ProgramRequest, folder: string, memory: string): void {
    this.update((own) => this.writeChecked(own, keyOf(request) + folder, "memory", memory));
  }

  store(request: ProgramRequest, inputs: Input[], executable: Executable<string>, memory?: string): void {
    this.update((folder) => {
      const [key, now] = [keyOf(request), Date.now()];
      this.write(entryPath(folder, key, "program"), storedProgram(this.headingOf(key), inputs, executable, now), now);
      if (memory !== undefined) this.writeChecked(folder, key, "memory", memory);
    });
  }

  /** `place` stands for whatever else the module's text depends on. */
  findModule(request: ProgramRequest, place: string): ModuleEntry | undefined {
    const text = this.read(keyOf(request) + place, "module", readChecked);
    const entry = text === undefined ? undefined : (JSON.parse(text) as ModuleEntry);
    return entry?.inputs.every(isUnchanged) ? entry : undefined;
  }

  storeModule(request: ProgramRequest, place: string, { inputs, module }: ModuleEntry): void {
    const text = JSON.stringify({ inputs, module });
    this.update((folder) => this.writeChecked(folder, keyOf(request) + place, "module", text));
  }

  /** Keeps a module for Node to load, under a name of 32 hexadecimal digits and ".mjs". Gives its path, if it can. */
  keepFile(name: string, text: string): string | undefined {
    if (this.folder === undefined) return undefined;
    const path = join(this.folder, name);
    // Written anew each time, which mends any damage and makes it the last to be dropped.
    return this.update(() => writeAtomically(path, Buffer.from(text))) && existsSync(path) ? path : undefined;
  }

  size(): CacheSize {
    const files = this.files();
    return { entries: files.filter(isProgram).length, bytes: files.reduce((sum, file) => sum + file.bytes, 0) };
  }

  clear(): void {
    for (const { path } of this.files()) rmSync(path, { force: true });
  }

  /** Tells whether it could. If not, the program is compiled again next time. */
  private update(change: (folder: string) => void): boolean {
    if (this.folder === undefined) return false;
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      if (!isPrivate(this.folder)) return false;
      change(this.folder);
      this.evict();
      return true;
    } catch {
      return false;
    }
  }

  private read<Entry>(key: string, kind: Kind, reader: (path: string, heading: string) => Entry): Entry | undefined {
    try {
      if (this.folder === undefined || !isPrivate(this.folder)) return undefined;
      return reader(entryPath(this.folder, key, kind), this.headingOf(key));
    } catch {
      return undefined;
    }
  }

  private writeChecked(folder: string, key: string, kind: Kind, text: string): void {
    this.write(entryPath(folder, key, kind), withChecksum(this.headingOf(key), Buffer.from(text)));
  }

  private write(path: string, bytes: Buffer, time?: number): void {
    if (bytes.length <= this.limit.bytes) writeAtomically(path, bytes, time);
  }

  private headingOf(key: string): string {
    return `${this.build} ${key}\n`;
  }

  /** Newest first, with the temporary files of runs that were killed. */
  private files(): { path: string; bytes: number; written: number }[] {
    const { folder } = this;
    if (folder === undefined) return [];
    let names: string[];
    try {
      names = readdirSync(folder).filter((name) => entryName.test(name));
    } catch {
      return [];
    }
    const files = names.flatMap((name) => {
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats ? [{ path, bytes: stats.size, written: stats.mtimeMs }] : [];
    });
    return files.sort((a, b) => b.written - a.written);
  }

  private evict(): void {
    let bytes = 0;
    let entries = 0;
    for (const file of this.files()) {
      bytes += file.bytes;
      if (isProgram(file)) entries++;
      if (entries > this.limit.entries || bytes > this.limit.bytes) rmSync(file.path, { force: true });
    }
  }
}

/** Entries are executed, so a folder that somebody else can write to is not used. */
function isPrivate(folder: string): boolean {
  const { uid, mode } = statSync(folder);
  return process.geteuid === undefined || (uid === process.geteuid() && (mode & 0o022) === 0);
}

function entryPath(folder: string, key: string, kind: Kind): string {
  return join(folder, `${checksum(Buffer.from(key))}.${kind}`);
}

function isProgram({ path }: { path: string }): boolean {
  return !/\.(memory|mjs)$/.test(path);
}

/** Paths stay as they were typed, because traces show them that way. */
function keyOf({ imports, entry, tests, expression, optimize, parallel, threads }: ProgramRequest): string {
  const packages = imports.map(({ path, name, searchMain }) => [path, resolve(path), name, searchMain]);
  return JSON.stringify([packages, entry, tests, expression, optimize, parallel, threads]);
}

function readChecked(path: string, heading: string): string | undefined {
  return checkedContent(heading, readFileSync(path))?.toString();
}

function writeAtomically(path: string, bytes: Buffer, time?: number): void {
  const temporary = `${path}.${process.pid}_${Math.random().toString(36).slice(2)}`;
  try {
    writeFileSync(temporary, bytes, { flag: "wx", mode: 0o600 });
    if (time !== undefined) utimesSync(temporary, new Date(time), new Date(time));
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
