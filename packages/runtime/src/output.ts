import { sharesThread } from "./embedding.ts";
import { encodeUtf8, exitHost, isTerminal, standardError, standardOutput, systemErrorCode, writeSome } from "./host.ts";

// No timer can interrupt a program that computes, so text is held back only in a flood: the first writes of each
// period go straight out, and the rest wait for a full buffer, the next period, a sleep or the exit.
const periodMilliseconds = 50;
const directWrites = 200;
const bufferLength = 65536;
/** Reading the clock costs as much as a buffered write, so a long flood reads it only now and then. */
const floodWrites = 2048;

let periodEnd = 0;
let periodWrites = 0;
let terminal: boolean | undefined;
let pending = "";
// Kept outside `flushOutput`, so that a stack overflow in there neither loses nor repeats anything.
let unsent: Uint8Array | undefined;
let unsentOffset = 0;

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
  if (shared) {
    periodWrites++;
    shared.write(text, isFlood());
    return;
  }
  pending += text;
  if (++periodWrites < floodWrites || (periodWrites & 31) === 0 || pending.length >= bufferLength) {
    if (!isFlood() || pending.length >= bufferLength) flushOutput();
  }
}

function isFlood(): boolean {
  // There is no telling when JavaScript writes next, or when this code runs again.
  if (sharesThread()) periodWrites = 0;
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

function sendPending(): void {
  try {
    while (unsent !== undefined || pending !== "") {
      if (unsent === undefined) {
        unsent = encodeUtf8(pending);
        unsentOffset = 0;
        pending = "";
      }
      while (unsentOffset < unsent.length) unsentOffset += writeWhenReady(standardOutput, unsent, unsentOffset);
      unsent = undefined;
    }
  } catch (error) {
    const code = systemErrorCode(error);
    if (code === undefined) throw error;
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

export function exitProgram(code: number): never {
  flushOutput();
  exit(code | 0);
}

function exit(code: number): never {
  if (shared) shared.exit(code);
  exitHost(code);
}
