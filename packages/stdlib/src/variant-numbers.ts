// The numbers in a Variant: a Double with a fraction is itself, and a whole number is four times itself plus a tag.

/** The last of `Tag` in variant.bs. */
const doubleTag = 3;

/** Null for -0, and for a whole number that the tag would round. */
export function doubleContent(item: number): number | null {
  if (Math.floor(item) !== item) return item;
  return Math.abs(item) < 2 ** 50 && !Object.is(item, -0) ? item * 4 + doubleTag : null;
}

export function doubleInContent(content: number): number | null {
  return Math.floor(content) === content ? integerInContent(content, doubleTag) : content;
}

export function integerInContent(content: number, tag: number): number | null {
  return (content & 3) === tag && Math.floor(content) === content ? (content - tag) / 4 : null;
}
