// The condition of a CHECK. It is checked as a WHERE on its table would be, and then has its literals written in.
import type { Diagnostic } from "@stormc/parser";
import * as errors from "./errors.ts";
import { EXAMPLES, isSpelt, type Literal, literalValue, standardLiteral, writtenDigits } from "./literals.ts";
import { QueryScope, type StormValue } from "./scope.ts";
import { DIALECTS, type Dialect } from "./sql.ts";
import { checkCondition } from "./terms.ts";
import type { Check, Expr, Table } from "./tree.ts";
import type { SqlType } from "./types.ts";

const TYPES: Readonly<Record<string, SqlType>> = { string: "Str", number: "Double", bigint: "Long", boolean: "Bool" };

function spelt(value: Literal, dialect: Dialect): string {
  const standard = standardLiteral(value);
  if (dialect === "sqlite" || !standard.includes("\\")) return standard;
  return `${dialect === "postgres" ? "E" : ""}${standard.replaceAll("\\", "\\\\")}`;
}

export function checkConstraint(
  table: Table,
  condition: Expr,
  report: (problem: Diagnostic) => void,
): Omit<Check, "kind" | "words"> {
  const nodes: StormValue[] = [];
  const values: Literal[] = [];
  const decimals = new Set<number>();
  const scope = new QueryScope({
    database: { name: table.name, tables: [table], damaged: false },
    report,
    isVariable: () => false,
    bind(node) {
      const value = node.kind === "storm" ? literalValue(node.value) : undefined;
      const facts = { message: "a CHECK can have only columns and literals", hint: "it is kept in the database" };
      if (value === undefined) report(errors.badDeclaration(node.span, facts));
      values.push(value ?? "");
      return { type: TYPES[typeof value] ?? "unknown", maybe: false, array: false, place: nodes.push(node) - 1 };
    },
    convert(place, kind) {
      const node = nodes[place];
      if (kind === "DECIMAL" && node.kind === "storm") values[place] = writtenDigits(node.value) ?? values[place];
      const facts = { message: `this is no ${kind}`, hint: `write it like ${EXAMPLES[kind]}` };
      if (!isSpelt(kind, values[place])) report(errors.badDeclaration(node.span, facts));
      else if (kind === "DECIMAL") decimals.add(place);
    },
  });
  scope.add({ table: table.name, alias: undefined });
  const term = checkCondition(scope, condition, "CHECK");
  if (scope.subqueries > 0)
    report(errors.badDeclaration(condition.span, { message: "a CHECK cannot have a subquery" }));
  const checkScale = Math.max(
    ...table.columns.map((column) => column.scale),
    ...[...decimals].map((place) => String(values[place]).split(".")[1]?.length ?? 0),
  );
  const textFor = (dialect: Dialect): string =>
    term.sql({ dialect, checkScale }).replace(/\?(\d+)/g, (_, number: string): string => {
      const place = Number(number) - 1;
      return `(${decimals.has(place) ? values[place] : spelt(values[place], dialect)})`;
    });
  const used = table.columns.filter((column) => term.loose.some((use) => use.column === column));
  return {
    columns: used.map(({ name }) => name),
    condition: Object.fromEntries(DIALECTS.map((dialect) => [dialect, textFor(dialect)])),
  };
}
