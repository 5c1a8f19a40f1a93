import { attempt } from "./file-errors.ts";

export function isWindows(): boolean {
  return process.platform === "win32";
}

/** What comes before the first part of an absolute path. On Windows that part is the root. */
export function pathPrefix(): string {
  return isWindows() ? "" : "/";
}

export function isAbsolutePath(path: string): boolean {
  return /^([\\/]|[A-Za-z]:([\\/]|$))/.test(path);
}

/**
 * The parts of an absolute path on Windows, whose first is its root: `C:`, `//server/share`, or nothing at all for the
 * root of the current drive. Slashes between them give the path back.
 */
function splitWindowsPath(path: string): string[] {
  const names: string[] = path.match(/[^\\/]+/g) ?? [];
  if (/^[\\/]{2}[^\\/]+[\\/]+[^\\/]/.test(path)) return [`//${names[0]}/${names[1]}`, ...names.slice(2)];
  return /^[\\/]/.test(path) ? ["", ...names] : names;
}

export function isWindowsRoot(part: string): boolean {
  return isWindows() && /^([A-Za-z]:|\/\/[^\\/]+\/[^\\/]+|)$/.test(part);
}

/** Slashes and backslashes both separate. */
export function splitPath(path: string): string[] {
  return isWindows() ? splitWindowsPath(path) : (path.match(/[^\\/]+/g) ?? []);
}

export function splitSystemPath(path: string): string[] {
  return isWindows() ? splitWindowsPath(path) : (path.match(/[^/]+/g) ?? []);
}

/** `parts` have slashes between them. A root needs one after it too, since `C:` is the working directory on that drive. */
export function systemPath(parts: string): string {
  return isWindowsRoot(parts) ? `${parts}/` : pathPrefix() + parts;
}

export function comparableName(name: string): string {
  return isWindows() ? name.toLowerCase() : name;
}

export function workingDirectory(): string | null {
  return attempt<string | null>(() => process.cwd(), null);
}

export function executablePath(): string {
  return process.execPath;
}

export function configDirectory(): string {
  const chosen = isWindows() ? process.env.APPDATA : process.env.XDG_CONFIG_HOME;
  if (chosen !== undefined && isAbsolutePath(chosen)) return chosen;
  return `${attempt(() => process.getBuiltinModule("node:os").homedir(), "")}/.config`;
}

/** Only a build links this, as a part of its runtime.js. `route` leads from that file's folder. */
export function besideBuild(route: string): string {
  const folder = process.getBuiltinModule("node:url").fileURLToPath(new URL(".", import.meta.url));
  return process.getBuiltinModule("node:path").resolve(folder, route);
}
