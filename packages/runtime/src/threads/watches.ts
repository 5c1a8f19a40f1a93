// The shared turnstiles that user threads of this OS thread wait at.
import type { SharedCounts, Turnstile } from "../turnstile.ts";
import { Cell, table } from "./table.ts";

const watched = new Set<Turnstile>();
/** Those for which the event loop will wake this thread. */
const armed = new Set<Turnstile>();

function watch(turnstile: Turnstile): void {
  watched.add(turnstile);
  arm(turnstile);
}

function arm(turnstile: Turnstile): void {
  if (armed.has(turnstile)) return;
  const { cells, level } = turnstile.shared as SharedCounts;
  armed.add(turnstile);
  const seen = Atomics.load(cells, level);
  // What happened before the level was read is found here, and what happens after it by the wait.
  turnstile.release();
  Promise.resolve(Atomics.waitAsync(cells, level, seen).value).then(() => {
    armed.delete(turnstile);
    turnstile.release();
    if (turnstile.hasWaiters()) arm(turnstile);
    else watched.delete(turnstile);
    changed();
  });
}

let changed: () => void;

/** `onChange` runs when a level has changed, whether or not that woke anyone. */
export function openWatches(onChange: () => void): void {
  changed = onChange;
}

export function shareTurnstile(turnstile: Turnstile, slot: number): Turnstile {
  turnstile.shared = { cells: table(), level: slot + Cell.level, tickets: slot + Cell.tickets, watch };
  if (turnstile.hasWaiters()) watch(turnstile);
  return turnstile;
}

/** With many, looking at each would cost more than waiting for the event loop. */
const mostPolled = 8;

export function pollWatches(): boolean {
  if (watched.size === 0 || watched.size > mostPolled) return false;
  let any = false;
  for (const turnstile of watched) {
    any = turnstile.release() || any;
    if (!turnstile.hasWaiters()) watched.delete(turnstile);
  }
  return any;
}

/** The levels at which the waiters are stuck, or nothing if one of them has just been let through. */
export function watchedLevels(): [cell: number, value: number][] | undefined {
  const waitedAt = [...watched].filter((turnstile) => turnstile.hasWaiters());
  const levels = waitedAt.map((each): [number, number] => [(each.shared as SharedCounts).level, each.currentLevel()]);
  return waitedAt.some((turnstile) => turnstile.release()) ? undefined : levels;
}
