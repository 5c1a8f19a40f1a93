// The names of what the compiler, its extensions and the library write for themselves. Only the library dialect's lexer
// takes `@` as the start of a word, so a program can neither spell such a name, nor hide, override or be hidden by one.

export const INTERNAL_MARK = "@";

export function internalName(word: string): string {
  return INTERNAL_MARK + word;
}

export function isInternalName(name: string): boolean {
  return name.startsWith(INTERNAL_MARK);
}

/** For JavaScript, which does not allow the mark. `name` may have been put together from several. */
export function bareName(name: string): string {
  return name.replaceAll(INTERNAL_MARK, "");
}
