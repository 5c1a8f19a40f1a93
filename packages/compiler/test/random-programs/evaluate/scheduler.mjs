// User threads, futures and locks. A user thread is a generator, which yields `BLOCKED` when another must wake it.
import { Thrown, Unspecified } from "./signals.mjs";

export const BLOCKED = Symbol("blocked");

export class Scheduler {
  /** First in, first out. */
  ready = [];
  current = undefined;
  /** How many user threads wait for a lock. */
  lockWaiters = 0;
  /** The futures that have failed, and that nobody has asked. */
  unread = new Set();

  /** Queues a user thread on an OS thread, and gives its future. */
  spawn(work, home) {
    const future = { outcome: undefined, waiters: [] };
    this.ready.push({ work, home, future, depth: 0, messages: 0 });
    return future;
  }

  /** Runs user threads until the future has its outcome. The program ends then, whatever the others are doing. */
  runUntil(future) {
    let last;
    while (!future.outcome) {
      this.current = this.ready.shift();
      if (!this.current) last.work.throw(new Unspecified("a deadlock"));
      last = this.current;
      this.#resume(this.current);
    }
    return future.outcome;
  }

  #resume({ work, future }) {
    try {
      const { done, value } = work.next();
      if (done) future.outcome = { value };
    } catch (signal) {
      if (!(signal instanceof Thrown)) throw signal;
      future.outcome = { thrown: signal };
      if (future.waiters.length === 0) this.unread.add(future);
    }
    if (future.outcome) this.ready.push(...future.waiters);
  }

  *pause() {
    this.ready.push(this.current);
    yield BLOCKED;
  }

  *result(future) {
    this.unread.delete(future);
    if (!future.outcome) {
      future.waiters.push(this.current);
      yield BLOCKED;
    }
    if (future.outcome.thrown) throw future.outcome.thrown;
    return future.outcome.value;
  }

  *acquire(lock) {
    if (lock.depth > 0 && lock.holder !== this.current) {
      lock.waiters.push(this.current);
      this.lockWaiters++;
      yield BLOCKED;
    } else {
      lock.holder = this.current;
      lock.depth++;
    }
  }

  /** The lock goes straight to the longest waiter. */
  release(lock) {
    if (--lock.depth > 0 || lock.waiters.length === 0) return;
    lock.holder = lock.waiters.shift();
    lock.depth = 1;
    this.lockWaiters--;
    this.ready.push(lock.holder);
  }
}
