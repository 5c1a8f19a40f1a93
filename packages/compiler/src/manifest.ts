// The package.json of a build, which is partly the build's and partly its user's.
import { isDeepStrictEqual } from "node:util";

type Table = Record<string, unknown>;

/** Under the key `stormc`. */
interface BuildRecord {
  readonly files: string[];
  /** The fields as the build gave them, by which the next one tells what has been edited. */
  readonly fields?: Table;
}

export type Manifest = Table & { readonly stormc: BuildRecord };

function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** What the build now gives, with the edits that lead from what it `gave` to what is `found`. Edits win. */
function merge(gave: unknown, found: unknown, gives: unknown): unknown {
  if (isDeepStrictEqual(gave, found)) return gives;
  if (!isTable(found) || !(isTable(gives) || isTable(gave))) return found;
  const [before, now] = [gave, gives].map((table) => new Map(Object.entries(isTable(table) ? table : {})));
  const edited = new Map(Object.entries(found));
  const keys = [...new Set([...edited.keys(), ...now.keys()])];
  const entries = keys.map((key) => [key, merge(before.get(key), edited.get(key), now.get(key))] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** For a build that recorded only its files: the fields that name those are its own, and the rest may be anybody's. */
function fieldsNamingFiles({ type, main, types, exports, stormc }: Manifest): Table {
  const isOwn = (target: unknown): boolean =>
    typeof target === "string"
      ? stormc.files.includes(target.slice(2))
      : isTable(target) && Object.values(target).every(isOwn);
  const own = (table: unknown): Table =>
    Object.fromEntries(Object.entries(isTable(table) ? table : {}).filter(([, target]) => isOwn(target)));
  return { type, ...own({ main, types }), exports: own(exports) };
}

/** `defaults` are for a first build only. `fields` follow from each build. */
export function manifestFor(earlier: Manifest | undefined, defaults: Table, fields: Table, files: string[]): Manifest {
  const stormc = { files, fields };
  if (!earlier) return { ...defaults, ...fields, stormc };
  return { ...(merge(earlier.stormc.fields ?? fieldsNamingFiles(earlier), earlier, fields) as Table), stormc };
}
