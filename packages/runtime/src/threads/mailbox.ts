// Letters between OS threads. Each sender has a port of its own to each receiver, and numbers its letters from the
// receiver's slot. They are handled in that order, so a letter never overtakes one that was sent before it.
import { isEmbedded } from "../embedding.ts";
import { newChannel, type Port, receiveNow } from "../host.ts";
import { notify } from "./control.ts";
import type { Letter, Order } from "./protocol.ts";
import { Cell, hold, letGo, table } from "./table.ts";
import { type Address, currentThread } from "./thread-ref.ts";

export interface Reader {
  read(letter: Letter): void;
  obey(order: Order): void;
}

const outgoing = new Map<number, Port>();
const incoming = new Map<number, Port>();
const early = new Map<number, Letter>();
let reader: Reader;
let received = 0;
let handled = 0;

export function openMailbox(owner: Reader): void {
  reader = owner;
}

/** Numbers a letter and posts it. It holds the receiver, which therefore cannot retire before it has read it. */
export function deliver(port: Port, from: number, slot: number, letter: Letter): void {
  const cells = table();
  hold(slot);
  letter[0] = Atomics.add(cells, slot + Cell.tickets, 1);
  port.postMessage(letter);
  cells[slot + Cell.lastSender] = from;
  Atomics.add(cells, slot + Cell.posted, 1);
}

/** The port takes letters at once. The supervisor passes its other end on, and starts the thread if need be. */
function connect({ id, slot, name }: Address): Port {
  const { port1, port2 } = newChannel();
  outgoing.set(id, port1);
  // Only a port that listens learns that its other end has closed.
  port1.on("close", () => outgoing.delete(id)).on("message", () => {});
  if (isEmbedded()) port1.unref();
  notify({ kind: "connect", to: { id, slot, name }, port: port2 }, port2);
  return port1;
}

export function post(to: Address, letter: Letter): void {
  deliver(outgoing.get(to.id) ?? connect(to), currentThread.id, to.slot, letter);
}

export function listen(from: number, port: Port): void {
  incoming.set(from, port);
  port.on("message", accept).on("close", () => incoming.delete(from));
  if (isEmbedded()) port.unref();
}

function accept(message: Letter | Order): void {
  if (!Array.isArray(message)) return reader.obey(message);
  received = (received + 1) | 0;
  if (message[0] !== handled) return void early.set(message[0], message);
  for (let letter: Letter | undefined = message; letter; letter = early.size > 0 ? early.get(handled) : undefined) {
    if (letter !== message) early.delete(handled);
    handled = (handled + 1) | 0;
    letGo(currentThread.slot);
    reader.read(letter);
  }
}

function takeFrom(port: Port | undefined): boolean {
  const message = port && receiveNow<Letter | Order>(port);
  if (message) accept(message);
  return message !== undefined;
}

/** A letter can be taken just before its sender has counted it. */
function unread(): number {
  return (Atomics.load(table(), currentThread.slot + Cell.posted) - received) | 0;
}

/** Reads the letters that had been posted when it was called, and tells whether there were any. */
export function pollMail(): boolean {
  const count = unread();
  if (count <= 0) return false;
  const [before, goal] = [received, (received + count) | 0];
  const isMissing = (): boolean => ((goal - received) | 0) > 0;
  const likely = incoming.get(table()[currentThread.slot + Cell.lastSender]);
  while (isMissing() && takeFrom(likely));
  if (isMissing()) for (const port of incoming.values()) while (isMissing() && takeFrom(port));
  return received !== before;
}

export function lettersHandled(): number {
  return handled;
}
