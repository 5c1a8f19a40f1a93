import type { Diagnostic } from "@stormc/parser";
import type { Type } from "./model/type.ts";

/** The members that a decorator adds to a type. */
export interface Expansion {
  /** A file in the library dialect, whose one class holds the members. It belongs to the decorator's package. */
  readonly text: string;
  /** What names in `text` stand for, so that it never has to spell one of the program's types. */
  readonly bindings: ReadonlyMap<string, Type>;
}

/** An option of a type, such as `serializable`, which a file may write once it uses the decorator's package. */
export interface Decorator {
  readonly package: readonly string[];
  readonly name: string;
  expand(type: Type, report: (diagnostic: Diagnostic) => void): Expansion;
}
