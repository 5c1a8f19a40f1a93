// Checks the expressions of a query, and spells them.
import type { Span } from "@stormc/parser";
import { checkCase, checkCoalesce } from "./choices.ts";
import { compared, converted, decimalArithmetic, ordered, postgresCast, unified } from "./conversions.ts";

import * as errors from "./errors.ts";
import type { QueryScope, StormValue, Term } from "./scope.ts";
import { except, joined, type Sql, sql } from "./sql.ts";
import { checkExists, checkInQuery, checkValueQuery } from "./subqueries.ts";
import type { Expr, Node } from "./tree.ts";
import { comparable, isInteger, isNumber, isOpen, isText, type SqlType } from "./types.ts";

const NOW = except("datetime('now')", {
  postgres: "to_char(clock_timestamp() AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS')",
  mysql: "DATE_FORMAT(UTC_TIMESTAMP(), '%Y-%m-%d %H:%i:%s')",
});

function constant(text: Sql, type: SqlType): Term {
  return { sql: text, type, nullable: false, loose: [] };
}

/** NULL in any operand makes the result NULL. */
export function combined(text: Sql, type: SqlType, ...operands: Term[]): Term {
  return {
    sql: text,
    type,
    nullable: operands.some((operand) => operand.nullable),
    maybe: operands.some((operand) => operand.maybe),
    loose: operands.flatMap((operand) => operand.loose),
    operands,
    widened: operands.every((operand) => operand.type !== "Long" || operand.widened),
  };
}

function expect(scope: QueryScope, span: Span, term: Term, fits: boolean, needs: string, hint?: string): void {
  if (fits || isOpen(term.type)) return;
  scope.reportIfTyped(errors.wrongOperand(span, { message: `${needs}, but this is ${term.type}`, hint }));
}

export function expectComparable(scope: QueryScope, span: Span, left: SqlType, right: SqlType): void {
  if (comparable(left, right)) return;
  const hint = "convert the Storm value inside ${...}, as in ${n.toS} or ${text.toInt}";
  scope.reportIfTyped(errors.wrongOperand(span, { message: `${left} cannot be compared with ${right}`, hint }));
}

function boundTerm(scope: QueryScope, node: StormValue, array: boolean): Term {
  const bound = scope.around.bind(node);
  const { type, maybe, place } = bound;
  if (bound.array !== array && type !== "unknown") {
    const [message, hint] = array
      ? [`IN needs an array, but this is ${type}`, "put a list of values in parentheses"]
      : ["an array can stand only after IN", "write it without parentheses: x IN values"];
    scope.around.report(errors.wrongOperand(node.span, { message, hint }));
  }
  // An untyped query may mean a date by its text, or an integer by its Bool. The server can tell.
  const cast = scope.typed || (type !== "Str" && type !== "Bool") ? postgresCast(type, array) : undefined;
  return { sql: sql`?${String(place + 1)}${cast}`, type, nullable: maybe, maybe, bound: { place, array }, loose: [] };
}

/** In a typed query a column hides a variable. In an untyped one, only the variables are known. */
function checkName(scope: QueryScope, node: Node<"name">): Term {
  const found = scope.findColumn(node) ?? (node.table ? undefined : scope.aliases.get(node.name.text));
  if (found) return found;
  const isVariable = !node.table && scope.around.isVariable(node.name);
  return isVariable ? boundTerm(scope, node, false) : scope.unknownColumn(node, !node.table);
}

function checkComparison(scope: QueryScope, node: Node<"binary">, left: Term, right: Term): Term {
  const { span, operator } = node;
  expectComparable(scope, span, left.type, right.type);
  if (left.column && left.column.source === right.column?.source && left.column.column === right.column.column) {
    scope.around.report(errors.selfComparison(span, { name: left.column.name.text }));
  }
  if (left.type === "NULL" || right.type === "NULL") scope.around.report(errors.comparedWithNull(span));
  const pins = (a: Term, b: Term): NonNullable<Term["pinned"]> =>
    operator === "=" && a.column && a.loose.length > 0 && b.loose.length === 0 ? [a.column.column] : [];
  const [a, b] = compared(scope, [left, right]);
  const term = combined(sql`(${a.sql} ${operator} ${b.sql})`, "Bool", a, b);
  return { ...term, pinned: [...pins(a, b), ...pins(b, a)] };
}

/** MySQL would refuse a negative result of an unsigned operand. */
function signed({ sql: text, type, bound }: Term): Sql {
  return type === "Nat" && !bound ? except(text, { mysql: sql`CAST(${text} AS SIGNED)` }) : text;
}

function checkArithmetic(scope: QueryScope, node: Node<"binary">, ...operands: Term[]): Term {
  const { operator } = node;
  const [a, b] = operands.map(({ type }) => type);
  const [left, right] = (a === "Decimal" || b === "Decimal") && comparable(a, b) ? unified(scope, operands) : operands;
  const [fits, needs] = operator === "%" ? [isInteger, "integers"] : [isNumber, "numbers"];
  const hint = operator === "+" ? "text is joined by ||" : undefined;
  expect(scope, node.left.span, left, fits(left.type), `'${operator}' needs ${needs}`, hint);
  if (fits(left.type)) expect(scope, node.right.span, right, fits(right.type), `'${operator}' needs ${needs}`, hint);
  if (left.type === "Decimal")
    return combined(decimalArithmetic(left.sql, operator, right.sql), "Decimal", left, right);
  const types = [left.type, right.type];
  const widest = (["Double", "unknown", "Word", "Long"] as const).find((type) => types.includes(type)) ?? "Int";
  const type = types.every((each) => isNumber(each) || isOpen(each)) ? widest : "unknown";
  const spelt = operator === "/" && isInteger(type) ? except("/", { mysql: "DIV" }) : operator;
  // PostgreSQL alone would work in the size of the columns.
  const widened = except("", { postgres: isInteger(type) ? "::int8" : "" });
  return combined(sql`((${signed(left)})${widened} ${spelt} ${signed(right)})`, type, left, right);
}

/** Everywhere as in SQLite, LIKE ignores case and has no escape character. */
function likeText(left: Sql, right: Sql): Sql {
  return except(sql`(${left} LIKE ${right})`, {
    postgres: sql`(${left} ILIKE ${right} ESCAPE '')`,
    mysql: sql`(LOWER(${left}) LIKE LOWER(REPLACE(${right}, '!', '!!')) ESCAPE '!')`,
  });
}

function checkBinary(scope: QueryScope, node: Node<"binary">): Term {
  const { operator } = node;
  if (operator === "AND" || operator === "OR") {
    const [left, right] = [node.left, node.right].map((side) => checkCondition(scope, side, operator));
    const term = combined(sql`(${left.sql} ${operator} ${right.sql})`, "Bool", left, right);
    return operator === "AND" ? { ...term, pinned: [...(left.pinned ?? []), ...(right.pinned ?? [])] } : term;
  }
  const [a, b] = [checkTerm(scope, node.left), checkTerm(scope, node.right)];
  if ("+-*/%".includes(operator)) return checkArithmetic(scope, node, a, b);
  if (operator !== "||" && operator !== "LIKE") return checkComparison(scope, node, a, b);
  const [left, right] = [a, b].map((term) => (isText(term.type) ? converted(scope, term, "Str") : term));
  expect(scope, node.left.span, left, left.type === "Str", `${operator} needs text`);
  expect(scope, node.right.span, right, right.type === "Str", `${operator} needs text`);
  if (operator === "LIKE") return combined(likeText(left.sql, right.sql), "Bool", left, right);
  const text = except(sql`(${left.sql} || ${right.sql})`, { mysql: sql`CONCAT(${left.sql}, ${right.sql})` });
  return combined(text, "Str", left, right);
}

export function checkAlike(scope: QueryScope, first: Expr, others: readonly Expr[]): Term[] {
  const terms = [first, ...others].map((node) => checkTerm(scope, node));
  for (const [at, { span }] of others.entries()) expectComparable(scope, span, terms[0].type, terms[at + 1].type);
  return compared(scope, terms);
}

function checkInArray(scope: QueryScope, node: Node<"inArray">): Term {
  const written = checkTerm(scope, node.operand);
  const { array: set } = node;
  if (set.kind !== "storm" && (set.kind !== "name" || set.table || !scope.around.isVariable(set.name))) {
    const hint = "name a variable, write ${...}, or put a list of values in parentheses";
    scope.around.report(errors.wrongOperand(set.span, { message: "IN needs an array", hint }));
    return { ...written, type: "Bool" };
  }
  const values = boundTerm(scope, set, true);
  expectComparable(scope, node.span, written.type, values.type);
  const [operand, array] = unified(scope, [written, values]);
  const item = ordered({ type: array.type, sql: sql`${array.type === "Buffer" ? "unhex(value)" : "value"}` });
  const text = except(sql`(${ordered(operand)} IN (SELECT ${item} FROM json_each(${array.sql})))`, {
    postgres: sql`(${operand.sql} = ANY(${array.sql}))`,
    mysql: sql`(${operand.sql} IN (${array.sql}))`,
  });
  return combined(text, "Bool", operand, array);
}

function checkAggregate(scope: QueryScope, { span, name, distinct, operand: written }: Node<"aggregate">): Term {
  const { allowsAggregates } = scope;
  if (!allowsAggregates) scope.around.report(errors.misplacedAggregate(span, { name }));
  if (allowsAggregates) scope.aggregates++;
  if (!written) return constant(sql`COUNT(*)`, "Nat");
  scope.allowsAggregates = false;
  const operand = checkTerm(scope, written);
  scope.allowsAggregates = allowsAggregates;

  // MySQL would average integers to four decimals.
  const exact = name === "AVG" && except("", { mysql: " + 0e0" });
  const args = sql`(${distinct && "DISTINCT "}${operand.sql}${exact})`;
  const ours = operand.type === "Decimal" && name !== "COUNT" && name !== "AVG";
  const call = sql`${ours ? except(name, { sqlite: `stormc_${name.toLowerCase()}` }) : name}${args}`;
  if (name === "COUNT") return constant(call, "Nat");
  const sums = name === "SUM" || name === "AVG";
  const fits = isNumber(operand.type) || (!sums && isText(operand.type) && operand.type !== "Uuid");
  expect(scope, written.span, operand, fits, `${name} needs numbers${sums ? "" : " or text"}`);
  const type = name === "AVG" ? "Double" : name === "SUM" && isInteger(operand.type) ? "Long" : operand.type;
  const cast = sums && postgresCast(type);
  // Without GROUP BY there may be no rows to go by.
  const nullable = operand.nullable || !scope.groups;
  return { sql: sql`${call}${cast}`, type, nullable, widened: operand.type !== "Long", loose: [] };
}

function checkInteger(scope: QueryScope, { span, value }: Node<"integer">): Term {
  if (BigInt.asIntN(64, value) !== value) {
    scope.around.report(errors.notAValue(span, { type: "this number", hint: "an integer must fit in a Long" }));
  }
  const type = BigInt.asIntN(32, value) === value ? "Int" : "Long";
  return { ...constant(sql`${value < 0n ? `(${value})` : `${value}`}`, type), natural: type === "Int" && value >= 0n };
}

export function checkTerm(scope: QueryScope, node: Expr): Term {
  return scope.groups ? scope.groups.termFor(scope, node, () => checkForm(scope, node)) : checkForm(scope, node);
}

function checkForm(scope: QueryScope, node: Expr): Term {
  switch (node.kind) {
    case "name":
      return checkName(scope, node);
    case "storm":
      return boundTerm(scope, node, false);
    case "integer":
      return checkInteger(scope, node);
    case "null":
      return { ...constant(sql`NULL`, "NULL"), nullable: true, maybe: true };
    case "now":
      return constant(NOW, "Str");
    case "unary": {
      const negates = node.operator === "-";
      const operand = negates ? checkTerm(scope, node.operand) : checkCondition(scope, node.operand, "NOT");
      if (negates) expect(scope, node.operand.span, operand, isNumber(operand.type), "'-' needs a number");
      if (operand.type === "Decimal") return combined(decimalArithmetic(sql`0`, "-", operand.sql), "Decimal", operand);
      const type = negates ? (operand.type === "Nat" ? "Int" : operand.type) : "Bool";
      return combined(sql`(${node.operator} ${signed(operand)})`, type, operand);
    }
    case "binary":
      return checkBinary(scope, node);
    case "isNull": {
      const operand = checkTerm(scope, node.operand);
      // Nothing else would tell PostgreSQL the type of a lone argument.
      const cast = !scope.typed && operand.type !== "unknown" && except("", { postgres: "::text" });
      return { ...constant(sql`(${operand.sql}${cast} IS NULL)`, "Bool"), loose: operand.loose, operands: [operand] };
    }
    case "in": {
      const [operand, ...items] = checkAlike(scope, node.operand, node.items);
      return combined(sql`(${operand.sql} IN (${joined(items.map((item) => item.sql))}))`, "Bool", operand, ...items);
    }
    case "between": {
      const [operand, low, high] = checkAlike(scope, node.operand, [node.low, node.high]);
      return combined(sql`(${operand.sql} BETWEEN ${low.sql} AND ${high.sql})`, "Bool", operand, low, high);
    }
    case "inArray":
      return checkInArray(scope, node);
    case "aggregate":
      return checkAggregate(scope, node);
    case "case":
      return checkCase(scope, node);
    case "coalesce":
      return checkCoalesce(scope, node);
    case "subquery":
      return checkValueQuery(scope, node);
    case "inQuery":
      return checkInQuery(scope, node);
    case "exists":
      return checkExists(scope, node);
  }
}

/** `after` is the keyword that wants it. */
export function checkCondition(scope: QueryScope, node: Expr, after: string): Term {
  const term = checkTerm(scope, node);
  expect(scope, node.span, term, term.type === "Bool", `${after} needs a condition`, "compare it with something");
  return term;
}

/** Where a bare name can only be a column, or the alias of one. */
export function checkColumnOrTerm(scope: QueryScope, node: Expr): Term {
  if (node.kind !== "name") return checkTerm(scope, node);
  const aliased = node.table ? undefined : scope.aliases.get(node.name.text);
  return aliased ?? scope.findColumn(node) ?? scope.unknownColumn(node, false);
}

/** The count after LIMIT or OFFSET, where a name can only be a variable. */
export function checkRowCount(scope: QueryScope, node: Expr, after: string): Sql {
  const isValue = node.kind === "storm" || (node.kind === "name" && !node.table && scope.around.isVariable(node.name));
  const term = isValue ? boundTerm(scope, node, false) : checkTerm(scope, node);
  const valid = isValue ? !term.maybe && (isInteger(term.type) || term.type === "unknown") : isCount(node);
  if (!valid) {
    const hint = "give a number, a variable or ${...}";
    scope.around.report(errors.wrongOperand(node.span, { message: `${after} needs a count of rows`, hint }));
  }
  return term.sql;
}

function isCount(node: Expr): boolean {
  return node.kind === "integer" && node.value >= 0n;
}
