import { allFields, type Field, isRecord, type Type } from "@stormc/checker";
import type { Expr, IrFunction, IrProgram, Local, Statement } from "../ir/ir.ts";
import {
  assignment,
  blank,
  choice,
  declaredType,
  FALSE,
  holdsRecord,
  isAtom,
  isNotNull,
  NULL,
  newLocal,
  not,
  read,
  recordIn,
  storedFields,
  TRUE,
  testedForNull,
} from "../ir/nodes.ts";
import { definedLocal, eachStatement, mainValue, mapArgs, rewriteStatements, someStatement } from "../ir/walk.ts";
import { takeApart } from "./interior-values.ts";

const MOST_MEMBERS = 16;

interface Facts {
  /** Given a new object somewhere, or a move from another local. */
  made: boolean;
  /** Given an existing object somewhere, which splitting would have to take apart. */
  given: boolean;
  /** Stored or returned somewhere, which splitting would have to put together. */
  moved: boolean;
  /** Lent or aliased somewhere, so that its object must exist. */
  shared: boolean;
  readonly sources: Local[];
}

function madeHere(local: Local, value: Expr | undefined): boolean {
  return value?.kind === "new" && value.type === (recordIn(local.type) ?? local.type);
}

function gatherFacts(fn: IrFunction): Map<Local, Facts> {
  const facts = new Map<Local, Facts>();
  const guarded = someStatement(fn.body, ({ kind }) => kind === "finally");
  const visit = (expr: Expr, use: "member" | "moved" | "shared"): void => {
    const found = expr.kind === "local" ? facts.get(expr.local) : undefined;
    if (found && use !== "member") found[use] = true;
    const inner =
      expr.kind === "field" || testedForNull(expr)
        ? "member"
        : expr.kind === "new" || expr.kind === "storage"
          ? "moved"
          : "shared";
    for (const arg of expr.args) visit(arg, inner);
  };
  eachStatement(fn.body, (statement) => {
    const local = definedLocal(statement);
    const value = mainValue(statement);
    if (
      local &&
      statement.kind === "let" &&
      (recordIn(local.type) ? local.owner : madeHere(local, value)) &&
      allFields(recordIn(local.type) ?? local.type).length <= MOST_MEMBERS
    ) {
      facts.set(local, { made: false, given: false, moved: false, shared: false, sources: [] });
    }
    if (statement.kind === "assign") visit(statement.target, "member");
    if (!value) return;
    const own = local && facts.get(local);
    const record = local && recordIn(local.type);
    if (own && record && value.kind === "constant") return;
    if (own && record && value.kind === "local" && facts.has(value.local) && recordIn(value.local.type) === record) {
      own.sources.push(value.local);
      return;
    }
    if (own && statement.kind === "assign" && !record) own.given = true;
    else if (own) own[madeHere(local, value) ? "made" : "given"] = true;
    // An object that is only returned can be made at that moment.
    if (statement.kind === "return" && value.kind === "local" && !recordIn(value.local.type) && !guarded) return;
    visit(value, local && !local.owner ? "shared" : "moved");
  });
  return facts;
}

/**
 * The locals that gain from being split: those that are made here, and never have to exist as an object before they
 * leave.
 */
function chooseLocals(facts: ReadonlyMap<Local, Facts>): Set<Local> {
  const chosen = new Set<Local>();
  for (const [local, { made, given, moved, shared, sources }] of facts) {
    // An object, unlike a value, has an identity, so it can go only if nothing but its members is used.
    if (!recordIn(local.type) && (moved || given || sources.length > 0)) continue;
    const fromSplit = sources.some((source) => facts.get(source)?.made);
    const fromWhole = given || sources.some((source) => facts.get(source)?.shared || facts.get(source)?.given);
    if (!shared && (made || fromSplit) && !(fromWhole && moved)) chosen.add(local);
  }
  return chosen;
}

interface Split {
  readonly type: Type;
  readonly parts: ReadonlyMap<Field, Local>;
  readonly isPresent: Local | undefined;
}

class Splitter {
  private readonly program: IrProgram;
  private readonly result: Type;
  private readonly splits = new Map<Local, Split>();

  constructor(program: IrProgram, chosen: ReadonlySet<Local>, result: Type) {
    this.program = program;
    this.result = result;
    for (const local of chosen) {
      const type = recordIn(local.type) ?? local.type;
      const partOf = (name: string, of: Type): Local => ({
        ...newLocal(`${local.name}_${name}`, of, holdsRecord(of), local.named),
        mayBeBlank: local.mayBeBlank || type !== local.type,
      });
      const parts = new Map(this.fieldsOf(type).map((field) => [field, partOf(field.name, field.type)]));
      const isPresent = type === local.type ? undefined : partOf("present", program.types.Bool);
      this.splits.set(local, { type, parts, isPresent });
    }
  }

  readonly statement = (statement: Statement): Statement | Statement[] => {
    const local = definedLocal(statement);
    const split = local && this.splits.get(local);
    const value = mainValue(statement);
    if (local && split) return this.define(statement, local, split, value);
    if (statement.kind === "assign") statement.target = this.expression(statement.target);
    const wanted =
      statement.kind === "assign"
        ? declaredType(statement.target)
        : statement.kind === "return"
          ? this.result
          : local?.type;
    if ("value" in statement && value) statement.value = this.expression(value, wanted);
    return statement;
  };

  private fieldsOf(type: Type): Field[] {
    return storedFields(this.program, allFields(type));
  }

  private splitOf(expr: Expr | undefined): Split | undefined {
    return expr?.kind === "local" ? this.splits.get(expr.local) : undefined;
  }

  /** A Maybe that is `wanted` as a value has been tested. */
  private expression(expr: Expr, wanted?: Type): Expr {
    const part = expr.kind === "field" ? this.splitOf(expr.args[0])?.parts.get(expr.field) : undefined;
    if (part) return read(part);
    const tested = this.splitOf(testedForNull(expr));
    if (tested && expr.kind === "operator") {
      const isPresent = tested.isPresent ? read(tested.isPresent) : TRUE;
      return expr.operator === "!=" ? isPresent : not(isPresent);
    }
    const whole = this.splitOf(expr);
    if (whole) {
      const made: Expr = { kind: "new", args: [...whole.parts.values()].map(read), type: whole.type };
      return whole.isPresent && !(wanted && isRecord(wanted)) ? choice(read(whole.isPresent), made, NULL) : made;
    }
    if (expr.kind !== "new" || !expr.args.some((arg) => this.splitOf(arg)?.isPresent))
      return mapArgs(expr, (arg) => this.expression(arg));
    const fields = this.fieldsOf(expr.type);
    return { ...expr, args: expr.args.map((arg, at) => this.expression(arg, fields[at].type)) };
  }

  /** Later passes count on a variable of a value type having an object. */
  private blankOf(type: Type): Expr {
    return isRecord(type)
      ? { kind: "new", type, args: this.fieldsOf(type).map((field) => this.blankOf(field.type)) }
      : blank(type);
  }

  private define(
    { kind, span }: Statement,
    local: Local,
    { type, parts, isPresent }: Split,
    original: Expr | undefined,
  ): Statement[] {
    const locals = [...parts.values()];
    const hold = (list: Statement[], expr: Expr, like: Local): Expr => {
      const temporary = newLocal(like.name, like.type, true);
      list.push({ kind: "let", local: temporary, value: expr, span });
      return read(temporary);
    };
    const declare = (part: Local, value: Expr | undefined): Statement => ({ kind: "let", local: part, value, span });
    const assign = (part: Local, value: Expr): Statement => assignment(read(part), value, span);
    const assignAll = (values: readonly Expr[]): Statement[] => {
      // The new members may be computed from the old ones.
      const list: Statement[] = [];
      const held = values.map((each, at) => (each.kind === "constant" ? each : hold(list, each, locals[at])));
      return [...list, ...locals.map((part, at) => assign(part, held[at]))];
    };

    const before: Statement[] = [];
    const value = original && this.expression(original, type);
    const isBuilt = value?.kind === "new" && value.type === type;
    const source = value && !isBuilt && !isAtom(value) ? hold(before, value, local) : value;
    const values = source && takeApart(source, [...parts.keys()]);
    if (!isPresent) {
      const definitions =
        kind === "assign" && values ? assignAll(values) : locals.map((part, at) => declare(part, values?.[at]));
      return [...before, ...definitions];
    }
    if (kind === "let")
      before.push(declare(isPresent, undefined), ...locals.map((part) => declare(part, this.blankOf(part.type))));
    if (!original || !source || !values) return before;
    const test =
      source.kind === "constant"
        ? FALSE
        : original.kind === "new"
          ? TRUE
          : this.expression(isNotNull(this.splitOf(original) ? original : source));
    return [
      ...before,
      {
        kind: "if",
        value: test,
        yes: [...assignAll(values), assign(isPresent, TRUE)],
        no: [assign(isPresent, FALSE)],
        span,
      },
    ];
  }
}

/**
 * Keeps a local value, or an object that never leaves the function, in one local for each member variable, so that it
 * needs no object:
 *
 *     let v = new Vec(a, b); v.x = v.y;   becomes   let v_x = a; let v_y = b; v_x = v_y;
 *
 * A Maybe of a value gets one more, which tells whether it is there. Gives whether it split anything, since the parts may be values too.
 */
export function splitValues(program: IrProgram, fn: IrFunction): boolean {
  if (!someStatement(fn.body, (statement) => mainValue(statement)?.kind === "new" && definedLocal(statement)))
    return false;
  const chosen = chooseLocals(gatherFacts(fn));
  if (chosen.size === 0) return false;
  fn.body = rewriteStatements(fn.body, new Splitter(program, chosen, fn.result).statement);
  return true;
}
