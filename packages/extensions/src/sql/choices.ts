// CASE and COALESCE, and the one type that their values, or those of a UNION's column, are given.
import { postgresCast, unified } from "./conversions.ts";
import * as errors from "./errors.ts";
import type { Located, QueryScope, Term } from "./scope.ts";
import { joined, type Sql, sql } from "./sql.ts";
import { checkAlike, checkCondition, checkTerm, combined } from "./terms.ts";
import type { Expr, Node } from "./tree.ts";
import { comparable, isInteger, isNumber, type SqlType } from "./types.ts";

/** The type that holds the numbers of all the terms, or else the one type that they have. */
function widestType(terms: readonly Term[]): SqlType {
  const typed = terms.filter(({ type }) => type !== "NULL");
  const deciding = typed.some(({ natural }) => !natural) ? typed.filter(({ natural }) => !natural) : typed;
  const types = new Set(deciding.map(({ type }) => type));
  if (types.size <= 1) return deciding[0]?.type ?? "NULL";
  if (![...types].every(isNumber)) return "unknown";
  if (types.has("Double")) return "Double";
  return types.has("Long") || types.has("Word") ? "Long" : "Int";
}

function spelledAs({ sql: text, type: from }: Term, to: SqlType): Sql {
  // Left as it is, an integer would be divided as one in SQLite.
  if (to === "Double" && isInteger(from)) return sql`(${text} + 0e0)`;
  // PostgreSQL takes a NULL for text, if it meets another first.
  return from === "NULL" ? sql`${text}${postgresCast(to)}` : text;
}

/** The terms, all with the type that holds any of them. `among` names them in an error. */
export function withOneType(scope: QueryScope, alternatives: readonly Located[], among: string): Term[] {
  const written = alternatives.map(({ term }) => term);
  const seen = new Set<SqlType>();
  for (const { span, term } of alternatives) {
    const other = [...seen].find((type) => !comparable(type, term.type));
    seen.add(term.type);
    if (!other) continue;
    const message = `${among} must have one type, but this is ${term.type} and an earlier one is ${other}`;
    scope.reportIfTyped(errors.wrongOperand(span, { message }));
    return written.map((each) => ({ ...each, type: "unknown" }));
  }
  const terms = unified(scope, written);
  const type = widestType(terms);
  return terms.map((term) => ({
    ...term,
    sql: spelledAs(term, type),
    type,
    widened: term.type !== "Long" || term.widened,
  }));
}

function checkAlternatives(scope: QueryScope, nodes: readonly Expr[], among: string): Term[] {
  const alternatives = nodes.map((node) => ({ span: node.span, term: checkTerm(scope, node) }));
  return withOneType(scope, alternatives, among);
}

export function checkCase(scope: QueryScope, { span, subject, branches, otherwise }: Node<"case">): Term {
  const whens = branches.map(({ when }) => when);
  const tests = subject ? checkAlike(scope, subject, whens) : whens.map((when) => checkCondition(scope, when, "WHEN"));
  const nothing = subject && whens.find((when) => when.kind === "null");
  if (nothing) scope.around.report(errors.comparedWithNull(nothing.span));
  const written: Expr[] = [...branches.map(({ result }) => result), otherwise ?? { kind: "null", span }];
  const results = checkAlternatives(scope, written, "the results of a CASE");
  const arms = tests.slice(subject ? 1 : 0).map((test, index) => sql`WHEN ${test.sql} THEN ${results[index].sql}`);
  const text = sql`(CASE ${subject && sql`${tests[0].sql} `}${joined(arms, " ")} ELSE ${results[branches.length].sql} END)`;
  const { nullable, maybe } = combined(text, results[0].type, ...results);
  return { ...combined(text, results[0].type, ...tests, ...results), nullable, maybe };
}

export function checkCoalesce(scope: QueryScope, node: Node<"coalesce">): Term {
  if (node.operands.length < 2) {
    scope.around.report(errors.wrongOperand(node.span, { message: "COALESCE needs at least two values" }));
  }
  const operands = checkAlternatives(scope, node.operands, "the values of a COALESCE");
  return {
    ...combined(sql`COALESCE(${joined(operands.map((operand) => operand.sql))})`, operands[0].type, ...operands),
    nullable: operands.every((operand) => operand.nullable),
    maybe: operands.every((operand) => operand.maybe),
  };
}
