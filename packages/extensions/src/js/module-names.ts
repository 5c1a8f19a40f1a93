// In generated code, a module is a free name that says which one it is. So code that is kept after an edit needs no
// record of its imports.

export interface ModuleName {
  readonly specifier: string;
  /** The `fileTag` of the source that names it, unless it is the same module from everywhere. */
  readonly tag: string | undefined;
}

const PREFIX = "js$";

export function fileTag(path: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const unit of path) hash = BigInt.asUintN(64, (hash ^ BigInt(unit.codePointAt(0) ?? 0)) * 0x100000001b3n);
  return hash.toString(36);
}

export function moduleName(specifier: string, path: string): string {
  const escaped = specifier.replace(/[^A-Za-z0-9]/g, (unit) => `_${unit.charCodeAt(0).toString(16)}_`);
  return PREFIX + escaped + (specifier.startsWith("node:") ? "" : `$${fileTag(path)}`);
}

export function parseModuleName(name: string): ModuleName | undefined {
  if (!name.startsWith(PREFIX)) return undefined;
  const [escaped, tag] = name.slice(PREFIX.length).split("$");
  return {
    specifier: escaped.replace(/_([0-9a-f]+)_/g, (_, unit) => String.fromCharCode(Number.parseInt(unit, 16))),
    tag,
  };
}
