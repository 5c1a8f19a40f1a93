// A compiled program's file in the cache: the length of its head; the head, with a checksum; the sources that it was
// compiled from; and for a large program its traces and modules, each of which is read when it is first needed.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { checkedContent, checksum, withChecksum } from "./checksum.ts";
import { type Input, readsAs } from "./inputs.ts";
import { prefixLength, withLength } from "./length-prefix.ts";
import type { Executable, StoredText } from "./load.ts";

interface Head {
  /** With each one's length, or null if it could not be read. */
  readonly inputs: [kind: Input["kind"], path: string, length: number | null][];
  readonly executable: Executable;
  /** Of the texts that are read later. */
  readonly lengths: number[];
  readonly checksum: string;
  readonly written: number;
}

/** The file must be given `written`, in milliseconds, as its time. */
export function storedProgram(
  heading: string,
  inputs: readonly Input[],
  executable: Executable<string>,
  written: number,
): Buffer {
  const { traces, modules } = executable;
  const texts = modules.length > 0 ? [traces, ...modules].map((text) => Buffer.from(text)) : [];
  const tail = Buffer.concat(texts);
  const head: Head = {
    inputs: inputs.map(({ kind, path, seen }) => [kind, path, seen?.length ?? null]),
    executable: texts.length > 0 ? { ...executable, traces: "", modules: [] } : executable,
    lengths: texts.map(({ length }) => length),
    checksum: checksum(tail),
    written,
  };
  const checked = withChecksum(heading, Buffer.from(JSON.stringify(head)));
  const sources = inputs.map(({ seen }) => Buffer.from(seen ?? "", "latin1"));
  return Buffer.concat([...withLength(checked), ...sources, tail]);
}

function restore(descriptor: number, heading: string): Executable | undefined {
  const { size, mtimeMs } = fstatSync(descriptor);
  let position = 0;
  const skip = (length: number): StoredText => {
    position += length;
    if (!(position <= size)) throw new Error("the file has been cut short");
    return { descriptor, position: position - length, length };
  };
  // Each reading takes the place of the one before.
  let bytes = Buffer.allocUnsafe(0);
  const read = (length: number): Buffer => {
    const start = skip(length).position;
    if (length > bytes.length) bytes = Buffer.allocUnsafe(2 * length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, start));
  };
  const content = checkedContent(heading, read(Number(read(prefixLength).toString())));
  if (!content) return undefined;
  const head = JSON.parse(content.toString()) as Head;
  if (!head.inputs.every(([kind, path, length]) => readsAs(kind, path, length === null ? null : read(length))))
    return undefined;
  if (head.lengths.length === 0) return head.executable;
  const tailStart = position;
  const [traces, ...modules] = head.lengths.map(skip);
  // Damage has to be found before the program starts. A file that nothing has written to since is spared the search.
  if (Math.round(mtimeMs) !== head.written) {
    position = tailStart;
    if (checksum(read(size - tailStart)) !== head.checksum) return undefined;
  }
  return { ...head.executable, traces, modules };
}

/**
 * Nothing, unless the file is sound and all that the program was compiled from is as it was. A large program's file stays
 * open, so that it can be replaced or removed while the program runs.
 */
export function restoredProgram(path: string, heading: string): Executable | undefined {
  const descriptor = openSync(path, "r");
  let executable: Executable | undefined;
  try {
    executable = restore(descriptor, heading);
    return executable;
  } finally {
    if (!executable?.modules.length) closeSync(descriptor);
  }
}
