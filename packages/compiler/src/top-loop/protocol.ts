// The prompt is on Node's main thread, where it can always hear Ctrl-C. The program is in a worker with a deep stack.
import type { Import } from "../request.ts";

export interface TopLoopSettings {
  readonly folder: string;
  readonly imports: readonly Import[];
  readonly arguments: string[];
  readonly colour: boolean;
  /** Whether there is a prompt, which output has to keep clear of. */
  readonly interactive: boolean;
  /** In shared memory. Ctrl-C sets it, and whoever acts on that clears it. */
  readonly interruptFlag: Int32Array;
}

export type TopLoopRequest =
  /** With `last`, no more lines will come to finish it. */
  | { readonly kind: "evaluate"; readonly text: string; readonly last: boolean }
  | { readonly kind: "complete"; readonly line: string }
  | { readonly kind: "interrupt" }
  /** For the program's `stdIn`. Null is the end. */
  | { readonly kind: "line"; readonly line: string | null }
  | { readonly kind: "end" };

export type TopLoopReply =
  | { readonly kind: "done" | "unfinished" | "wantsLine" }
  /** A spawned call has written where the prompt was. */
  | { readonly kind: "overwritten" }
  | { readonly kind: "completions"; readonly line: string; readonly names: string[]; readonly word: string };
