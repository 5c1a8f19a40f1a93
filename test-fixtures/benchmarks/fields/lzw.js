// Compresses bytes with LZW, and expands them again with a table of byte arrays.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
function compress(data) {
  const table = new Map(), codes = [];
  let current = data[0];
  for (let i = 1; i < data.length; i++) {
    const key = current << 8 | data[i], found = table.get(key);
    if (found !== undefined) current = found;
    else { codes.push(current); if (table.size < 3840) table.set(key, table.size + 256); current = data[i]; }
  }
  codes.push(current);
  return codes;
}
function expand(codes) {
  const table = [];
  for (let i = 0; i < 256; i++) table.push([i]);
  let out = new Uint8Array(8192), n = 0, previous = null;
  for (let c = 0; c < codes.length; c++) {
    const code = codes[c];
    if (previous !== null && table.length < 4096) {
      const longer = previous.slice();
      longer.push(code < table.length ? table[code][0] : previous[0]);
      table.push(longer);
    }
    previous = table[code];
    if (n + previous.length > out.length) { const o = new Uint8Array(out.length * 2); o.set(out); out = o; }
    for (let i = 0; i < previous.length; i++) out[n++] = previous[i];
  }
  return out.subarray(0, n);
}
function main() {
  let size = 0, intact = 0;
  for (let file = 0; file < 20; file++) {
    const data = new Uint8Array(200000);
    for (let i = 0; i < 200000; i++) data[i] = 97 + below(3) * below(4);
    const codes = compress(data);
    size += codes.length;
    if (Buffer.compare(expand(codes), data) === 0) intact++;
  }
  console.log(`${size} ${intact}`);
}
main();
