// Most objects in a document repeat the keys of an earlier one. A tree of the sequences seen so far lets the parser
// guess each key, so that it makes no string, looks nothing up and need not check for repeats.

export interface Layout {
  /** Distinct, and shared by all objects that have just these. */
  readonly keys: readonly string[];
  /** The last of `keys`. */
  readonly key: string;
  /** What came next last time. */
  guess: Layout | undefined;
  /** The first key of the last object inside this key's value. */
  innerGuess: Layout | undefined;
  extensions: Map<string, Layout> | undefined;
}

// These bound the memory that the tree holds on to.
const MOST_KEYS = 128;
const LONGEST_KEY = 128;
const MOST_LAYOUTS = 8192;

/** A guess is compared with the text as it stands, so its key must need no escapes. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that JSON forbids in a string
export const NEEDS_ESCAPE: RegExp = /["\\\x00-\x1f]/;

let emptyLayout: Layout | undefined;
let layoutCount = 0;

function layoutOf(keys: readonly string[], key: string): Layout {
  return { keys, key, guess: undefined, innerGuess: undefined, extensions: undefined };
}

/** The layout without keys. The tree is kept from one document to the next. */
export function rootLayout(): Layout {
  emptyLayout ??= layoutOf([], "");
  return emptyLayout;
}

function forgetLayouts(): void {
  const root = rootLayout();
  root.extensions = undefined;
  root.innerGuess = undefined;
  layoutCount = 0;
}

/** V8's one copy of a property name. It compares by address, and does not keep the document alive as a slice would. */
function interned(key: string): string {
  const holder: Record<string, boolean> = Object.create(null);
  holder[key] = true;
  return Object.keys(holder)[0];
}

/** Adds the layout with one more key. Undefined if the key is a repeat, or is not worth remembering. */
export function extendedLayout(layout: Layout, key: string): Layout | undefined {
  if (layout.keys.length >= MOST_KEYS || key.length > LONGEST_KEY) return undefined;
  if (NEEDS_ESCAPE.test(key) || layout.keys.includes(key)) return undefined;
  if (++layoutCount > MOST_LAYOUTS) forgetLayouts();
  const name = interned(key);
  const extended = layoutOf([...layout.keys, name], name);
  layout.extensions ??= new Map();
  layout.extensions.set(name, extended);
  return extended;
}
