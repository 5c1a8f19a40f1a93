// What the library's files define, read from their syntax alone, so that nothing depends on what a program reaches.
import { extensions } from "@stormc/extensions";
import { parse, positionOf } from "@stormc/parser";

export function placeOf({ file, start }) {
  return `${file.path}:${positionOf(file, start).line}`;
}

export function describe({ span, message }) {
  return `${placeOf(span)}: ${message}`;
}

export function filesIn(folder) {
  return [...folder.files, ...folder.children.flatMap(([, child]) => filesIn(child))];
}

const parsed = new WeakMap();

export function parsedFile(file) {
  if (!parsed.has(file)) parsed.set(file, parse(file, { library: true, syntaxes: extensions.syntaxes }));
  return parsed.get(file);
}

/** Every function, member variable and global of a file, with the type that it is in. */
export function definitionsIn(file) {
  const within = (definitions, owner) =>
    definitions.flatMap((definition) => {
      if (definition.members) return within(definition.members, definition);
      return ["function", "field", "global"].includes(definition.kind) ? [{ definition, owner }] : [];
    });
  return within(parsedFile(file).syntax.definitions, undefined);
}
