import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Program } from "../src/index.ts";

/** A package from its entries: source text for a file, and another package for a folder. */
function packageOf(entries, library, onRead = () => {}) {
  const names = Object.keys(entries).sort();
  const file = (name) => ({ path: name, text: entries[name] });
  return {
    library,
    contents() {
      onRead();
      const files = names.filter((name) => name.endsWith(".bs")).map(file);
      return { files, exports: "export" in entries ? file("export") : undefined, diagnostics: [] };
    },
    childNames: () => names.filter((name) => typeof entries[name] !== "string"),
    child: (name) => (Object.hasOwn(entries, name) && typeof entries[name] !== "string" ? entries[name] : undefined),
  };
}

function libraryAt(folder) {
  const entries = readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const path = join(folder, entry.name);
    return [entry.name, entry.isDirectory() ? libraryAt(path) : readFileSync(path, "utf8")];
  });
  return packageOf(Object.fromEntries(entries), true);
}

const core = libraryAt(fileURLToPath(new URL("../../stdlib/core", import.meta.url)));

/** A program whose package `app` holds these files and folders. `read` lists the packages that it has opened. */
export function programOf(tree) {
  const read = [];
  const build = (folder, path) => {
    const entries = Object.entries(folder).map(([name, entry]) => [
      name,
      typeof entry === "string" ? entry : build(entry, `${path}:${name}`),
    ]);
    return packageOf(Object.fromEntries(entries), false, () => read.push(path));
  };
  return { program: new Program(packageOf({ core, app: build(tree, "app") }, false)), read };
}

/** A diagnostic, with its place given as its line with the span between « and ». */
export function summary({ code, span: { file, start, end }, message, notes, hint }) {
  const before = file.text.slice(0, start).split("\n").at(-1);
  const after = file.text.slice(end).split("\n")[0];
  const place = `${before}«${file.text.slice(start, end)}»${after}`.trim();
  return { code, place, message, notes: notes?.length ? notes : undefined, hint };
}

/** All the errors in one source file, or in a tree of them. */
export function errorsIn(source) {
  const { program } = programOf(typeof source === "string" ? { "main.bs": source } : source);
  program.checkPackage(["app"]);
  return program.diagnostics().map(summary);
}

export function withoutMarks(place) {
  return place.replace(/[«»]/g, "");
}
