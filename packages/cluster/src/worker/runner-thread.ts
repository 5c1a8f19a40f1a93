// One of a worker's threads. It runs one piece at a time.
import { runInThisContext } from "node:vm";
import { type MessagePort, parentPort } from "node:worker_threads";
import type { PieceProgram } from "@stormc/runtime";
import { largestValue, type Piece, type Result } from "../protocol.ts";
import { Recent } from "../recent.ts";

export interface Assignment {
  readonly piece: Piece;
  readonly code: Uint8Array;
  readonly data: Uint8Array;
}

/** An offer's data as objects, which its turns change. */
interface Copy {
  readonly run: ReturnType<PieceProgram["open"]>;
  /** The ids of the pieces that it has done. */
  readonly done: Set<string>;
}

/** In bytes of the data as it travels. Each copy counts for at least a quarter. */
const copyCapacity = 64 * 2 ** 20;

export function runPieces(): void {
  const parent = parentPort as MessagePort;
  const programs = new Recent<PieceProgram>(8);
  const copies = new Recent<Copy>(copyCapacity);

  function copyFor({ piece, code, data }: Assignment): Copy {
    const key = `${piece.run} ${piece.offer}`;
    const known = copies.get(key);
    // BullMQ may hand out a piece again, and no copy may do a turn twice.
    if (known && !known.done.has(piece.id)) return known;
    const program: PieceProgram = programs.get(piece.code) ?? runInThisContext(Buffer.from(code).toString());
    programs.set(piece.code, program);
    const copy = { run: program.open(data), done: new Set<string>() };
    copies.set(key, copy, Math.max(data.length, copyCapacity / 4));
    return copy;
  }

  parent.on("message", (assignment: Assignment) => {
    const { id, from, to } = assignment.piece;
    const { run, done } = copyFor(assignment);
    done.add(id);
    const began = performance.now();
    let finished = run(from, to);
    if (finished.bytes && finished.bytes.length > largestValue) finished = { bytes: undefined, hopeless: true };
    parent.postMessage({ ...finished, microseconds: (performance.now() - began) * 1000 } satisfies Result);
  });
}
