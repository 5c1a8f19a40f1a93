// Bounces rays between walls, with recursive functions over vector values and Maybes of values.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
const walls = new Float64Array(256), ray = new Float64Array(4), distance = new Float64Array(64);
// These give the index of the wall that is hit, or -1.
function intersect(i) {
  const ax = walls[4 * i + 2], ay = walls[4 * i + 3], d = ray[2] * ay - ray[3] * ax;
  if (d === 0) return -1;
  const gx = walls[4 * i] - ray[0], gy = walls[4 * i + 1] - ray[1], t = (gx * ay - gy * ax) / d, u = (gx * ray[3] - gy * ray[2]) / d;
  if (t < 0.0009765625 || u < 0 || u > 1) return -1;
  distance[i] = t;
  return i;
}
function nearest(from, to) {
  if (to - from === 1) return intersect(from);
  const l = nearest(from, from + to >> 1), r = nearest(from + to >> 1, to);
  return l < 0 ? r : r < 0 || distance[l] < distance[r] ? l : r;
}
function trace(bounces) {
  if (bounces === 0) return;
  const i = nearest(0, 64);
  if (i < 0) return;
  const ax = walls[4 * i + 2], ay = walls[4 * i + 3], k = 2 * (ray[2] * ax + ray[3] * ay) / (ax * ax + ay * ay);
  ray[0] += ray[2] * distance[i]; ray[1] += ray[3] * distance[i];
  ray[2] = ax * k - ray[2]; ray[3] = ay * k - ray[3];
  trace(bounces - 1);
}
function main() {
  for (let i = 0; i < 256; i++) walls[i] = i & 2 ? below(400) - 200.5 : below(1000);
  let x = 0, y = 0;
  for (let i = 0; i < 20000; i++) {
    for (let j = 0; j < 4; j++) ray[j] = j & 2 ? below(20) - 9.5 : below(1000);
    trace(12);
    x += ray[0]; y += ray[1];
  }
  console.log(`${Math.trunc(x)} ${Math.trunc(y)}`);
}
main();
