// Books meetings into the first free gap of any room, with Moment and Duration arithmetic.
'use strict';
// Times are milliseconds since Monday.
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
const MIN = 60000;
class Slot { constructor(from, length) { this.from = from; this.to = from + length; } }
function firstFree(slots, start, length) {
  for (let i = 0; i < slots.length; i++) {
    const s = slots[i];
    if (start + length + 5 * MIN <= s.from) break;
    if (s.to + 5 * MIN > start) start = s.to + 5 * MIN;
  }
  return start;
}
function book(slots, slot) {
  let at = 0;
  while (at < slots.length && slots[at].from <= slot.from) at++;
  slots.push(slot);
  for (let i = slots.length - 1; i > at; i--) slots[i] = slots[i - 1];
  slots[at] = slot;
}
function main() {
  let waited = 0, booked = 0;
  for (let week = 0; week < 1200; week++) {
    const rooms = [[], [], [], []];
    for (let i = 0; i < 300; i++) {
      const wanted = MIN * below(6000), length = 15 * MIN * (1 + below(6));
      let best = rooms[0], earliest = 60000 * MIN;
      for (let r = 0; r < 4; r++) { const s = firstFree(rooms[r], wanted, length); if (s < earliest) { earliest = s; best = rooms[r]; } }
      book(best, new Slot(earliest, length));
      waited += earliest - wanted;
    }
    for (const s of rooms[0]) booked += s.to - s.from;
  }
  console.log(`${waited / MIN} ${booked / MIN}`);
}
main();
