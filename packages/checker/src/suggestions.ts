/** Edit distance in which swapping two neighbours is one step. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}

const LONGEST_COMPARED = 64;

/** The known name that `name` is most likely a slip for. */
export function similarName(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_COMPARED) return undefined;
  let best: string | undefined;
  let limit = Math.min(3, Math.floor((name.length + 1) / 3));
  for (const candidate of known) {
    if (candidate === name || !/^\w+$/.test(candidate) || Math.abs(candidate.length - name.length) > limit) continue;
    const steps = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (steps > limit) continue;
    best = candidate;
    limit = steps - 1;
  }
  return best;
}

export function didYouMean(name: string | undefined): string | undefined {
  return name === undefined ? undefined : `did you mean '${name}'?`;
}

export function similarNameHint(name: string, known: Iterable<string>): string | undefined {
  return didYouMean(similarName(name, known));
}
