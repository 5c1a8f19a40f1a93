import { exitProgram, writeError } from "./output.ts";

export type ThreadWaits = [thread: string, waits: [awaits: string, frames: string][]];

/** Says where each user thread waits, once for all that wait in the same place, and ends the program. */
export function reportDeadlock(threads: readonly ThreadWaits[]): never {
  let text = "Deadlock: every thread is waiting, and none is left to wake them.\n";
  for (const [thread, waits] of threads) {
    const places = new Map<string, number>();
    for (const [awaits, frames] of waits) {
      const place = `for ${awaits}:\n${frames}`;
      places.set(place, (places.get(place) ?? 0) + 1);
    }
    for (const [place, count] of places) {
      text += `  On ${thread}, ${count === 1 ? "a user thread waits" : `${count} user threads wait`} ${place}`;
    }
  }
  writeError(text);
  exitProgram(1);
}
