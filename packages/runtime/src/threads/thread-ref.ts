/** What it takes to send to an OS thread. */
export interface Address {
  /** No two threads of a program ever have the same. The thread that `main` starts on has 0. */
  readonly id: number;
  readonly slot: number;
  /** Empty for a thread that the program has made with `Thread()`. */
  readonly name: string;
}

/** An object that holds one of these is an actor, and lives on that thread. */
export class Residence {
  readonly thread: ThreadRef;

  constructor(thread: ThreadRef) {
    this.thread = thread;
  }
}

/** Each OS thread has at most one of these for any other, so they are compared by identity. */
export class ThreadRef implements Address {
  id: number;
  /** Zero until something is sent to it, or it is sent somewhere. */
  slot: number;
  name: string;
  readonly residence: Residence = new Residence(this);
  /** The Thread that its name stands for, once a program has asked for that. */
  object: object | null = null;

  constructor({ id, slot, name }: Address) {
    this.id = id;
    this.slot = slot;
    this.name = name;
  }
}

export const currentThread = new ThreadRef({ id: 0, slot: 0, name: "core.Compiler" });

/** How messages to the user speak of a thread. */
export function describeThread({ id, name }: Address): string {
  return name === "" ? `thread #${id}` : name.slice(name.lastIndexOf(".") + 1);
}
