import fc from "fast-check";
import { expect, test } from "vitest";
import { Deadlines } from "../src/deadlines.ts";
import { Fifo } from "../src/queue.ts";

test("deadlines come out in order, and equal ones as they arrived", () => {
  const property = fc.property(fc.array(fc.nat(20), { maxLength: 200, size: "max" }), fc.nat(20), (times, now) => {
    const deadlines = new Deadlines();
    for (const [index, time] of times.entries()) deadlines.add(time, index);
    const taken = [];
    for (let item = deadlines.takeDue(now); item !== undefined; item = deadlines.takeDue(now)) taken.push(item);
    const due = [...times.keys()].filter((index) => times[index] <= now);
    expect(taken).toEqual(due.sort((a, b) => times[a] - times[b]));
  });
  fc.assert(property, { seed: 1 });
});

test("a queue keeps its order while it drops what has been taken", () => {
  const queue = new Fifo();
  const taken = [];
  for (let item = 0; item < 9000; item++) {
    queue.push(item);
    if (item % 3 !== 0) taken.push(queue.shift());
  }
  for (let item = queue.shift(); item !== undefined; item = queue.shift()) taken.push(item);
  expect(taken).toEqual([...Array(9000).keys()]);
});
