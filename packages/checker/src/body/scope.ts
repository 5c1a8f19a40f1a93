import type { ast, Diagnostic, Span } from "@stormc/parser";
import { placeOf } from "../definitions/duplicates.ts";
import { type Report, resolveType } from "../definitions/names.ts";
import { type Context, newVariable, type RunsOn, type Variable } from "../model/entities.ts";
import { local } from "../model/nodes.ts";
import type { Type } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import type { Program } from "../program.ts";
import { duplicateVariable } from "./errors.ts";
import type { Operand } from "./operand.ts";

export interface PendingReturn {
  readonly span: Span;
  readonly operand: Operand | undefined;
  readonly result: { value: Expr | undefined };
}

/** What the scopes of one function or lambda share. */
export interface Frame {
  readonly name: string;
  readonly context: Context;
  /** A function pointer finds out at each call whether it needs a message. */
  readonly thread: RunsOn | "unknown";
  readonly errors: Diagnostic[];
  /** The result type; or the returns seen so far, while a lambda's is unknown; or nothing, where none is allowed. */
  readonly result: Type | PendingReturn[] | undefined;
  /** In an iterator function, the place that takes each value. */
  readonly yieldsTo?: Expr;
  /** For a lambda: where it is written, and how it gets its own copy of a variable from there. */
  readonly enclosing?: { readonly scope: Scope; capture(variable: Variable, span: Span): Expr };
}

const MISSING_NAMES: readonly string[] = ["E0202", "E0301"];

/** What the blocks of one body have seen so far. */
interface Shared {
  readonly touched: Set<Type>;
  readonly declared: Map<string, Variable>;
  /** The messages about missing names. */
  readonly missing: Set<string>;
}

export interface Loop {
  broken: boolean;
}

/** A block of code, with the variables declared in it so far. */
export class Scope {
  readonly frame: Frame;
  readonly loop: Loop | undefined;
  private readonly parent: Scope | undefined;
  private shared: Shared;
  private variables: Map<string, Variable> | undefined;
  private redeclarable: Set<Variable> | undefined;

  constructor(frame: Frame, parent?: Scope, loop?: Loop | null) {
    this.frame = frame;
    this.parent = parent;
    this.loop = loop === null ? undefined : (loop ?? parent?.loop);
    this.shared = parent?.shared ?? { touched: new Set(), declared: new Map(), missing: new Set() };
  }

  /** A scope for asking whether something would compile. Its errors go nowhere. */
  static trial(context: Context): Scope {
    return new Scope({ name: "", context, thread: undefined, errors: [], result: undefined });
  }

  /** Like `trial`, within this block. What it comes across is still news when the real code does. */
  trialChild(): Scope {
    const scope = new Scope({ ...this.frame, errors: [] }, this);
    scope.shared = { touched: new Set(), declared: new Map(), missing: new Set() };
    return scope;
  }

  get context(): Context {
    return this.frame.context;
  }

  get program(): Program {
    return this.frame.context.file.package.program;
  }

  get library(): boolean {
    return this.frame.context.file.package.library;
  }

  readonly report: Report = (diagnostic) => {
    // A name that is missing is one mistake, however often it is used.
    const { code, message } = diagnostic;
    if (this.shared.missing.has(message)) return;
    if (MISSING_NAMES.includes(code)) this.shared.missing.add(message);
    this.frame.errors.push(diagnostic);
  };

  child(loop?: Loop): Scope {
    return new Scope(this.frame, this, loop);
  }

  resolveType(path: ast.Path): Type {
    return resolveType(path, this.context, this.report);
  }

  /** Makes the errors in a type's members count against this function, which depends on them. */
  touch(type: Type): void {
    if (type.library || this.shared.touched.has(type)) return;
    this.shared.touched.add(type);
    this.frame.errors.push(...type.errors);
  }

  declare(name: ast.Name, type: Type, reference = false): Variable {
    const earlier = this.variables?.get(name.text);
    if (earlier && name.text !== "" && !this.redeclarable?.has(earlier)) {
      this.report(duplicateVariable(name.span, { name: name.text, place: placeOf(earlier.span) }));
    }
    return this.add(newVariable(name.text, name.span, type, reference));
  }

  /** Brings a variable into scope, hiding any of the same name. */
  add(variable: Variable): Variable {
    this.variables ??= new Map();
    this.variables.set(variable.name, variable);
    this.shared.declared.set(variable.name, variable);
    return variable;
  }

  /** Goes on as if a nested block began here and ran to the end of this one. */
  beginNested(): void {
    if (this.variables) this.redeclarable = new Set(this.variables.values());
  }

  /** The variable of that name, here or around an enclosing lambda. */
  find(name: string): Variable | undefined {
    return this.findOwn(name) ?? this.frame.enclosing?.scope.find(name);
  }

  /** Reads a variable that `find` gave, capturing it if it is from outside the lambda. */
  use(variable: Variable, span: Span): Expr {
    const { enclosing } = this.frame;
    return enclosing && this.findOwn(variable.name) !== variable
      ? enclosing.capture(variable, span)
      : local(span, variable);
  }

  /** The latest variable of that name in this function, even if its block has ended. */
  findEnded(name: string): Variable | undefined {
    return this.shared.declared.get(name);
  }

  ownVariables(): Variable[] {
    return [...(this.variables?.values() ?? []), ...(this.parent?.ownVariables() ?? [])];
  }

  variableNames(): string[] {
    const outer = this.parent ?? this.frame.enclosing?.scope;
    return [...(this.variables?.keys() ?? []), ...(outer?.variableNames() ?? [])];
  }

  private findOwn(name: string): Variable | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const variable = scope.variables?.get(name);
      if (variable) return variable;
    }
    return undefined;
  }
}
