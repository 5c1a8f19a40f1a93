// A program is a tree of fragments: strings, arrays of fragments, and slots. A slot is a part that the shrinker may
// replace with its `simplest` text, or with a slot of the same `kind` from inside it.

/** A template tag that keeps the fragments in it apart. */
export function code(strings, ...fragments) {
  return strings.flatMap((text, index) => (index < fragments.length ? [text, fragments[index]] : [text]));
}

export function commas(fragments) {
  return fragments.map((fragment, index) => (index === 0 ? fragment : [", ", fragment]));
}

export function expressionSlot(type, content) {
  return { kind: type.name, simplest: type.simplest, content };
}

/** A statement or a declaration. */
export function lineSlot(content) {
  return { kind: "line", simplest: "", content: [content, "\n"] };
}

export function slotsIn(fragment) {
  if (Array.isArray(fragment)) return fragment.flatMap(slotsIn);
  return typeof fragment === "object" ? [fragment] : [];
}

function flatten(fragment) {
  if (Array.isArray(fragment)) return fragment.map(flatten).join("");
  return typeof fragment === "object" ? flatten(fragment.content) : String(fragment);
}

export function render(fragment) {
  let depth = 0;
  const indent = (line) => {
    const level = line.startsWith("}") ? depth - 1 : depth;
    depth += line.split("{").length - line.split("}").length;
    return `${"    ".repeat(level)}${line}\n`;
  };
  return flatten(fragment).split("\n").filter(Boolean).map(indent).join("");
}
