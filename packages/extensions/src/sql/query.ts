// A query, as Storm code. `COUNT FROM pet WHERE age > limit` becomes:
//
//     { var @value0 = limit;
//       var @values = sql:newList();
//       sql:addValue(@values, sql:sqlValue(@value0));
//       sql:countOf(sql:runQuery(connection, "SELECT COUNT(*) ...", "...", "...", @values, "first", true)); }
import { errorType, type Site, typeName, voidType } from "@stormc/checker";
import { type ast, type Diagnostic, internalName, type Span } from "@stormc/parser";
import { block, callLibrary, callTemplate, declare, deferred, local, text } from "../nodes.ts";
import { planDelete, planUpdate } from "./changes.ts";
import { connectionAt, connectionType, isConnection } from "./connection.ts";
import { takesDecimal } from "./conversions.ts";
import { databaseOf } from "./database.ts";
import { describeIndex, describeTable } from "./description.ts";
import * as errors from "./errors.ts";
import { planInsert } from "./insert.ts";
import { writtenDigits } from "./literals.ts";

import { isExact, type Plan } from "./plan.ts";
import { planCount, planSelect } from "./reads.ts";
import { rowPath } from "./rows.ts";
import { QueryScope, type StormValue, type Surroundings } from "./scope.ts";
import { DIALECTS, quoted, sql } from "./sql.ts";
import type { Database, Query, QueryOf } from "./tree.ts";
import { type ValueType, valueTypeOf } from "./types.ts";

type Planned = Exclude<Query, QueryOf<"createTable"> | QueryOf<"createIndex">>;

const UNKNOWN: ValueType = { type: "unknown", maybe: false, array: false };
const VALUES = internalName("values");

const UNTYPED_ONLY: Partial<Record<Query["kind"], string>> = {
  createTable: "CREATE TABLE",
  createIndex: "CREATE INDEX",
  dropTable: "DROP TABLE",
};

const READERS: Record<Plan["gives"], string> = {
  rows: "sql:untypedRows",
  row: "sql:firstUntypedRow",
  count: "sql:countOf",
  changes: "sql:changesOf",
  intKey: "sql:intKeyOf",
  longKey: "sql:keyOf",
  nothing: "sql:ignoreResult",
};

function plan(around: Surroundings, query: Planned): Plan {
  const scope = new QueryScope(around);
  switch (query.kind) {
    case "select":
      return planSelect(scope, query);
    case "count":
      return planCount(scope, query);
    case "insert":
      return planInsert(scope, query);
    case "update":
      return planUpdate(scope, query);
    case "delete":
      return planDelete(scope, query);
    case "dropTable":
      return { sql: sql`DROP TABLE ${quoted(query.table)}`, need: "effect", gives: "nothing" };
  }
}

function isVariable(site: Site, { span, text: name }: ast.Name): boolean {
  const type = site.typeOf(local(span, name));
  return type !== errorType && type !== voidType;
}

/** The Storm values in a query, in the order in which they are written and evaluated. */
function findValues(site: Site, database: Database | undefined, query: Planned): StormValue[] {
  const found = new Set<StormValue>();
  const bind = (value: StormValue): ValueType & { place: number } => ({ ...UNKNOWN, place: found.add(value).size });
  plan({ database, report: () => {}, isVariable: (name) => isVariable(site, name), bind, convert: () => {} }, query);
  return [...found].sort((a, b) => a.span.start - b.span.start);
}

function heldName(place: number): string {
  return internalName(`value${place}`);
}

function held({ span }: StormValue, place: number): ast.Expr {
  return local(span, heldName(place));
}

function typeOfHeld(site: Site, value: StormValue, place: number): ValueType | undefined {
  const type = site.typeOf(held(value, place));
  const found = valueTypeOf(type);
  if (found || type === errorType) return found;
  const hint =
    type.primitive === "enum"
      ? "convert it: ${x.v}"
      : "a query takes Bool, numbers, Str and Buffer, their Maybes, and after IN arrays of those";
  site.report(errors.notAValue(value.span, { type: typeName(type), hint }));
  return undefined;
}

function run(span: Span, planned: Plan): ast.Expr {
  const { sql: spell, need, gives, shape } = planned;
  const exact: ast.Expr = { kind: "boolean", span, value: isExact(planned) };
  const texts = DIALECTS.map((dialect) => text(span, spell({ dialect })));
  const args = [connectionAt(span), ...texts, local(span, VALUES), text(span, need), exact];
  const cursor = callLibrary(span, "sql:runQuery", ...args);
  if (!shape) return callLibrary(span, READERS[gives], cursor);
  return callTemplate(span, gives === "row" ? "sql:firstRow" : "sql:typedRows", rowPath(shape), cursor);
}

/** The values are in variables by now, so their types are known without checking any of them twice. */
function withValues(site: Site, database: Database | undefined, query: Planned, values: StormValue[]): ast.Expr {
  const { span } = query;
  const bound = new Map(values.map((value, place) => [value, { place, known: typeOfHeld(site, value, place) }]));
  let failed = [...bound.values()].some(({ known }) => !known);
  const conversions = new Map<number, string>();
  const around: Surroundings = {
    database,
    report(diagnostic: Diagnostic): void {
      failed = true;
      site.report(diagnostic);
    },
    isVariable: (name) => isVariable(site, name),
    bind(value) {
      const { place = 0, known = UNKNOWN } = bound.get(value) ?? {};
      return { ...known, place };
    },
    convert: (place, conversion) => void conversions.set(place, conversion),
  };
  const planned = plan(around, query);
  if (failed || database?.damaged) return { kind: "error", span };
  const added = values.map((value, place) => {
    const conversion = conversions.get(place);
    const digits = takesDecimal(conversion) && value.kind === "storm" && writtenDigits(value.value);
    const plain = callLibrary(span, "sql:sqlValue", digits ? text(span, digits) : held(value, place));
    const sent = conversion && callLibrary(span, "sql:converted", connectionAt(span), plain, text(span, conversion));
    return callLibrary(span, "sql:addValue", local(span, VALUES), sent || plain);
  });
  return block(span, declare(span, VALUES, callLibrary(span, "sql:newList")), ...added, run(span, planned));
}

function expand(site: Site, query: Query): ast.Expr {
  const { span } = query;
  const type = connectionType(site, span);
  const database = databaseOf(type);
  const what = database && UNTYPED_ONLY[query.kind];
  if (what) site.report(errors.needsUntyped(span, { what }));
  if (what || !isConnection(type)) return { kind: "error", span };

  const json = (description: object): ast.Expr => text(span, JSON.stringify(description));
  if (query.kind === "createTable") {
    const ifMissing: ast.Expr = { kind: "boolean", span, value: query.ifMissing };
    return callLibrary(span, "sql:createTable", connectionAt(span), json(describeTable(query.table)), ifMissing);
  }
  if (query.kind === "createIndex") {
    const { index } = query;
    const table = text(span, index.table.text);
    return callLibrary(span, "sql:createIndex", connectionAt(span), table, json(describeIndex(index)));
  }
  const values = findValues(site, database, query);
  const evaluated = values.map((value, place) =>
    declare(value.span, heldName(place), value.kind === "storm" ? value.value : local(value.span, value.name.text)),
  );
  const rest = deferred(span, (inner) => withValues(inner, database, query, values));
  return block(span, ...evaluated, rest);
}

export function queryExpression(query: Query): ast.Expr {
  return deferred(query.span, (site) => expand(site, query));
}
