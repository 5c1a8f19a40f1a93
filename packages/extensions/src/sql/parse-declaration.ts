// DATABASE, TABLE and INDEX, and the rules that hold between their parts.
import { type ast, grammar } from "@stormc/parser";
import { checkConstraint } from "./checks.ts";
import * as errors from "./errors.ts";
import { complain, parseColumn } from "./parse-column.ts";
import { acceptWords, parseEnclosedList, parseSqlExpression } from "./parse-expression.ts";
import {
  type Column,
  type Database,
  type Expr,
  type ForeignKey,
  type Index,
  keyOf,
  LONGEST_NAME,
  numberedKey,
  type Table,
} from "./tree.ts";
import { declaredType } from "./types.ts";

type Cursor = grammar.Cursor;

/** A CHECK, before all the columns that it may name are known. */
interface WrittenCheck {
  readonly condition: Expr;
  readonly words: readonly string[];
}

function refuse(cursor: Cursor, { span }: Pick<ast.Name, "span">, message: string, hint?: string): void {
  complain(cursor, errors.badDeclaration(span, { message, hint }));
}

function reportRepeats(cursor: Cursor, names: readonly ast.Name[], among: string): void {
  const seen = new Set<string>();
  for (const { text, span } of names) {
    if (seen.has(text.toLowerCase())) complain(cursor, errors.repeatedName(span, { name: text, among }));
    seen.add(text.toLowerCase());
  }
}

function findColumns(cursor: Cursor, table: Table, names: readonly ast.Name[]): Column[] {
  const known = table.columns.map((column) => column.name.text);
  return names.flatMap(({ text: name, span }) => {
    const column = table.columns[known.indexOf(name)];
    if (!column)
      complain(cursor, errors.unknownColumn(span, { name, known, tables: table.name.text, orVariable: false }));
    return column ?? [];
  });
}

function parseNames(cursor: Cursor): ast.Name[] {
  const names = parseEnclosedList(cursor, () => cursor.name("a column"));
  reportRepeats(cursor, names, "these columns");
  return names;
}

/** Null for the default, which is to refuse. */
function parseAction(cursor: Cursor): ForeignKey["onDelete"] {
  if (cursor.accept("CASCADE")) return "CASCADE";
  if (acceptWords(cursor, "SET", "NULL")) return "SET NULL";
  if (cursor.accept("RESTRICT") || acceptWords(cursor, "NO", "ACTION")) return null;
  return cursor.unexpected("CASCADE, SET NULL or RESTRICT");
}

/** After the word REFERENCES. */
function parseForeignKey(cursor: Cursor, columns: readonly ast.Name[]): ForeignKey {
  const table = cursor.name("a table");
  const targets = cursor.at("(") ? parseNames(cursor) : [];
  const key: ForeignKey = { kind: "references", columns, table, targets, onDelete: null, onUpdate: null };
  for (;;) {
    if (acceptWords(cursor, "ON", "DELETE")) key.onDelete = parseAction(cursor);
    else if (acceptWords(cursor, "ON", "UPDATE")) key.onUpdate = parseAction(cursor);
    else return key;
  }
}

/** After the word CHECK. */
function parseCheck(cursor: Cursor): WrittenCheck {
  const { token: opener, index: first } = cursor;
  cursor.expect("(");
  const condition = parseSqlExpression(cursor);
  const words = cursor.tokens
    .slice(first + 1, cursor.index)
    .map(({ start, end }) => cursor.file.text.slice(start, end));
  cursor.close(opener, "')'");
  const varying = words.find((word, at) => word === "SELECT" || (word === "CURRENT" && words[at + 1] === "DATETIME"));
  if (varying) refuse(cursor, condition, "a CHECK can depend on nothing but its own row");
  return { condition, words };
}

/** These words may also be the names of columns. */
function acceptBeforeList(cursor: Cursor, word: string): boolean {
  return cursor.peek(1).text === "(" && cursor.accept(word);
}

function checkColumns(cursor: Cursor, table: Table): void {
  for (const column of table.columns) {
    const { name } = column;
    if (column.autoIncrement && column !== numberedKey(table)) {
      refuse(cursor, name, "AUTOINCREMENT needs an INTEGER without a default that is the whole primary key");
    }
    if (column.primaryKey && column.allowNull) refuse(cursor, name, "a primary key cannot ALLOW NULL");
  }
  if (table.columns.length === 0) refuse(cursor, table.name, "a table needs a column");
  const names = table.columns.map((column) => column.name);
  const formerNames = table.columns.flatMap((column) => column.formerName ?? []);
  reportRepeats(cursor, [...names, ...formerNames], `the columns of ${table.name.text}`);
  for (const name of [table.name, ...names]) {
    if (name.text.length > LONGEST_NAME)
      refuse(cursor, name, `a name in a database has at most ${LONGEST_NAME} characters`);
  }
}

function markKey(cursor: Cursor, table: Table, names: readonly ast.Name[]): void {
  if (keyOf(table).length > 0) {
    refuse(cursor, names[0], `${table.name.text} has a primary key already`, "list all its columns in one");
  }
  for (const column of findColumns(cursor, table, names)) column.primaryKey = true;
}

function markUnique(cursor: Cursor, table: Table, names: readonly ast.Name[]): void {
  const columns = findColumns(cursor, table, names);
  if (columns.length === 1) columns[0].unique = true;
  else table.constraints.push({ kind: "unique", columns: names });
}

/** After the word TABLE. The targets of its foreign keys are not checked. */
function parseTable(cursor: Cursor): Table {
  const columns: Column[] = [];
  const table: Table = {
    name: cursor.name("the name of the table"),
    columns,
    indices: [],
    constraints: [],
    partial: false,
  };
  const keys: ast.Name[][] = [];
  const uniques: ast.Name[][] = [];
  const checks: WrittenCheck[] = [];
  const parseConstraint = ({ name }: Column): boolean => {
    if (cursor.accept("CHECK")) checks.push(parseCheck(cursor));
    else if (cursor.accept("REFERENCES")) table.constraints.push(parseForeignKey(cursor, [name]));
    else return false;
    return true;
  };
  parseEnclosedList(cursor, () => {
    if (acceptWords(cursor, "PRIMARY", "KEY")) keys.push(parseNames(cursor));
    else if (acceptBeforeList(cursor, "UNIQUE")) uniques.push(parseNames(cursor));
    else if (acceptBeforeList(cursor, "CHECK")) checks.push(parseCheck(cursor));
    else if (acceptWords(cursor, ".", ".", ".")) table.partial = true;
    else if (acceptWords(cursor, "FOREIGN", "KEY")) {
      const names = parseNames(cursor);
      cursor.expect("REFERENCES");
      table.constraints.push(parseForeignKey(cursor, names));
    } else columns.push(parseColumn(cursor, parseConstraint));
  });
  for (const names of keys) markKey(cursor, table, names);
  for (const names of uniques) markUnique(cursor, table, names);
  checkColumns(cursor, table);
  for (const { condition, words } of checks) {
    const checked = checkConstraint(table, condition, (problem) => complain(cursor, problem));
    table.constraints.push({ kind: "check", words, ...checked });
  }
  return table;
}

function isUnique(table: Table, columns: readonly Column[]): boolean {
  const sets = [
    keyOf(table).map(({ name }) => name),
    ...table.columns.flatMap(({ name, unique }) => (unique ? [[name]] : [])),
    ...table.constraints.flatMap((constraint) => (constraint.kind === "unique" ? [constraint.columns] : [])),
  ];
  // MySQL needs an index with the columns in this order.
  return sets.some((set) => `${set.map(({ text }) => text)}` === `${columns.map(({ name }) => name.text)}`);
}

/** Also fills in the targets that are left out. `target` is undefined if it is not declared. */
function checkForeignKey(cursor: Cursor, table: Table, key: ForeignKey, target: Table | undefined): void {
  const columns = findColumns(cursor, table, key.columns);
  const strict = columns.find((column) => !column.allowNull);
  if (strict && [key.onDelete, key.onUpdate].includes("SET NULL")) {
    refuse(cursor, key.table, `SET NULL needs '${strict.name.text}' to ALLOW NULL`);
  }
  if (target && key.targets.length === 0) key.targets = keyOf(target).map(({ name }) => name);
  if (key.targets.length !== key.columns.length) {
    const hint = `name one of ${key.table.text} for each, as in ${key.table.text}(id)`;
    refuse(cursor, key.table, `this needs as many columns of ${key.table.text} as refer to them`, hint);
  } else if (target) {
    const targets = findColumns(cursor, target, key.targets);
    if (targets.length < key.targets.length) return;
    const hint = "refer to its primary key, or to UNIQUE columns, in their order";
    if (!isUnique(target, targets))
      refuse(cursor, key.table, `these columns of ${key.table.text} are not unique`, hint);
    for (const [at, column] of columns.entries()) {
      const [own, other] = [column, targets[at]].map((each) =>
        declaredType(each.kind === "TEXT" ? { ...each, size: 0 } : each),
      );
      if (own !== other) refuse(cursor, key.columns[at], `this is ${own}, but what it refers to is ${other}`);
    }
  }
}

function foreignKeysOf({ constraints }: Table): ForeignKey[] {
  return constraints.filter((constraint) => constraint.kind === "references");
}

/** After the words CREATE TABLE. */
export function parseLoneTable(cursor: Cursor): Table {
  const table = parseTable(cursor);
  for (const key of foreignKeysOf(table)) {
    checkForeignKey(cursor, table, key, key.table.text === table.name.text ? table : undefined);
  }
  if (table.partial || table.columns.some((column) => column.formerName)) {
    refuse(cursor, table.name, "'...' and RENAMED FROM belong in a DATABASE");
  }
  return table;
}

/** After the word INDEX. */
export function parseIndex(cursor: Cursor): Index {
  const written = cursor.at("ON") && cursor.peek(1).text !== "ON" ? undefined : cursor.name("'ON' or a name");
  cursor.expect("ON");
  const table = cursor.name("a table");
  const columns = parseNames(cursor);
  const made = [table, ...columns].map(({ text }) => text).join("_");
  const name = written ?? { span: table.span, text: made };
  return { name: { ...name, text: name.text.slice(0, LONGEST_NAME) }, table, columns };
}

/** After the word DATABASE. */
export function parseDatabase(cursor: Cursor): Database {
  const name = cursor.name("a name");
  const { closer } = cursor.token;
  const { depth } = cursor;
  const tables: Table[] = [];
  const indices: Index[] = [];
  let damaged = false;
  cursor.expect("{");
  while (cursor.index < closer) {
    const first = cursor.index;
    try {
      if (cursor.accept("TABLE")) tables.push(parseTable(cursor));
      else if (cursor.accept("INDEX")) indices.push(parseIndex(cursor));
      else cursor.unexpected("TABLE or INDEX");
      cursor.semicolon();
    } catch (thrown) {
      grammar.recoverDefinition(cursor, thrown, first, depth);
      damaged = true;
    }
  }
  cursor.moveTo(closer + 1);

  const known = tables.map((table) => table.name.text);
  const findTable = ({ text, span }: ast.Name): Table | undefined => {
    const table = tables[known.indexOf(text)];
    if (!table && !damaged) complain(cursor, errors.unknownTable(span, { name: text, known, within: name.text }));
    return table;
  };
  for (const index of indices) {
    const table = findTable(index.table);
    if (table) findColumns(cursor, table, index.columns);
    table?.indices.push(index);
  }
  for (const table of tables) {
    for (const key of foreignKeysOf(table)) {
      const target = findTable(key.table);
      if (target) checkForeignKey(cursor, table, key, target);
    }
  }
  const names = [...tables, ...indices].map((each) => each.name);
  reportRepeats(cursor, names, `the tables and indices of ${name.text}`);
  return { name, tables, damaged };
}
