import { allFields, type Field, isRecord } from "@stormc/checker";
import type { Expr, IrFunction, IrProgram, Local, Statement } from "../ir/ir.ts";
import { holdsRecord, isAtom, newLocal, read, storedFields } from "../ir/nodes.ts";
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
  return value?.kind === "new" && value.type === local.type;
}

function gatherFacts(fn: IrFunction): Map<Local, Facts> {
  const facts = new Map<Local, Facts>();
  const guarded = someStatement(fn.body, ({ kind }) => kind === "finally");
  const visit = (expr: Expr, use: "member" | "moved" | "shared"): void => {
    const found = expr.kind === "local" ? facts.get(expr.local) : undefined;
    if (found && use !== "member") found[use] = true;
    const inner =
      expr.kind === "field" ? "member" : expr.kind === "new" || expr.kind === "storage" ? "moved" : "shared";
    for (const arg of expr.args) visit(arg, inner);
  };
  eachStatement(fn.body, (statement) => {
    const local = definedLocal(statement);
    const value = mainValue(statement);
    if (
      local &&
      statement.kind === "let" &&
      (isRecord(local.type) ? local.owner : madeHere(local, value)) &&
      allFields(local.type).length <= MOST_MEMBERS
    ) {
      facts.set(local, { made: false, given: false, moved: false, shared: false, sources: [] });
    }
    if (statement.kind === "assign") visit(statement.target, "member");
    if (!value) return;
    const own = local && facts.get(local);
    if (
      own &&
      value.kind === "local" &&
      facts.has(value.local) &&
      value.local.type === local.type &&
      isRecord(local.type)
    ) {
      own.sources.push(value.local);
      return;
    }
    if (own && statement.kind === "assign" && !isRecord(local.type)) own.given = true;
    else if (own) own[madeHere(local, value) ? "made" : "given"] = true;
    // An object that is only returned can be made at that moment.
    if (statement.kind === "return" && value.kind === "local" && !isRecord(value.local.type) && !guarded) return;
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
    if (!isRecord(local.type) && (moved || given || sources.length > 0)) continue;
    const fromSplit = sources.some((source) => facts.get(source)?.made);
    const fromWhole = given || sources.some((source) => facts.get(source)?.shared || facts.get(source)?.given);
    if (!shared && (made || fromSplit) && !(fromWhole && moved)) chosen.add(local);
  }
  return chosen;
}

/**
 * Keeps a local value, or an object that never leaves the function, in one local for each member variable, so that it
 * needs no object:
 *
 *     let v = new Vec(a, b); v.x = v.y;   becomes   let v_x = a; let v_y = b; v_x = v_y;
 *
 * Gives whether it split anything, since the parts may be values too.
 */
export function splitValues(program: IrProgram, fn: IrFunction): boolean {
  if (!someStatement(fn.body, (statement) => mainValue(statement)?.kind === "new" && definedLocal(statement)))
    return false;
  const chosen = chooseLocals(gatherFacts(fn));
  if (chosen.size === 0) return false;
  const parts = new Map<Local, Map<Field, Local>>();
  for (const local of chosen) {
    const partOf = (field: Field): Local =>
      newLocal(`${local.name}_${field.name}`, field.type, holdsRecord(field.type), local.named);
    parts.set(local, new Map(storedFields(program, allFields(local.type)).map((field) => [field, partOf(field)])));
  }
  const partsOf = (expr: Expr): Map<Field, Local> | undefined =>
    expr.kind === "local" ? parts.get(expr.local) : undefined;
  const rewrite = (expr: Expr): Expr => {
    const part = expr.kind === "field" ? partsOf(expr.args[0])?.get(expr.field) : undefined;
    if (part) return read(part);
    const whole = partsOf(expr);
    return whole && expr.kind === "local"
      ? { kind: "new", args: [...whole.values()].map(read), type: expr.local.type }
      : mapArgs(expr, rewrite);
  };

  fn.body = rewriteStatements(fn.body, (statement) => {
    const { span } = statement;
    const local = definedLocal(statement);
    const targets = local && parts.get(local);
    const original = mainValue(statement);
    const value = original && rewrite(original);
    if (!local || !targets) {
      if (statement.kind === "assign") statement.target = rewrite(statement.target);
      if ("value" in statement && value) statement.value = value;
      return statement;
    }
    const before: Statement[] = [];
    const hold = (expr: Expr, like: Local): Expr => {
      const temporary = newLocal(like.name, like.type, true);
      before.push({ kind: "let", local: temporary, value: expr, span });
      return read(temporary);
    };
    const locals = [...targets.values()];
    const built = value?.kind === "new" && value.type === local.type ? value.args : undefined;
    const source = value && !built ? (isAtom(value) ? value : hold(value, local)) : undefined;
    const values = built ?? (source && takeApart(source, [...targets.keys()]));
    if (statement.kind === "let" || !values)
      return [
        ...before,
        ...locals.map((part, at): Statement => ({ kind: "let", local: part, value: values?.[at], span })),
      ];
    // The new members may be computed from the old ones.
    const held = values.map((each, at) => (each.kind === "constant" ? each : hold(each, locals[at])));
    return [
      ...before,
      ...locals.map((part, at): Statement => ({ kind: "assign", target: read(part), value: held[at], span })),
    ];
  });
  return true;
}
