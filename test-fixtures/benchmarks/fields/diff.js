// Compares two versions of a file line by line, with a table of longest common subsequences.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Edit { constructor(change, line) { this.change = change; this.line = line; } }
function diff(a, b) {
  const w = b.length + 1, c = new Int32Array((a.length + 1) * w), edits = [];
  for (let i = 1; i <= a.length; i++) {
    const line = a[i - 1];
    for (let j = 1, p = i * w + 1; j < w; j++, p++) c[p] = line === b[j - 1] ? c[p - w - 1] + 1 : Math.max(c[p - w], c[p - 1]);
  }
  let i = a.length, j = b.length;
  while (i > 0 && j > 0) {
    if (a[i - 1] === b[j - 1]) { edits.push(new Edit(0, a[--i])); j--; }
    else if (c[(i - 1) * w + j] >= c[i * w + j - 1]) edits.push(new Edit(2, a[--i]));
    else edits.push(new Edit(1, b[--j]));
  }
  while (i > 0) edits.push(new Edit(2, a[--i]));
  while (j > 0) edits.push(new Edit(1, b[--j]));
  return edits.reverse();
}
const someLine = () => ['    total = total + item', below(2000), ';'].join(''); // join gives a flat string
function main() {
  let old = [], changed = 0;
  for (let i = 0; i < 500; i++) old.push(someLine());
  for (let version = 0; version < 40; version++) {
    const next = [];
    for (const line of old) { if (below(20) > 0) next.push(line); if (below(20) === 0) next.push(someLine()); }
    for (const e of diff(old, next)) if (e.change !== 0) changed += e.line.length;
    old = next;
  }
  console.log(`${changed} ${old.length}`);
}
main();
