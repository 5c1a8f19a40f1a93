// Makes a worker one of the program's OS threads.
import { isEmbedded } from "../embedding.ts";
import { keepReportsWith } from "../exit-reports.ts";
import { describeFailure, failProgram } from "../failure.ts";
import { collectGarbage, coreCount, exitHost, monotonicMicroseconds, receiveNow } from "../host.ts";
import { shareOutput } from "../output.ts";
import {
  connectOutside,
  currentWaits,
  endUserThread,
  hasUserThreads,
  park,
  requestTurn,
  runningThread,
  type UserThread,
} from "../scheduler.ts";
import { withTrace } from "../trace.ts";
import { hasPendingCalls, openServer, receiveCall, receiveDeath, receiveReply, type Server } from "./calls.ts";
import { notify, openControl } from "./control.ts";
import { forgetIfUnheld, hasExports, releaseEverything } from "./holdings.ts";
import { lettersHandled, listen, openMailbox, pollMail } from "./mailbox.ts";
import { useGate } from "./native-gate.ts";
import { registerShapes, type Shape } from "./parcel.ts";
import { Kind, type Letter, type Order, type Welcome } from "./protocol.ts";
import { hasSubscriptions, receiveSettlement } from "./shared-future.ts";
import { OutputBuffer } from "./shared-output.ts";
import { breakLock, Cell, Header, isHeld, openTable, SUPERVISOR } from "./table.ts";
import { currentThread, describeThread } from "./thread-ref.ts";
import { openWatches, pollWatches, watchedLevels } from "./watches.ts";

/** In microseconds. Being woken by the event loop takes about as long as the longest. */
const longestLinger = 100;
const shortestLinger = 8;
let lingerTime = longestLinger;

function poll(): boolean {
  const gotMail = pollMail();
  return pollWatches() || gotMail;
}

/** It gets shorter while it is in vain, as it is when the other thread needs this very core. */
function linger(): boolean {
  const end = monotonicMicroseconds() + lingerTime;
  do {
    for (let tries = 0; tries < 32; tries++) {
      if (!poll()) continue;
      lingerTime = longestLinger;
      return true;
    }
  } while (monotonicMicroseconds() < end);
  lingerTime = Math.max(shortestLinger, lingerTime * 0.75);
  return false;
}

function read(letter: Letter): void {
  if (letter[1] === Kind.call) receiveCall(letter[2], letter[3], letter[4], letter[5]);
  else if (letter[1] === Kind.reply) receiveReply(letter[2], [letter[3], letter[4], letter[5]]);
  else if (letter[1] === Kind.settled) receiveSettlement(letter[2], [letter[3], letter[4], letter[5]]);
  else receiveDeath(letter[2], letter[3]);
  requestTurn();
}

function obey(order: Order): void {
  switch (order.kind) {
    case "connect":
      return listen(order.from, order.port);
    case "unheld":
      forgetIfUnheld(order.slot);
      return requestTurn();
    case "collect":
      return collectGarbage();
    case "describe":
      return notify({ kind: "waits", waits: [describeThread(currentThread), currentWaits()] });
  }
}

/** A thread that nothing can reach any more ends. Any other tells the supervisor, which looks for a deadlock. */
function stuck(): void {
  const busy = hasUserThreads() || hasExports() || hasPendingCalls() || hasSubscriptions();
  if (!busy && !isHeld(currentThread.slot)) {
    releaseEverything();
    notify({ kind: "retired" });
    exitHost(0);
  }
  const levels = watchedLevels();
  if (levels) notify({ kind: "stuck", watched: [[currentThread.slot + Cell.tickets, lettersHandled()], ...levels] });
}

function exit(code: number): never {
  breakLock(Header.outputLock, currentThread.id);
  notify({ kind: "exit", code });
  for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
}

function fail(error: unknown): never {
  // A stack overflow may have struck in the midst of a write.
  breakLock(Header.outputLock, currentThread.id);
  if (currentThread.id === 0) failProgram(error);
  notify({ kind: "died", reason: withTrace(describeFailure(error), error instanceof Error ? error : null) });
  exitHost(1);
}

let welcome: Welcome | undefined;

/** For the thread of a JavaScript program that has imported Storm code. */
export function welcomeHost(own: Welcome): void {
  welcome = own;
}

/** Returns only on the thread that goes on to `main`. The others serve calls from here on. */
export function* joinThreads(server: Server, shapes: readonly Shape[]): UserThread<void> {
  // The supervisor sends it right after it has started this worker.
  while (!welcome) welcome = receiveNow<Welcome>();
  const { address, table, output, gate, control } = welcome;
  Object.assign(currentThread, address);
  openTable(table);
  // The first thread of imported code is the supervisor's own.
  if (!isEmbedded() || address.id !== 0) useGate(gate);
  openControl(control);
  registerShapes(shapes);
  openServer(server);
  openWatches(requestTurn);
  openMailbox({ read, obey });
  listen(SUPERVISOR, control);
  const buffer = new OutputBuffer(output, address.id);
  shareOutput({
    write: buffer.write.bind(buffer),
    flush: buffer.flush.bind(buffer),
    exit: isEmbedded() ? exitHost : exit,
  });
  if (!isEmbedded()) keepReportsWith((report) => notify({ kind: "report", report }));
  connectOutside({ poll, linger: coreCount() > 1 ? linger : poll, stuck, fail });
  if (address.id === 0) return;
  endUserThread(runningThread());
  yield* park();
}
