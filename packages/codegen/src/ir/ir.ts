import type { Catalogue, Field, NumberKind, Type, typed } from "@stormc/checker";
import type { Span } from "@stormc/parser";
import type { Kept, Pins } from "../reuse/ledger.ts";
import type { Extern } from "./extern.ts";

// The intermediate form. A call, or an extern with effects, is always the whole value of a `let` or an
// `evaluate`. Every other expression is free of effects and cannot fail, so the order of evaluation is the
// order of the statements. Only the last pass, which nests temporaries for the reader, gives that up.

export interface Local {
  name: string;
  readonly type: Type;
  /** Whether the programmer named it. */
  named: boolean;
  /** Whether a value in it is its own, so that storing it elsewhere is a move. Otherwise it is an alias. */
  owner: boolean;
  /** Set for a part of a Maybe. While that is null, so may be any reference in the part, whatever its type. */
  mayBeBlank: boolean;
}

export interface GlobalSlot {
  readonly id: number;
  readonly name: string;
  readonly type: Type;
}

/** A place in a program's function that can show in a trace. Library code has none. */
export interface Site {
  readonly span: Span;
  readonly functionName: string;
  readonly inlinedAt: Site | undefined;
}

/** What an operator works on. Enums count as Nat, and whatever is compared by identity as `reference`. */
export type Operand = NumberKind | "Bool" | "Char" | "Str" | "reference";

export type CellKind = "Int" | "Long" | "Word" | "Double" | "reference";

export type Operator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "%"
  | "&"
  | "|"
  | "^"
  | "<<"
  | ">>"
  | "negate"
  | "~"
  | "!"
  | "=="
  | "!="
  | "<"
  | "<="
  | ">"
  | ">=";

interface Forms {
  constant: { value: typed.Constant; operand: Operand };
  local: { local: Local };
  global: { slot: GlobalSlot };
  /** args: the object. A load with a `fallback` runs before its checks, and gives that if there is nothing to read. */
  field: { field: Field; fallback?: Expr };
  /** args: the storage and the index. */
  element: { type: Type; fallback?: Expr };
  /** args: the storage. */
  capacity: { type: Type };
  /** Storage for items of a type. args: none; or the capacity; or old storage, the capacity and how many items move. */
  slots: { type: Type };
  /** A slot of one of the program's own arrays, for what V8 would allocate in a local, an argument or a result. */
  cell: { index: number; holds: CellKind };
  /** `+` on strings takes any number of operands. A divisor is never zero. */
  operator: { operator: Operator; operand: Operand };
  convert: { from: Operand; to: Operand };
  /** args: the test and the two results. */
  choice: Record<never, never>;
  extern: { extern: Extern; site: Site | undefined };
  call: { fn: IrFunction; site: Site | undefined };
  /** args: every member variable that is stored, those of the bases first. */
  new: { type: Type };
  /** What `new` becomes just before it is printed. args: every slot of the type's shape. */
  object: { type: Type };
  /** args: the items, of this type. Without one it is a plain array. */
  storage: { type: Type | undefined };
  /** The number of an object's class. `type` is what is known of it. */
  classOf: { type: Type };
  classId: { type: Type };
  /** Whether an object known to be a `from` is a `type`. */
  classTest: { type: Type; from: Type };
  /** The number by which traces know a site. */
  site: { site: Site | undefined };
}

export type Node<Kind extends keyof Forms> = { readonly kind: Kind; readonly args: readonly Expr[] } & Readonly<
  Forms[Kind]
>;
export type Expr = { [Kind in keyof Forms]: Node<Kind> }[keyof Forms];

export interface Label {
  readonly name: string;
}

export interface Case {
  /** Constants, or the numbers of classes. */
  readonly labels: readonly Expr[];
  body: Statement[];
}

interface StatementForms {
  let: { local: Local; value: Expr | undefined };
  assign: { target: Expr; value: Expr };
  evaluate: { value: Expr };
  if: { value: Expr; yes: Statement[]; no: Statement[] };
  /** Endless. `continue` goes to `step`, which sees none of the body's locals. */
  loop: { label: Label; body: Statement[]; step: Statement[] };
  block: { label: Label; body: Statement[] };
  break: { label: Label };
  continue: { label: Label };
  return: { value: Expr | undefined };
  throw: { value: Expr };
  try: { body: Statement[]; error: Local; handler: Statement[] };
  finally: { body: Statement[]; cleanup: Statement[] };
  /** On a 32-bit integer or the number of a class. The last case takes all others too, and none runs into the next. */
  switch: { value: Expr; cases: Case[] };
}

export type Stmt<Kind extends keyof StatementForms> = { readonly kind: Kind; span?: Span } & StatementForms[Kind];
export type Statement = { [Kind in keyof StatementForms]: Stmt<Kind> }[keyof StatementForms];

/** The cells through which a function takes and gives the numbers that V8 would allocate. */
export interface Convention {
  readonly params: readonly (Expr | null)[];
  readonly result: Expr | null;
}

/** Which values a function takes and gives member by member. Types go by their numbers in the catalogue. */
export interface Splitting {
  readonly params: readonly (number | null)[];
  /** Each member's cell. The one without is returned. */
  readonly result: { readonly type: number; readonly cells: readonly (Expr | null)[] } | null;
}

export interface IrFunction {
  /** Its number in the catalogue. */
  readonly id: number;
  name: string;
  /** Where the program defines it. */
  site: Site | undefined;
  result: Type;
  params: Local[];
  body: Statement[];
  /**
   * `copy` gives a plain copy of a value. A call of the last three runs nothing. A `coroutine` gives a generator for
   * the scheduler, an `iterator` one that its caller runs, and a `callback` a function for JavaScript to call.
   */
  role: "plain" | "copy" | "slowPath" | "coroutine" | "iterator" | "callback";
  splitting: Splitting | null;
  convention: Convention | null;
  /** The functions whose bodies have gone straight into this one's, such as by inlining. */
  readonly took: Set<IrFunction>;
  /** The function that a pass has made this one from. The two are kept, or compiled again, together. */
  readonly parent?: IrFunction;
  /** Set if the code from an earlier compilation still serves. There is no body then. */
  kept: Kept | undefined;
}

/** Is shown each function when it has been lowered, and after each pass. Tests check the form with it. */
export interface Observer {
  passed(pass: string, fn: IrFunction, program: IrProgram): void;
}

export interface IrProgram {
  readonly entry: IrFunction;
  /** The classes that an object can have, while it is being made or afterwards. */
  readonly classes: ReadonlySet<number>;
  readonly catalogue: Catalogue;
  /** How many statements assign each global. */
  readonly assignments: ReadonlyMap<number, number>;
  /** What kept code counts on. */
  readonly pins: Pins | undefined;
  /** The member variables that have been replaced by others, such as those of the value that they held. */
  readonly flattened: Map<Field, readonly Field[]>;
  /** The value types whose Storage has become one of their members, and the type of those. */
  readonly packed: Map<Type, Type>;
  /** For each function, the types of the items in the Storage that it works on. */
  readonly stored: Map<IrFunction, Set<Type>>;
  /** How many cells have been handed out. */
  readonly cells: Record<CellKind, number>;
  /** For the locals that passes make. */
  readonly types: Readonly<Record<"Bool" | "Int" | "Nat" | "Double" | "Js", Type>>;
  storageOf(element: Type): Type;
  observer?: Observer;
}
