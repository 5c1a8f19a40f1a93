// An LRU cache with Long keys and Long expiry times, a linked list of Maybes and a loader function.
'use strict';
// Every Long is below 2^53, so plain numbers hold them.
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Entry { constructor(key, expires, content) { this.key = key; this.expires = expires; this.content = content; this.newer = null; this.older = null; } }
class Cache {
  constructor(load) { this.entries = new Map(); this.newest = null; this.oldest = null; this.load = load; this.misses = 0; }
  unlink(e) {
    if (e.newer !== null) e.newer.older = e.older; else this.newest = e.older;
    if (e.older !== null) e.older.newer = e.newer; else this.oldest = e.newer;
  }
  link(e) {
    e.newer = null; e.older = this.newest;
    if (this.newest !== null) this.newest.newer = e; else this.oldest = e;
    this.newest = e;
  }
  get(key, now) {
    const found = this.entries.get(key);
    if (found !== undefined) { this.unlink(found); if (found.expires > now) { this.link(found); return found.content; } }
    this.misses++;
    const e = new Entry(key, now + 60000, this.load(key));
    this.entries.set(key, e); this.link(e);
    if (this.entries.size > 2000) { const v = this.oldest; this.unlink(v); this.entries.delete(v.key); }
    return e.content;
  }
}
function main() {
  const cache = new Cache(key => key % 1009 | 0);
  let now = 1700000000000, total = 0;
  for (let i = 0; i < 1000000; i++) { now += below(5); total += cache.get(9000000000 + below(below(4000) + 1) * 7919, now); }
  console.log(`${cache.misses} ${total}`);
}
main();
