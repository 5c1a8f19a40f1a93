import type { Diagnostic, Span } from "@stormc/parser";
import type { Field, Global, StormFunction, Variable } from "./entities.ts";
import type { Type } from "./type.ts";

export type Constant = number | bigint | boolean | string | null;

/** A Bool, or a weak cast that succeeds when `value` is not null and, given a `target`, is of that class. */
export type Condition =
  | { readonly kind: "test"; readonly value: Expr }
  | {
      readonly kind: "weakCast";
      readonly value: Expr;
      readonly target: Type | undefined;
      readonly variable: Variable | undefined;
    };

export interface Branch {
  readonly condition: Condition;
  readonly body: Expr;
}

export interface Handler {
  readonly type: Type;
  readonly variable: Variable | undefined;
  readonly body: Expr;
}

export interface Initializer {
  readonly field: Field;
  readonly value: Expr;
}

interface Forms {
  constant: { value: Constant };
  local: { variable: Variable };
  field: { object: Expr; field: Field };
  global: { global: Global };
  /** A constructor gives the new object. `direct` turns virtual dispatch off. `site` is the place for traces. */
  call: { fn: StormFunction; args: readonly Expr[]; direct: boolean; site: Span };
  /** To a base type, or from one Maybe to a Maybe of a base. */
  upcast: { value: Expr };
  /** From T to `T?`. */
  wrap: { value: Expr };
  same: { left: Expr; right: Expr };
  /** Joins strings. */
  concat: { parts: readonly Expr[] };
  /** The storage of an array literal. */
  storage: { items: readonly Expr[] };
  /** A function object, from the values of its member variables. */
  closure: { captures: readonly Expr[] };
  /** A reference variable is bound to the place that `value` names. */
  declare: { variable: Variable; value: Expr };
  assign: { target: Expr; value: Expr };
  /** Gives its last item unless its type is void. Variables outlive a block that is not `scoped`. */
  block: { items: readonly Expr[]; scoped: boolean };
  if: { branches: readonly Branch[]; otherwise: Expr | undefined };
  /** The condition's variable lives on, since `body` never completes. */
  unless: { condition: Condition; body: Expr };
  /**
   * Runs `first`, tests, runs `second`, and repeats. `continue` goes to `update`. A jump in the condition of a
   * loop with neither `first` nor `update` belongs to the enclosing loop.
   */
  loop: { first?: Expr; condition?: Condition; second?: Expr; update?: Expr };
  break: Record<never, never>;
  continue: Record<never, never>;
  /** A lambda's result type may be settled after its body, and the value is converted then. */
  return: { result: { value: Expr | undefined } };
  throw: { value: Expr };
  try: { body: Expr; handlers: readonly Handler[] };
  finally: { body: Expr; cleanup: Expr };
  /** Runs a constructor of the base or of the same type on the object under construction. */
  delegate: { fn: StormFunction; args: readonly Expr[] };
  /** Gives the type's own member variables their values, in this order. */
  initialize: { members: readonly Initializer[] };
  error: Record<never, never>;
}

export type Node<Kind extends keyof Forms> = {
  readonly kind: Kind;
  readonly span: Span;
  readonly type: Type;
} & Readonly<Forms[Kind]>;
export type Expr = { [Kind in keyof Forms]: Node<Kind> }[keyof Forms];

export interface Body {
  readonly params: readonly Variable[];
  /** In a constructor, the variables that stand for the object as it is being made. */
  readonly selves: readonly Variable[];
  readonly expr: Expr;
  readonly errors: readonly Diagnostic[];
}
