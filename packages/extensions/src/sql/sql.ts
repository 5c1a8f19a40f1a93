// SQL that is written once and spelt for each kind of database.
import type { Column } from "./tree.ts";

export const DIALECTS = ["sqlite", "postgres", "mysql"] as const;
export type Dialect = (typeof DIALECTS)[number];

export interface Style {
  readonly dialect: Dialect;
  /** Stand in for columns, where MySQL is asked what a row will be. */
  readonly replaced?: ReadonlyMap<Column, Sql>;
  /** Set in a CHECK: the most digits that its decimals have after the point. */
  readonly checkScale?: number;
}

export type Sql = (style: Style) => string;
type Part = Sql | string | undefined | false;

function spell(part: Part, style: Style): string {
  return typeof part === "function" ? part(style) : part || "";
}

/** A part that is undefined or false is left out. */
export function sql(texts: TemplateStringsArray, ...parts: Part[]): Sql {
  return (style) => texts.reduce((all, text, index) => all + spell(parts[index - 1], style) + text);
}

export function joined(parts: readonly Part[], separator = ", "): Sql {
  return (style) => parts.map((part) => spell(part, style)).join(separator);
}

/** `usual`, except in the dialects named. */
export function except(usual: Part, others: Partial<Record<Dialect, Part>>): Sql {
  return (style) => spell(others[style.dialect] ?? usual, style);
}

/** Names are identifiers, so they need no escapes. SQLite would read an unknown name in double quotes as text. */
export function quoted({ text }: { readonly text: string }): Sql {
  return except(`\`${text}\``, { postgres: `"${text}"` });
}

/** A part that a database has no way to say. The library's `runCompiledSql` refuses the query with the message. */
export function lacking(message: string): string {
  return `\n-- ${message}\n`;
}

/**
 * An expression that fails when it is reached. SQLite and MySQL have no such function, but quote these mistakes in
 * their errors, where the library's `raisedIn` finds the message. PostgreSQL has no need of it.
 */
export function raise(message: string): Sql {
  const text = `'stormc: ${message}'`;
  return except(`json_extract('{}', ${text})`, { mysql: `EXP(1000 + LENGTH(${text}))` });
}
