// Decides when a file's descriptor is closed: with its last stream, or when no stream of it can be reached.
import { collectGarbage } from "@stormc/runtime";
import { attempt } from "./file-errors.ts";

/** Plain data, so that it can go to another thread, where `counts` is still the same memory. */
export interface Descriptor {
  readonly number: number;
  readonly counts: Int32Array;
}

/** The streams that have not been closed. */
const openCopies = 0;
/** One while any stream is open, and one for each call in progress. The descriptor closes when none is left. */
const holds = 1;

/** How many descriptors may be open before the unreachable ones are looked for. */
const fewDescriptors = 2048;
let collectAt = fewDescriptors;

/** The descriptors that this thread opened, each with the object whose life it shares. */
const leases = new Map<Descriptor, WeakRef<object>>();
/**
 * The newest ones are held strongly. Most are closed soon, and a WeakRef would keep their objects until the next turn.
 */
const newLeases = new Map<Descriptor, object>();
let weakeningQueued = false;
let finalizer: FinalizationRegistry<Descriptor> | undefined;

export function adoptDescriptor(descriptor: Descriptor, lease: object): void {
  descriptor.counts[openCopies] = 1;
  descriptor.counts[holds] = 1;
  newLeases.set(descriptor, lease);
  if (!weakeningQueued) queueMicrotask(weakenLeases);
  weakeningQueued = true;
  if (leases.size + newLeases.size >= collectAt) closeUnreachable();
}

function weakenLeases(): void {
  finalizer ??= new FinalizationRegistry(abandon);
  for (const [descriptor, lease] of newLeases) {
    finalizer.register(lease, descriptor, descriptor);
    leases.set(descriptor, new WeakRef(lease));
  }
  newLeases.clear();
  weakeningQueued = false;
}

/** Keeps the descriptor open until `releaseDescriptor`. Tells whether it still was. */
export function holdDescriptor({ counts }: Descriptor): boolean {
  for (let seen = Atomics.load(counts, holds); seen > 0; seen = Atomics.load(counts, holds)) {
    if (Atomics.compareExchange(counts, holds, seen, seen + 1) === seen) return true;
  }
  return false;
}

/** False if this closed the descriptor and that failed. */
export function releaseDescriptor({ counts, number }: Descriptor): boolean {
  if (Atomics.sub(counts, holds, 1) !== 1) return true;
  return attempt<unknown>(() => process.getBuiltinModule("node:fs").closeSync(number), false) !== false;
}

export function countFileCopy({ counts }: Descriptor): void {
  Atomics.add(counts, openCopies, 1);
}

export function closeFile(descriptor: Descriptor): boolean {
  if (Atomics.sub(descriptor.counts, openCopies, 1) !== 1) return true;
  forget(descriptor);
  return releaseDescriptor(descriptor);
}

function forget(descriptor: Descriptor): void {
  newLeases.delete(descriptor);
  if (leases.delete(descriptor)) finalizer?.unregister(descriptor);
}

function abandon(descriptor: Descriptor): void {
  forget(descriptor);
  if (Atomics.exchange(descriptor.counts, openCopies, 0) > 0) releaseDescriptor(descriptor);
}

/** Finalizers run only from the event loop, which a program that never waits does not reach. This does their work. */
export function closeUnreachable(): void {
  weakenLeases();
  collectGarbage();
  for (const [descriptor, lease] of leases) if (lease.deref() === undefined) abandon(descriptor);
  collectAt = Math.max(fewDescriptors, leases.size * 2);
}
