// Moves the items of a Storage by one place. The optimiser may have given each item several slots, which `capacity`,
// in items, tells. Only typed arrays have a block move: V8's `splice` and `copyWithin` do no better than a loop on
// objects, since each one that moves passes the garbage collector's write barrier.
type Slots = unknown[] | Uint8Array;

/** V8 drops the first slot of an array without moving the others, unless the array is larger than this. */
const LARGEST_TRIMMED = 16000;

/** About how many moves it costs to drop a slot and add one at the end. */
const TRIMMING_COST = 100;

/** Frees the place at `index` among `count` items. */
export function openGap(slots: Slots, capacity: number, index: number, count: number): void {
  const width = slots.length / capacity;
  if (Array.isArray(slots)) moveUp(slots, index * width, count * width, width);
  else slots.copyWithin((index + 1) * width, index * width, count * width);
}

/** Closes the gap at `index` among `count` items. */
export function closeGap(slots: Slots, capacity: number, index: number, count: number): void {
  const width = slots.length / capacity;
  const start = index * width;
  const end = count * width;
  if (!Array.isArray(slots)) {
    slots.copyWithin(start, start + width, end);
  } else if (start + trimmingCost(slots) * width < end - start) {
    moveUp(slots, 0, start, width);
    for (let left = width; left > 0; left--) {
      slots.shift();
      slots.push(null);
    }
  } else {
    moveDown(slots, start + width, end, width);
  }
}

/** Where V8 does move all the slots, used or not, it takes about half as long as a loop. */
function trimmingCost(slots: unknown[]): number {
  return slots.length > LARGEST_TRIMMED ? slots.length >> 1 : TRIMMING_COST;
}

// V8 checks an array's kind once a turn, so each turn moves several slots.
function moveUp(slots: unknown[], start: number, end: number, distance: number): void {
  let at = end - 1;
  for (; at - 3 >= start; at -= 4) {
    const a = slots[at];
    const b = slots[at - 1];
    const c = slots[at - 2];
    const d = slots[at - 3];
    const to = at + distance;
    slots[to] = a;
    slots[to - 1] = b;
    slots[to - 2] = c;
    slots[to - 3] = d;
  }
  for (; at >= start; at--) slots[at + distance] = slots[at];
}

function moveDown(slots: unknown[], start: number, end: number, distance: number): void {
  let at = start;
  for (; at + 3 < end; at += 4) {
    const a = slots[at];
    const b = slots[at + 1];
    const c = slots[at + 2];
    const d = slots[at + 3];
    const to = at - distance;
    slots[to] = a;
    slots[to + 1] = b;
    slots[to + 2] = c;
    slots[to + 3] = d;
  }
  for (; at < end; at++) slots[at - distance] = slots[at];
}
