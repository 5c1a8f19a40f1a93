import { attempt } from "./file-errors.ts";

export function isWindows(): boolean {
  return process.platform === "win32";
}

/** What comes before the first part of an absolute path. On Windows that part is the drive. */
export function pathPrefix(): string {
  return isWindows() ? "" : "/";
}

export function isAbsolutePath(path: string): boolean {
  return /^([\\/]|[A-Za-z]:([\\/]|$))/.test(path);
}

export function splitSystemPath(path: string): string[] {
  return path.match(isWindows() ? /[^\\/]+/g : /[^/]+/g) ?? [];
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
