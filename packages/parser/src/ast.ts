import type { Span } from "./source.ts";

export interface Name {
  readonly span: Span;
  readonly text: string;
}

export interface NamePart extends Name {
  /** The types between angle brackets; empty when there are none. */
  readonly typeArgs: readonly Path[];
}

/** A name such as `a:b<c>:d`. It may name a type, a function, a variable, a thread or a package. */
export interface Path {
  readonly span: Span;
  readonly parts: readonly NamePart[];
  /**
   * Written as `T[]`, `T?`, `K->V`, `K&->V` or `fn(A)->R`. The one part is then `Array`, `Maybe`, `Map`,
   * `RefMap` or `Fn` (result first, `void` if left out), and always means the type in `core`.
   */
  readonly shorthand: boolean;
  /** Made by an extension. It is looked up from the root alone, whatever its visibility. */
  readonly fromRoot?: boolean;
  /** The checker's type, where an extension has it and cannot spell it. */
  readonly resolved?: unknown;
}

export type NumberSuffix = "b" | "i" | "n" | "l" | "w" | "f" | "d";

export type Format =
  | { readonly kind: "width" | "significant" | "fixed" | "scientific"; readonly value: number }
  | { readonly kind: "fill"; readonly codepoint: number }
  | { readonly kind: "left" | "right" | "hex" };

export interface Interpolation {
  readonly value: Expr;
  readonly formats: readonly Format[];
}

export type Condition =
  | { readonly kind: "test"; readonly span: Span; readonly value: Expr } // if (x)
  | { readonly kind: "bind"; readonly span: Span; readonly name: Name; readonly value: Expr } // if (y = x)
  | {
      readonly kind: "downcast"; // if (x as T), if (y = x as T)
      readonly span: Span;
      readonly name: Name | undefined;
      readonly value: Expr;
      readonly target: Path;
    };

export interface Branch {
  readonly condition: Condition;
  readonly body: Expr;
}

export interface Handler {
  readonly type: Path;
  readonly name: Name | undefined;
  readonly body: Expr;
}

export interface LambdaParam {
  readonly name: Name;
  readonly type: Path | undefined;
}

/** `name = value;` or `name(args);` in an init block, and the same two forms in a declaration. */
export type Initial =
  { readonly kind: "value"; readonly value: Expr } | { readonly kind: "arguments"; readonly args: readonly Expr[] };

export interface Initializer {
  readonly name: Name;
  readonly initial: Initial;
}

interface Forms {
  /** A minus sign directly before the digits is part of `value`. */
  integer: { value: bigint; hex: boolean; suffix: NumberSuffix | undefined };
  fraction: { value: number; suffix: "f" | "d" | undefined };
  boolean: { value: boolean };
  char: { codepoint: number };
  /** Text with its escapes resolved. `str { }` gives one of these too. */
  string: { parts: readonly (string | Interpolation)[] };
  null: Record<never, never>;
  /** `2 ms` */
  unit: { value: Expr; unit: Name };
  /** `[a, b]` or `T:[a, b]` */
  array: { element: Path | undefined; items: readonly Expr[] };
  /** `x`, `f(a)`, `a:b<T>(c)` or `Int[]`. `args` is undefined without parentheses. */
  name: { path: Path; args: readonly Expr[] | undefined };
  /** `receiver.name(args)` */
  member: { receiver: Expr; name: Name; args: readonly Expr[] | undefined };
  /** `super:name(args)`, where the name may be an operator. */
  super: { name: Name; args: readonly Expr[] };
  index: { receiver: Expr; index: Expr };
  /** The operator is named as its function is: `-`, `!`, `~`, `++*`, `*++`, `--*` or `*--`. */
  unary: { operator: Name; operand: Expr };
  /** Arithmetic, comparison, `is` and `!is`. The left side may nest without limit. */
  binary: { operator: Name; left: Expr; right: Expr };
  /** `=`, `+=` and the like. */
  assign: { operator: Name; target: Expr; value: Expr };
  /** `a # b # c` */
  concat: { operands: readonly Expr[] };
  /** `?x` */
  maybe: { value: Expr };
  parens: { value: Expr };
  /** `type` is undefined for `var`. `T x;` has an empty argument list. */
  declare: { type: Path | undefined; name: Name; initial: Initial };
  block: { items: readonly Expr[] };
  /** A lone semicolon. */
  empty: Record<never, never>;
  /** An `else if` chain is one node, so that its length is not nesting. */
  if: { branches: readonly Branch[]; otherwise: Expr | undefined };
  unless: { condition: Condition; body: Expr };
  /** `do first while (condition) second`, with any part left out. */
  loop: { first: Expr | undefined; condition: Condition | undefined; second: Expr | undefined };
  for: { start: Expr; test: Expr; update: Expr; body: Expr };
  rangeFor: { key: Name | undefined; value: Name; range: Expr; body: Expr };
  break: Record<never, never>;
  continue: Record<never, never>;
  return: { value: Expr | undefined };
  throw: { value: Expr };
  try: { body: Expr; handlers: readonly Handler[] };
  /** `fail "text"` has no condition. */
  assert: { condition: Condition | undefined; message: Expr | undefined };
  lambda: { params: readonly LambdaParam[]; body: Expr };
  /** `&f`, `&f(Int)`, `&object.f` or `&object.f(Int)`. */
  pointer: { receiver: Expr | undefined; path: Path; params: readonly Path[] | undefined };
  spawn: { thread: Expr | undefined; call: Expr };
  /** `init(args) { members }`, only among the statements of a constructor. */
  init: { args: readonly Expr[] | undefined; members: readonly Initializer[] };
  /** `super(args);` or `self(args);`, only among the statements of a constructor. */
  delegate: { to: "super" | "self"; args: readonly Expr[] };
  /** Only extensions make the next four. `cleanup` runs on every way out of `body`. */
  finally: { body: Expr; cleanup: Expr };
  /** The whole body of a function that gives a `Sequence`, which runs as far as each `yield` in it. */
  iterator: { body: Expr };
  yield: { value: Expr };
  /** Stands for other syntax that depends on what names mean. The checker says what `site` is. */
  deferred: { expand(site: unknown): Expr };
  /** A JavaScript expression without effects, as a `Js`. Library only. */
  javascript: { code: string };
  /** Stands where the parser reported an error. */
  error: Record<never, never>;
}

export type Node<Kind extends keyof Forms> = { readonly kind: Kind; readonly span: Span } & Readonly<Forms[Kind]>;
export type Expr = { [Kind in keyof Forms]: Node<Kind> }[keyof Forms];

export type Visibility = "public" | "protected" | "package" | "private";

/** One term of `requires(ordered(T), !void(U))`. Library only. */
export interface Requirement {
  readonly negated: boolean;
  readonly predicate: Name;
  readonly types: readonly Path[];
}

interface Declared {
  readonly span: Span;
  readonly name: Name;
  /** Sections such as `private:` are already applied. */
  readonly visibility: Visibility;
  /** The comment before the definition, without its markers. */
  readonly doc: string | undefined;
  /** From `template<T, U>`. Library only. */
  readonly typeParams: readonly Name[];
  readonly requirements: readonly Requirement[];
}

export interface Param {
  readonly type: Path;
  /** Only a constructor's leading `Thread` goes without. */
  readonly name: Name | undefined;
}

export type FunctionBody =
  | { readonly kind: "block"; readonly block: Node<"block">; readonly hasErrors: boolean }
  | { readonly kind: "extern"; readonly span: Span; readonly code: string } // Library only.
  | { readonly kind: "intrinsic"; readonly name: Name } // Library only.
  // An extension writes it once the signature is known. The checker says what the two types are.
  | { readonly kind: "supplied"; supply(fn: unknown): unknown }
  | { readonly kind: "none" };

export interface FunctionDefinition extends Declared {
  readonly kind: "function";
  /** `init` and `cast` are constructors, and carry that word as their name. */
  readonly form: "plain" | "assign" | "init" | "cast";
  /** Defined for the plain form. */
  readonly result: Path | undefined;
  /** `T& name()`. Library only. */
  readonly returnsReference: boolean;
  readonly params: readonly Param[];
  /** Single words after the colon, such as `override`. */
  readonly options: readonly Name[];
  /** From `on T`, or from an `on T:` section. */
  readonly thread: Path | undefined;
  readonly body: FunctionBody;
}

export interface TypeDefinition extends Declared {
  readonly kind: "class" | "value";
  readonly base: Path | undefined;
  /** From `on T` or `on ?`. */
  readonly thread: Path | "dynamic" | undefined;
  /** From an `on T:` section, which yields to what the type says itself. */
  readonly sectionThread: Path | undefined;
  /** The other options, such as `final`. */
  readonly options: readonly Path[];
  readonly members: readonly Member[];
}

export interface EnumElement {
  readonly name: Name;
  readonly value: bigint | undefined;
  readonly doc: string | undefined;
}

export interface EnumDefinition extends Declared {
  readonly kind: "enum";
  readonly bitmask: boolean;
  readonly elements: readonly EnumElement[];
}

export interface FieldDefinition extends Declared {
  readonly kind: "field";
  readonly type: Path;
  readonly initial: Expr | undefined;
}

export interface GlobalDefinition extends Declared {
  readonly kind: "global";
  readonly type: Path;
  readonly thread: Path;
  readonly initial: Expr | undefined;
}

export interface ThreadDefinition extends Declared {
  readonly kind: "thread";
}

export type Member = FunctionDefinition | TypeDefinition | EnumDefinition | FieldDefinition;
export type Definition = FunctionDefinition | TypeDefinition | EnumDefinition | GlobalDefinition | ThreadDefinition;

export interface FileSyntax {
  readonly uses: readonly Path[];
  readonly definitions: readonly Definition[];
  /** Every name of several parts, other than those after `use`. */
  readonly qualified: readonly Path[];
}
