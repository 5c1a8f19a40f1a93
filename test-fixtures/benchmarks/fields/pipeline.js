// Two producers and a consumer on user threads share a roomy buffer, with a lock and semaphores that seldom wait.
'use strict';
// User threads are generators, which yield only when they must wait.
const runnable = [];
let current = null;
class Sema {
  constructor(count) { this.count = count; this.waiters = []; }
  down() { if (this.count > 0) { this.count--; return true; } this.waiters.push(current); return false; }
  up() { if (this.waiters.length > 0) runnable.push(this.waiters.shift()); else this.count++; }
}
class Job { constructor(id, owner) { this.id = id; this.owner = owner; } }
class Channel {
  constructor(size) { this.jobs = new Array(1024).fill(null); this.head = 0; this.tail = 0; this.lock = new Sema(1); this.room = new Sema(size); this.ready = new Sema(0); }
}
function* produce(c, owner, jobs) {
  for (let i = 0; i < jobs; i++) {
    if (!c.room.down()) yield;
    if (!c.lock.down()) yield;
    c.jobs[c.tail++ & 1023] = new Job(i, owner);
    c.ready.up(); c.lock.up();
  }
}
function* consume(c, jobs) {
  let sum = 0;
  for (let i = 0; i < jobs; i++) {
    if (!c.ready.down()) yield;
    if (!c.lock.down()) yield;
    const job = c.jobs[c.head++ & 1023];
    c.room.up(); c.lock.up();
    sum = sum + (job.owner === 'ada' ? job.id % 7 : job.id % 11) | 0;
  }
  console.log(`${sum >>> 0}`);
}
function main() {
  const c = new Channel(1000), jobs = 6000000;
  runnable.push(produce(c, 'ada', jobs), produce(c, 'bo', jobs), consume(c, jobs * 2));
  while (runnable.length > 0) (current = runnable.shift()).next();
}
main();
