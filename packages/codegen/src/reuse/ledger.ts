import type { Field, Package, Type } from "@stormc/checker";
import type { Span } from "@stormc/parser";
import type { Mark } from "../emit/source-map.ts";
import type { TraceTable } from "../generated.ts";
import type { CellKind, Convention, IrFunction, Operand, Splitting } from "../ir/ir.ts";

// What one compilation leaves for the next, as plain data. Numbers are those of the catalogue.

/** What lowering a function added to the program. Going through these again finds all that it reaches. */
export interface Demands {
  readonly reaches: number[];
  readonly classes: number[];
  /** A global for each assignment to one. */
  readonly assigns: number[];
  /** The other functions whose bodies were looked at. */
  readonly consulted: number[];
  /** For a virtual call, the class for which each of `reaches` is called. */
  readonly cases: number[];
  /** What the rest of the program has decided about the lowered body. */
  variant: string;
}

/** What the code of a function needs the top level to declare. */
export interface Footprint {
  readonly freeNames: string[];
  readonly globals: number[];
  readonly made: number[];
  readonly inspected: number[];
  /** The static types of objects whose class is asked for. */
  readonly tested: number[];
  /** And of those whose class is set. */
  readonly changing: number[];
  /** And of those that `clone` marks. */
  readonly marked: number[];
  /** The types whose descendants must have consecutive numbers. */
  readonly ranged: number[];
}

/** Printed code. Positions count from its own first line. */
export interface Chunk {
  readonly code: string;
  readonly lines: number;
  readonly mappings: number[];
  /** For a source map. They are no plain data, so whoever stores a ledger must see to them. */
  readonly marks: readonly Mark[] | undefined;
}

/** What the analyses of the whole program ask about a function. */
export interface Profile {
  readonly role: IrFunction["role"];
  readonly splitting: Splitting | null;
  readonly convention: Convention | null;
  readonly calls: number[];
  /** The loops around each of `calls`. */
  readonly depths: number[];
  readonly took: number[];
  readonly waits: boolean;
  readonly resumable: boolean;
  readonly fails: boolean;
  readonly frame: number;
  /** Whether a caller could gain from its body. */
  readonly small: boolean;
  /** Whether it would be optimised further if it were called in a loop. */
  readonly cold: boolean;
  /** Whether it counts on which of its calls can lead back to it. */
  readonly localCells: boolean;
  /** What it writes at each stage of the optimiser, or "" for the same as at the stage before. */
  readonly writes: string[];
}

export interface Code extends Profile {
  readonly chunk: Chunk;
  readonly footprint: Footprint;
  /** The facts that the chunk is right for. Those of auxiliary functions stand with their parent. */
  readonly reads: Fact[];
}

export interface Kept extends Code {
  readonly callees: readonly IrFunction[];
}

/** A decision that several functions must agree on, about the thing with that number. */
export type Fact = `${"call" | "global" | "layout" | "range" | "packing" | "cells"} ${number}`;

/** A type as it is stored, after flattening. */
export interface Stored {
  readonly name: string;
  readonly base: number | null;
  readonly family: number;
  readonly primitive: boolean;
  readonly fields: [id: number, name: string, operand: Operand][];
}

export interface PackageRecord {
  readonly uses: number[];
  /** For each global, the function that initializes it, and the one to call for that, or null to call it everywhere. */
  readonly globals: [ensure: number, starter: number | null][];
}

export type Table<Row> = Record<number, Row | undefined>;

export interface Ledger {
  readonly catalogue: string[];
  readonly packages: Table<PackageRecord>;
  readonly demands: Table<Demands>;
  readonly code: Table<Code>;
  /** Whether a member function of a value changes it, where a caller has asked. */
  readonly changesReceiver: Table<boolean>;
  /** The functions and globals that any edit can change. */
  readonly surveyors: number[];
  readonly types: Table<Stored>;
  readonly globals: Table<[name: string, operand: Operand]>;
  readonly names: Table<string>;
  /** The first class number of each block of them, and how many there is room for. */
  readonly blocks: Table<[first: number, size: number]>;
  readonly facts: Record<Fact, string | undefined>;
  readonly cells: Record<CellKind, number>;
  readonly traces: Omit<TraceTable, "mappings">;
  /** How many rows the tables that only grow had when the whole program was last compiled. */
  readonly rowsWhenWhole: number;
}

/** An earlier compilation, and how the sources differ from what it saw. */
export interface Earlier {
  readonly ledger: Ledger;
  readonly edited: ReadonlySet<Package>;
  /** Those whose outline has changed, and all that mention those. */
  readonly reshaped: ReadonlySet<Package>;
  /** Whether the definition at this place, in a package that has been edited and not reshaped, is as it was. */
  isUntouched(span: Span): boolean;
}

/** The optimiser's choices that kept code counts on. Each gives nothing where the choice is free. */
export interface Pins {
  /** Whether objects hold this very member variable. */
  holds(field: Field): boolean | undefined;
  packs(type: Type): boolean | undefined;
  splitting(fn: IrFunction): Splitting | null | undefined;
  convention(fn: IrFunction): Convention | null | undefined;
  /** Whether kept code writes anything else at this stage than at the one before. */
  writesChangeAt(stage: number): boolean;
}

export function factOf(kind: Fact extends `${infer Kind} ${number}` ? Kind : never, id: number): Fact {
  return `${kind} ${id}`;
}

export function subjectOf(fact: Fact): number {
  return Number(fact.slice(fact.indexOf(" ") + 1));
}

export function writesAt({ writes }: Profile, stage: number): string {
  let at = Math.min(stage, writes.length - 1);
  while (writes[at] === "") at--;
  return writes[at];
}
