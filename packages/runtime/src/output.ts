import { isImported, sharesThread } from "./embedding.ts";
import { encodeUtf8, exitHost, isTerminal, standardError, standardOutput, systemErrorCode, writeSome } from "./host.ts";
import { Backlog } from "./node/backlog.ts";

// Text is held back only in a flood: the first writes of each period go straight out, and the rest wait in the backlog.
const periodMilliseconds = 50;
const directWrites = 200;
/** A backlog takes as long to set up as this many direct writes, so a short program does without. */
const writesBeforeBacklog = 1000;
/** Reading the clock costs as much as a buffered write, so a long flood reads it only now and then. */
const floodWrites = 2048;

let periodEnd = 0;
let periodWrites = 0;
let terminal: boolean | undefined;
let backlog: Backlog | undefined;
let unbufferedWrites = 0;
// Kept outside `flushOutput`, so that a stack overflow in there neither loses nor repeats anything.
let unsent: Uint8Array | undefined;
let unsentOffset = 0;
let lastWords: (() => void) | undefined;

/** The output and the exit of a program with several OS threads. */
export interface SharedOutput {
  write(text: string | Uint8Array, hold: boolean): void;
  flush(): void;
  exit(code: number): never;
}

let shared: SharedOutput | undefined;

export function shareOutput(output: SharedOutput): void {
  flushOutput();
  shared = output;
}

export function writeOutput(text: string): void {
  const hold = (++periodWrites >= floodWrites && (periodWrites & 31) !== 0) || isFlood();
  if (shared) shared.write(text, hold);
  else if (!(hold && holdBack(text))) sendBytes(encodeUtf8(text));
}

/** Tells whether it did. */
function holdBack(text: string): boolean {
  if (backlog === undefined && ++unbufferedWrites < writesBeforeBacklog) return false;
  backlog ??= new Backlog();
  return backlog.add(text);
}

function isFlood(): boolean {
  // There is no telling when JavaScript writes next, or when this code runs again.
  if (sharesThread() || isImported()) periodWrites = 0;
  const now = Date.now();
  if (now >= periodEnd || now < periodEnd - periodMilliseconds) {
    periodEnd = now + periodMilliseconds;
    periodWrites = 0;
  }
  if (periodWrites < directWrites) return false;
  terminal ??= isTerminal(standardOutput);
  if (terminal) periodWrites = 0;
  return !terminal;
}

export function flushOutput(): void {
  if (shared) shared.flush();
  else sendPending();
}

/** Writes at once, whatever is shared. */
export function sendBytes(bytes: Uint8Array): void {
  sendPending();
  unsent = bytes;
  unsentOffset = 0;
  sendPending();
}

function sendSome(bytes: Uint8Array, offset: number): number {
  return writeWhenReady(standardOutput, bytes, offset);
}

function sendPending(): void {
  try {
    if (unsent) while (unsentOffset < unsent.length) unsentOffset += sendSome(unsent, unsentOffset);
    unsent = undefined;
    backlog?.flush(sendSome);
  } catch (error) {
    const code = systemErrorCode(error);
    if (code === undefined) throw error;
    unsent = backlog = undefined;
    if (isImported()) throw error;
    if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") exit(0);
    sendError(encodeUtf8(`Cannot write to standard output: ${(error as Error).message}\n`));
    exit(1);
  }
}

export function writeOutputBytes(bytes: Uint8Array): void {
  if (shared) shared.write(bytes, false);
  else sendBytes(bytes);
}

export function writeErrorBytes(bytes: Uint8Array): void {
  flushOutput();
  sendError(bytes);
}

export function writeError(text: string): void {
  writeErrorBytes(encodeUtf8(text));
}

function sendError(bytes: Uint8Array): void {
  try {
    for (let offset = 0; offset < bytes.length; ) offset += writeWhenReady(standardError, bytes, offset);
  } catch (error) {
    // A failure of standard error has nowhere to be reported.
    if (systemErrorCode(error) === undefined) throw error;
  }
}

function writeWhenReady(descriptor: number, bytes: Uint8Array, offset: number): number {
  for (let pause = 0.05; ; pause = Math.min(pause * 2, 10)) {
    const written = writeSome(descriptor, bytes, offset);
    if (written > 0) return written;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
}

/** `speak` is called once, when the program ends, and may still print. */
export function beforeProgramEnds(speak: () => void): void {
  lastWords = speak;
}

export function exitProgram(code: number): never {
  const speak = lastWords;
  lastWords = undefined;
  speak?.();
  flushOutput();
  exit(code | 0);
}

/** For what a program cannot go on from. The process of imported code is not its own to end, so that throws. */
export function abandonProgram(report: string): never {
  if (isImported()) throw new Abandoned(report.trimEnd());
  writeError(report);
  exitProgram(1);
}

export class Abandoned extends Error {}

function exit(code: number): never {
  if (shared) shared.exit(code);
  exitHost(code);
}
