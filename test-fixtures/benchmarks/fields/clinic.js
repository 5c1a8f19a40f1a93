// A discrete-event simulation of a clinic, with event classes in a priority queue and a waiting line.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Arrival {
  constructor(time) { this.time = time; this.order = 0; }
  happen(c) { c.waiting[c.tail++ & 65535] = this.time; c.plan(new Arrival(this.time + below(200) / 64)); c.serve(this.time); }
}
class Departure {
  constructor(time) { this.time = time; this.order = 0; }
  happen(c) { c.free++; c.serve(this.time); }
}
const later = (a, b) => a.time === b.time ? a.order > b.order : a.time > b.time;
class Clinic {
  constructor() { this.heap = []; this.waiting = new Float64Array(65536); this.head = 0; this.tail = 0; this.free = 100; this.planned = 0; this.waited = -0; }
  plan(e) {
    e.order = this.planned++;
    const h = this.heap;
    let i = h.length;
    h.push(e);
    for (let p; i > 0 && later(h[p = i - 1 >> 1], e); i = p) h[i] = h[p];
    h[i] = e;
  }
  take() {
    const h = this.heap, top = h[0], e = h.pop(), n = h.length;
    if (n === 0) return top;
    let i = 0;
    for (let c; (c = 2 * i + 1) < n; i = c) {
      if (c + 1 < n && later(h[c], h[c + 1])) c++;
      if (!later(e, h[c])) break;
      h[i] = h[c];
    }
    h[i] = e;
    return top;
  }
  serve(now) {
    if (this.free === 0 || this.head === this.tail) return;
    this.free--; this.waited += now - this.waiting[this.head++ & 65535];
    this.plan(new Departure(now + below(19000) / 64));
  }
}
function main() {
  const c = new Clinic();
  c.plan(new Arrival(-0));
  for (let treated = 0; treated < 1000000;) { const e = c.take(); e.happen(c); if (e instanceof Departure) treated++; }
  console.log(`${c.planned} ${Math.trunc(c.waited)}`);
}
main();
