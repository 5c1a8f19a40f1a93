// Plans routes over hilly ground with A*, keeping places as values in a map, a set and a priority queue.
'use strict';
// A place is packed as y << 8 | x, and a step as estimate << 16 | place.
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
const DX = [1, 0, -1, 0], DY = [0, 1, 0, -1];
function push(h, e) { let i = h.length; h.push(e); for (let p; i > 0 && h[p = i - 1 >> 1] > e; i = p) h[i] = h[p]; h[i] = e; }
function take(h) {
  const top = h[0], e = h.pop(), n = h.length;
  if (n === 0) return top;
  let i = 0;
  for (let c; (c = 2 * i + 1) < n; i = c) { if (c + 1 < n && h[c] > h[c + 1]) c++; if (e <= h[c]) break; h[i] = h[c]; }
  h[i] = e;
  return top;
}
function cheapest(ground, from, to) {
  const cost = new Map([[from, 0]]), done = new Set(), open = [from];
  while (open.length > 0) {
    const here = take(open) & 65535, base = cost.get(here);
    if (here === to) return base;
    if (done.has(here)) continue;
    done.add(here);
    for (let m = 0; m < 4; m++) {
      const x = (here & 255) + DX[m], y = (here >> 8) + DY[m];
      if (x < 0 || y < 0 || x >= 150 || y >= 150) continue;
      const next = y << 8 | x, total = base + ground[y * 150 + x];
      if (total < (cost.get(next) ?? 1000000)) {
        cost.set(next, total);
        push(open, total + Math.abs(x - (to & 255)) + Math.abs(y - (to >> 8)) << 16 | next);
      }
    }
  }
  return -1;
}
function main() {
  const ground = new Int32Array(22500).map(() => below(9) + 1);
  let total = 0;
  for (let trip = 0; trip < 20; trip++) total += cheapest(ground, below(150) << 8, below(150) << 8 | 149);
  console.log(`${total}`);
}
main();
