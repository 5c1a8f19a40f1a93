import type { ProgramRequest, Task } from "@stormc/compiler";

export interface RunCommand {
  readonly kind: "run";
  readonly program: ProgramRequest;
  readonly arguments: string[];
  /** Whether to open the top loop if there is no `main`. */
  readonly orTopLoop?: boolean;
  /** The URL of a cluster's Redis. It may hold a password, so it is no part of `program`, which the cache stores. */
  readonly cluster?: string;
}

export interface WorkerCommand {
  readonly kind: "worker";
  readonly cluster: string;
  readonly threads: number | undefined;
}

/** `words` is the command line without `--watch`. */
export interface WatchCommand {
  readonly kind: "watch";
  readonly command: RunCommand | Extract<Task, { kind: "build" | "check" }>;
  readonly words: string[];
}

export interface ServeCommand {
  readonly kind: "serve";
  readonly program: ProgramRequest;
  readonly watch: boolean;
}

/** What a command line asks for. */
export type Command =
  | RunCommand
  | Exclude<Task, { kind: "run" }>
  | WatchCommand
  | WorkerCommand
  | (Omit<RunCommand, "kind"> & { readonly kind: "topLoop" })
  | { readonly kind: "checkAsJson"; readonly program: ProgramRequest }
  | { readonly kind: "types"; readonly program: ProgramRequest }
  | ServeCommand
  | { readonly kind: "cache"; readonly clear: boolean }
  | { readonly kind: "print"; readonly text: string }
  | { readonly kind: "misuse"; readonly text: string };

/** Splits a command line at `--`, into stormc's words and the program's. */
export function splitArguments(words: readonly string[]): [own: string[], program: string[]] {
  const end = words.indexOf("--");
  return end < 0 ? [[...words], []] : [words.slice(0, end), words.slice(end + 1)];
}
