/** The first elements that make up the bits together, or null if there are none. */
export function bitmaskNames(names: readonly string[], values: readonly number[], bits: number): string[] | null {
  let covered = 0;
  const found = names.filter((_, index) => {
    const adds = (values[index] & ~bits) === 0 && (values[index] & ~covered) !== 0;
    if (adds) covered |= values[index];
    return adds;
  });
  return covered === (bits | 0) ? found : null;
}
