// Finds the cheapest cables that join all towns, with a sort by operator and a recursive union-find.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Cable { constructor(from, to, cost) { this.from = from; this.to = to; this.cost = cost; } }
const parent = new Int32Array(20000), rank = new Uint8Array(20000);
function find(i) { return parent[i] === i ? i : parent[i] = find(parent[i]); }
function unite(first, second) {
  const a = find(first), b = find(second);
  if (a === b) return false;
  if (rank[a] < rank[b]) parent[a] = b; else { parent[b] = a; if (rank[a] === rank[b]) rank[a]++; }
  return true;
}
// A quicksort with the comparison inline: the built-in sort pays for a call each time.
function sort(a, lo, hi) {
  while (lo < hi) {
    const pivot = a[lo + hi >> 1].cost;
    let i = lo, j = hi;
    while (i <= j) {
      while (a[i].cost < pivot) i++;
      while (pivot < a[j].cost) j--;
      if (i <= j) { const t = a[i]; a[i++] = a[j]; a[j--] = t; }
    }
    sort(a, lo, j); lo = i;
  }
}
function main() {
  let total = 0;
  for (let land = 0; land < 6; land++) {
    const cables = [];
    for (let i = 0; i < 60000; i++) cables.push(new Cable(below(20000), below(20000), below(100000) / 8));
    sort(cables, 0, cables.length - 1);
    for (let i = 0; i < 20000; i++) { parent[i] = i; rank[i] = 0; }
    for (const c of cables) if (unite(c.from, c.to)) total += c.cost;
  }
  console.log(`${Math.trunc(total)}`);
}
main();
