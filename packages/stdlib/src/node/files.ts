import {
  adoptDescriptor,
  closeUnreachable,
  type Descriptor,
  holdDescriptor,
  releaseDescriptor,
} from "./descriptors.ts";
import { attempt, noteFailure, systemErrorName } from "./file-errors.ts";

export interface OpenFile extends Descriptor {
  /** Where the next read starts, in memory that all copies share. Node cannot move the system's own position. */
  readonly position: Float64Array;
  readonly seekable: boolean;
  /** Whether the length can be trusted. Files such as those in /proc claim to be empty. */
  readonly sized: boolean;
}

function openDescriptor(path: string, input: boolean): number {
  return attempt(() => process.getBuiltinModule("node:fs").openSync(path, input ? "r" : "w"), -1);
}

/** Null on failure. The file stays open at most as long as `lease` can be reached. */
export function openFile(path: string, input: boolean, lease: object): OpenFile | null {
  const fs = process.getBuiltinModule("node:fs");
  let number = openDescriptor(path, input);
  if (number < 0 && /^E[MN]FILE$/.test(systemErrorName())) {
    closeUnreachable();
    number = openDescriptor(path, input);
  }
  if (number < 0) return null;
  const status = input ? attempt(() => fs.fstatSync(number), undefined) : undefined;
  if (status?.isDirectory()) {
    fs.closeSync(number);
    noteFailure({ code: "EISDIR" });
    return null;
  }
  const shared = new SharedArrayBuffer(16);
  const file = {
    number,
    counts: new Int32Array(shared, 0, 2),
    position: new Float64Array(shared, 8, 1),
    seekable: status !== undefined && (status.isFile() || status.isBlockDevice()),
    sized: status?.isFile() === true && status.size > 0,
  };
  adoptDescriptor(file, lease);
  return file;
}

/** Runs a call while no other thread can close the descriptor. Gives -1 on failure. */
function withDescriptor(file: OpenFile, call: (fs: typeof import("node:fs")) => number): number {
  if (!holdDescriptor(file)) {
    noteFailure({ code: "EBADF", message: "The stream was closed" });
    return -1;
  }
  const result = attempt(() => call(process.getBuiltinModule("node:fs")), -1);
  releaseDescriptor(file);
  return result;
}

/** The number of bytes read: 0 at the end, and -1 on failure. */
export function readFile(
  file: OpenFile,
  _lease: object,
  to: Uint8Array,
  at: number,
  count: number,
  position: number,
): number {
  return withDescriptor(file, (fs) => fs.readSync(file.number, to, at, count, file.seekable ? position : null));
}

/** The number of bytes written. Fewer than `count` is a failure. */
export function writeFile(file: OpenFile, _lease: object, from: Uint8Array, at: number, count: number): number {
  let written = 0;
  withDescriptor(file, (fs) => {
    while (written < count) written += fs.writeSync(file.number, from, at + written, count - written);
    return written;
  });
  return written;
}

export function fileLength(file: OpenFile, _lease: object): number {
  const length = withDescriptor(file, (fs) => fs.fstatSync(file.number).size);
  return Math.max(length, 0);
}
