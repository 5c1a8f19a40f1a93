// A project's npm dependencies that bring Storm sources along. Node cannot load those, so Vite has to.
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { findInstalled } from "@stormc/compiler";

/** How many folders down a dependency is searched. */
const searchDepth = 3;

function hasSources(folder: string, depth: number): boolean {
  const entries = readdirSync(folder, { withFileTypes: true });
  if (entries.some((entry) => entry.name.endsWith(".bs"))) return true;
  const below = entries.filter((entry) => entry.isDirectory() && entry.name !== "node_modules");
  return depth > 0 && below.some(({ name }) => hasSources(join(folder, name), depth - 1));
}

function dependencyNames(folder: string, fields: readonly string[]): string[] {
  const manifest = join(folder, "package.json");
  const content = existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")) : {};
  return fields.flatMap((field) => Object.keys(content[field] ?? {}));
}

/** The project's own dependencies that have sources, and theirs in turn. */
export function dependenciesWithSources(root: string): string[] {
  const names = new Set<string>();
  const projects = new Set([realpathSync(root)]);
  for (const project of projects) {
    const fields = names.size === 0 ? ["dependencies", "devDependencies"] : ["dependencies"];
    for (const name of dependencyNames(project, fields)) {
      const folder = name === "stormc" ? undefined : findInstalled(name, project);
      if (folder === undefined || !hasSources(folder, searchDepth)) continue;
      names.add(name);
      projects.add(folder);
    }
  }
  return [...names];
}
