// In a program that grows, a class's descendants have no range of numbers, so `as` asks this table.

const lineages: (readonly number[] | undefined)[] = [];

/** Takes the numbers of a class and of its bases. */
export function defineLineage(numbers: readonly number[]): void {
  lineages[numbers[0]] = numbers;
}

/** Strings and JavaScript's own errors have no number. */
export function descendsFrom(number: number | undefined, ancestor: number): boolean {
  return number !== undefined && lineages[number]?.includes(ancestor) === true;
}
