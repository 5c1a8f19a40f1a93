import type { ast, Diagnostic, Syntax } from "@stormc/parser";
import type { Context, Field, Package } from "./model/entities.ts";
import type { Type } from "./model/type.ts";

/** Source in the library dialect. It belongs to the decorator's package. */
export interface Code {
  readonly text: string;
  /** What names in `text` stand for, so that it never has to spell one of the program's types. */
  readonly bindings: ReadonlyMap<string, Type>;
}

/**
 * A static function whose body is written when a call first reaches it, and so can depend on the whole program. It has
 * the option `late`.
 */
export interface LateFunction {
  /** All that goes before the body. It sees the bindings of the expansion, and so does the body. */
  readonly header: string;
  /** The statements of the body. */
  body(): Code;
}

/** The members that a decorator adds to a type. `text` is a file whose one class holds them. */
export interface Expansion extends Code {
  /** Static functions to add under these names. Each gives the value written beside a member variable. */
  readonly initialValues?: ReadonlyMap<string, Field>;
  readonly lateFunctions?: readonly LateFunction[];
}

/** An option of a type, such as `serializable`, which a file may write once it uses the decorator's package. */
export interface Decorator {
  readonly package: readonly string[];
  readonly name: string;
  /** It must not ask any type for its functions, since those may be waiting for this very expansion. */
  expand(type: Type, report: (diagnostic: Diagnostic) => void): Expansion;
}

/** What a `deferred` node is told when it is checked. */
export interface Site {
  readonly context: Context;
  /** Checks an expression on trial. Its errors go nowhere. */
  typeOf(expr: ast.Expr): Type;
  report(diagnostic: Diagnostic): void;
}

/** What a `supplied` body gives for its function: statements, which see the parameters. */
export interface Supplied extends Code {
  /** The package that they belong to. */
  readonly package: readonly string[];
}

/** Classes of a library package that are written when they are first named, such as the rows of a query. */
export interface TypeFamily {
  readonly package: readonly string[];
  /**
   * The name says all about the class, so that a later compilation can find it again. It has no spaces, and need not
   * be an identifier: the class goes by any name within its own text.
   */
  write(name: string, home: Package): Code | undefined;
}

export interface Extensions {
  readonly syntaxes: readonly Syntax[];
  readonly decorators: readonly Decorator[];
  readonly families?: readonly TypeFamily[];
}
