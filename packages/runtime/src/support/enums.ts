export function elementText(names: readonly string[], values: readonly number[], value: number): string {
  const matching = names.filter((_, index) => values[index] === value);
  return matching.length > 0 || value === 0 ? matching.join(" + ") : `<unknown: ${value}>`;
}

/** Names the set bits with the first elements that cover them. */
export function bitmaskText(names: readonly string[], values: readonly number[], bits: number): string {
  if (bits === 0) return names[values.indexOf(0)] ?? "<none>";
  const parts: string[] = [];
  let left = bits;
  for (const [index, value] of values.entries()) {
    if ((left & value) === 0) continue;
    parts.push(names[index]);
    left = (left & ~value) >>> 0;
  }
  if (left !== 0) parts.push(`<unknown: ${left}>`);
  return parts.join(" + ");
}
