// Declarations, in the form of the library's `src/node/sql/schema.ts`.
import type { ast } from "@stormc/parser";
import { standardLiteral } from "./literals.ts";
import { type Column, type Constraint, type Index, LONGEST_NAME, NOW, type Table } from "./tree.ts";

function texts(names: readonly ast.Name[]): string[] {
  return names.map(({ text }) => text);
}

/** FNV-1a. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/**
 * A migration knows a constraint as a declaration's own by the start of its name, and as unchanged by the hash at the
 * end. So these names are stored data, and must stay as they are.
 */
function constraintName(table: Table, constraint: Constraint, details: readonly unknown[]): string {
  const words = [table.name.text, ...texts(constraint.columns), constraint.kind];
  const hash = hashOf(JSON.stringify([...words, ...details]));
  return `${`stormc_${words.join("_")}`.slice(0, LONGEST_NAME - hash.length - 1)}_${hash}`;
}

function describeConstraint(table: Table, constraint: Constraint): { name: string } {
  const described = (details: readonly unknown[], rest: object): { name: string } => ({
    name: constraintName(table, constraint, details),
    ...{ kind: constraint.kind, columns: texts(constraint.columns), ...rest },
  });
  if (constraint.kind === "unique") return described([], {});
  if (constraint.kind === "check") return described([constraint.words], { condition: constraint.condition });
  const { onDelete, onUpdate } = constraint;
  const target = { table: constraint.table.text, targets: texts(constraint.targets), onDelete, onUpdate };
  return described([target.table, target.targets, onDelete, onUpdate], target);
}

function describeColumn(column: Column): object {
  const { kind, size, scale, unsigned, default: value } = column;
  return {
    name: column.name.text,
    type: { kind, size, scale: kind === "DECIMAL" ? scale : undefined, unsigned: unsigned || undefined },
    primaryKey: column.primaryKey,
    notNull: !column.allowNull,
    unique: column.unique,
    autoIncrement: column.autoIncrement,
    default: value === undefined ? null : value === NOW ? "CURRENT_TIMESTAMP" : standardLiteral(value),
    computedDefault: value === NOW || undefined,
    formerName: column.formerName?.text,
  };
}

export function describeIndex({ name, columns }: Index): object {
  return { name: name.text, columns: texts(columns) };
}

export function describeTable(table: Table): object {
  const constraints = table.constraints.map((constraint) => describeConstraint(table, constraint));
  return {
    name: table.name.text,
    columns: table.columns.map(describeColumn),
    indices: table.indices.map(describeIndex),
    // To say a thing twice is to say it once.
    constraints: [...new Map(constraints.map((each) => [each.name, each])).values()],
    partial: table.partial,
  };
}
