// The JavaScript files of a program's own, which are copied into its build with all that they name.
import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Dependency } from "./dependencies.ts";
import { importedDependencies, importStatements, isLocal, type JsImport, localPath, specifierFor } from "./imports.ts";
import type { InputReader } from "./inputs.ts";
import { isInside, realPath } from "./real-path.ts";
import { computesPaths, type Reference, referencesIn } from "./script-references.ts";

/** No package can have this name, so none of the build's own folders has. */
const copiesFolder = "local-js";

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The nearest package.json, which says whether a `.js` file is an ES module and what `#name` means. */
function manifestOver(path: string): string | undefined {
  for (let at = dirname(path); ; at = dirname(at)) {
    if (isFile(join(at, "package.json"))) return join(at, "package.json");
    if (at === dirname(at)) return undefined;
  }
}

/** Only what bears on how its files load. */
function loadingFields(manifest: string | undefined): string {
  try {
    const { type, main, imports } = JSON.parse(readFileSync(manifest ?? "", "utf8"));
    return `${JSON.stringify({ type, main, imports }, null, 2)}\n`;
  } catch {
    return "{}\n";
  }
}

/** The path that a reference spells, with the extension or the index file that `require` adds. */
function targetOf({ specifier, kind }: Reference, file: string): string | undefined {
  try {
    if (specifier.startsWith("#")) return createRequire(file).resolve(specifier);
    if (kind === "require") {
      const spelled = resolve(dirname(file), specifier);
      const found = isLocal(specifier) ? createRequire(file).resolve(specifier) : undefined;
      return found && isFile(spelled) ? spelled : found;
    }
    return kind === "file" || isLocal(specifier) ? fileURLToPath(new URL(specifier, pathToFileURL(file))) : undefined;
  } catch {
    return undefined;
  }
}

export class LocalScripts {
  /** By their names in the folder of the modules that import them. */
  readonly files = new Map<string, string | Uint8Array>();
  readonly dependencies: Dependency[];
  private readonly copies = new Map<string, string>();

  /** `placeOf` says where a file already is in the build, if it needs no copy. */
  constructor(
    imports: readonly JsImport[],
    private readonly folder: string,
    reader: InputReader,
    private readonly placeOf: (path: string) => string | undefined = () => undefined,
  ) {
    const named: Pick<JsImport, "specifier" | "file">[] = [...imports];
    const starts = imports.filter(({ specifier }) => isLocal(specifier)).map((each) => realPath(localPath(each)));
    const home = realPath(folder);
    const paths = new Set(starts.filter((path) => isFile(path) && !isInside(home, path) && !placeOf(path)));
    const contents = new Map<string, string | Uint8Array>();
    const manifests = new Set<string>();
    // A copy would miss what lies beside the original, so then all are imported from where they are.
    let areMovable = true;
    for (const path of paths) {
      const content = reader.file(path);
      const script = /\.[cm]?[jt]s$/.test(path) ? content.toString() : "";
      contents.set(path, content);
      areMovable &&= !computesPaths(script);
      for (const reference of referencesIn(script)) {
        const target = targetOf(reference, path);
        if (target !== undefined && isFile(target)) paths.add(target);
        else if (reference.kind === "file" && target !== undefined) areMovable = false;
        if (reference.kind !== "file") named.push({ specifier: reference.specifier, file: path });
        if (reference.specifier.startsWith("#")) manifests.add(manifestOver(path) ?? path);
      }
    }
    this.dependencies = importedDependencies(named);
    if (paths.size > 0 && areMovable) this.arrange(contents, [...paths, ...manifests]);
  }

  statements(imports: readonly JsImport[]): string {
    return importStatements(imports, (path) => {
      const real = realPath(path);
      const name = this.copies.get(real) ?? this.placeOf(real);
      return name ? `./${name.split("/").map(encodeURIComponent).join("/")}` : specifierFor(this.folder, path);
    });
  }

  /** The copies lie to one another as the files do, in the smallest folder that holds all of `spanned`. */
  private arrange(contents: ReadonlyMap<string, string | Uint8Array>, spanned: readonly string[]): void {
    let top = dirname(spanned[0]);
    while (top !== dirname(top) && !spanned.every((path) => isInside(top, path))) top = dirname(top);
    const nameOf = (path: string): string => [copiesFolder, ...relative(top, path).split(sep)].join("/");
    const topManifest = join(top, "package.json");
    this.files.set(nameOf(topManifest), loadingFields(manifestOver(topManifest)));
    for (const path of contents.keys()) {
      const manifest = manifestOver(path);
      if (manifest && isInside(top, manifest)) this.files.set(nameOf(manifest), loadingFields(manifest));
    }
    for (const [path, content] of contents) {
      this.copies.set(path, nameOf(path));
      this.files.set(nameOf(path), content);
    }
  }
}
