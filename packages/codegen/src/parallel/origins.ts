// Where an object may come from, as seen inside one function. One that the function has made itself has no origin.
//
// "2" is the third argument, "2.14.9" what is reached from it through the locations with those numbers, and "2*" it or
// anything that it leads to. "g*" is whatever else existed before the call.

export type Origins = ReadonlySet<string>;

export const FRESH: Origins = new Set();
export const OUTSIDE = "g*";

/** An exception that has been caught. It is fresh, since throwing one changes it, but what it holds may be anything. */
export const CAUGHT = "caught";

/** Beyond these, paths are given up for their roots, which keeps the analysis finite and small. */
const LONGEST_PATH = 5;
const MOST_PATHS = 24;

export function anyFrom(path: string): string {
  return path === CAUGHT ? OUTSIDE : `${/^\w+/.exec(path)?.[0]}*`;
}

export function extended(path: string, location: number): string {
  return path.endsWith("*") || path === CAUGHT || path.split(".").length > LONGEST_PATH
    ? anyFrom(path)
    : `${path}.${location}`;
}

/** Tells whether anything was new. */
export function include(into: Set<string>, paths: Iterable<string>): boolean {
  const before = into.size;
  for (const path of paths) {
    if (!into.has(path) && !into.has(anyFrom(path))) into.add(into.size < MOST_PATHS ? path : anyFrom(path));
  }
  return into.size > before;
}

/**
 * What has been stored in the objects that a function works on. All objects are taken together, location by location.
 */
export class Heap {
  readonly stored = new Map<number, Set<string>>();

  store(location: number, origins: Origins): boolean {
    if (origins.size === 0) return false;
    const known = this.stored.get(location) ?? new Set();
    this.stored.set(location, known);
    return include(known, origins);
  }

  load(from: Origins, location: number): Origins {
    return new Set([...[...from].map((path) => extended(path, location)), ...(this.stored.get(location) ?? [])]);
  }

  /** The objects themselves, and all that they may lead to. */
  reachable(from: Origins): Origins {
    return new Set([from, ...this.stored.values()].flatMap((paths) => [...paths].map(anyFrom)));
  }

  /** What a path of a callee's is here, given the arguments. */
  resolve(path: string, args: readonly Origins[]): Origins {
    if (path === OUTSIDE || path === CAUGHT) return new Set([path]);
    const [root, ...locations] = path.replace("*", "").split(".").map(Number);
    return path.endsWith("*")
      ? this.reachable(args[root])
      : locations.reduce((from, location) => this.load(from, location), args[root]);
  }
}
