import type { Global, StormFunction } from "@stormc/checker";
import type { Diagnostic, Span } from "@stormc/parser";
import type { Mark } from "./emit/source-map.ts";
import type { Observer } from "./ir/ir.ts";
import type { Ledger } from "./reuse/ledger.ts";

export interface GenerateOptions {
  readonly optimize: boolean;
  /** The function that `entry` is, in place of core's `runMain`. */
  readonly outermost?: StormFunction;
  /** Whether to look for loops and calls to spread over the pool. */
  readonly parallel?: boolean;
  /** Whether to keep a ledger for the next compilation. */
  readonly record?: boolean;
  /** Whether there is to be a source map. */
  readonly marks?: boolean;
  /** About how many functions go in a module, for a program that may be cut into those. */
  readonly moduleSize?: number;
  readonly observer?: Observer;
  /** Names that the top level must leave free, for code that is to share a scope with it. */
  readonly reservedNames?: readonly string[];
  /** Globals that are initialized only if they come to be used. */
  readonly lazyGlobals?: ReadonlySet<Global>;
}

/** A place in Storm source: indexes into `files` and `names`, and the site it was inlined at, or -1. */
export type TraceSite = [file: number, line: number, column: number, name: number, inlinedAt: number];

/** What the runtime needs to turn V8's stack frames into Storm's. */
export interface TraceTable {
  readonly files: string[];
  readonly names: string[];
  readonly sites: TraceSite[];
  /**
   * Sorted triples of line (from 1) and column (from 0) in `code`, and a site. A frame belongs to the last
   * triple at or before it. Site -1 is library code, which traces leave out.
   */
  readonly mappings: number[];
}

/** Declarations like a program's, with all that a worker of the pool needs to run its pieces. */
export interface PieceCode {
  readonly code: string;
  readonly freeNames: readonly string[];
  /** The names of the two arguments for the runtime's `PieceProgram`. */
  readonly runner: string;
  readonly shapes: string;
}

/** Some of a program's declarations. They refer only to modules before theirs. */
export interface ProgramModule {
  readonly code: string;
  /** Where that is in the program's code. */
  readonly firstLine: number;
  readonly freeNames: readonly string[];
  /** Only a function has `parameters`. */
  readonly imports: readonly { readonly name: string; readonly module: number; readonly parameters?: string }[];
}

export interface GeneratedProgram {
  /** Strict-mode declarations with no imports or exports, to go in a function's body or a module. */
  readonly code: string;
  /** The same code in parts, with `entry` in the last. A small program has none. */
  readonly modules: readonly ProgramModule[];
  /** The free identifiers of `code`: exports of the runtime and of library bindings, and JavaScript's globals. */
  readonly freeNames: readonly string[];
  /** The function in `code` that initializes globals, runs `main` and returns the exit code. */
  readonly entry: string;
  /** Whether `entry` is a generator, to be run as the first user thread. */
  readonly blocking: boolean;
  /** Whether calls can nest deeper than Node's default stack allows. */
  readonly deepStack: boolean;
  /** Whether it can start OS threads, each of which runs `entry`. */
  readonly threaded: boolean;
  /** Set if it can give work to the pool. Its code then has the free name `pieceSettings`. */
  readonly pieces: PieceCode | undefined;
  readonly traces: TraceTable;
  /** For a source map. */
  readonly marks: readonly Mark[];
  /** Errors in bodies that the program can reach. Each is thrown when its function is called. */
  readonly deferredErrors: readonly Diagnostic[];
  readonly ledger: Ledger | undefined;
  /** Whether a function that has been compiled can block. */
  blocks(fn: StormFunction): boolean;
  /** What a function that has been compiled is called in `code`. */
  nameOf(fn: StormFunction): string;
  /**
   * For each of the program's own functions that is reached, by the span of its name: the functions in `code` that it is,
   * or has been inlined into.
   */
  hosts(): Map<Span, string[]>;
  /** What has become of each candidate for spreading. */
  explanation(): string;
  /** The place in the program that leads most directly to a free name that is sought. Best unoptimised. */
  placeReaching(isSought: (freeName: string, inFunction: string) => boolean): Span | undefined;
  /** The names of the program's own functions that got fresh code. */
  compiled(): string[];
  /** The intermediate form, as text. */
  intermediateForm(): string;
}
