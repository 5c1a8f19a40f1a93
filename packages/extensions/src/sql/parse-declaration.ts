import { type ast, type Diagnostic, grammar } from "@stormc/parser";
import * as errors from "./errors.ts";
import { acceptWords, parseEnclosedList, parseLiteral } from "./parse-expression.ts";
import { type Column, type Database, type Index, keyOf, numberedKey, type Table } from "./tree.ts";

type Cursor = grammar.Cursor;

const KINDS: ReadonlyMap<string, Column["kind"]> = new Map([
  ["INTEGER", "INTEGER"],
  ["INT", "INTEGER"],
  ["REAL", "REAL"],
  ["TEXT", "TEXT"],
  ["BLOB", "BLOB"],
]);

/** PostgreSQL cuts a name here without a word, and MySQL refuses one not much longer. */
const LONGEST_NAME = 63;
const LARGEST_SIZE = 1_000_000_000;

/** A mistake that the parser has no trouble reading on from. `Cursor.report` keeps only one for each token. */
function complain(cursor: Cursor, diagnostic: Diagnostic): void {
  cursor.failures++;
  cursor.diagnostics.push(diagnostic);
}

function reportRepeats(cursor: Cursor, names: readonly ast.Name[], among: string): void {
  const seen = new Set<string>();
  for (const { text, span } of names) {
    if (seen.has(text.toLowerCase())) complain(cursor, errors.repeatedName(span, { name: text, among }));
    seen.add(text.toLowerCase());
  }
}

function parseSize(cursor: Cursor): number {
  if (!cursor.accept("(")) return 0;
  const size = cursor.token.kind === "number" ? Number(cursor.token.content) : 0;
  if (!Number.isInteger(size) || size < 1 || size > LARGEST_SIZE) cursor.unexpected(`a size from 1 to ${LARGEST_SIZE}`);
  cursor.advance();
  cursor.expect(")");
  return size;
}

function parseDefault(cursor: Cursor, { kind, size }: Column): Column["default"] {
  const literal = parseLiteral(cursor) ?? cursor.unexpected("a number or a string");
  if (literal.kind === "integer" && (kind === "INTEGER" || kind === "REAL")) {
    const bits = kind === "REAL" || size > 4 ? 64 : 32;
    if (BigInt.asIntN(bits, literal.value) === literal.value) return literal.value;
  }
  if (literal.kind === "integer" && kind === "TEXT") return String(literal.value);
  if (literal.kind === "fraction" && kind === "REAL" && Number.isFinite(literal.value)) return literal.value;
  if (literal.kind === "string" && kind === "TEXT" && literal.parts.every((part) => typeof part === "string")) {
    return literal.parts.join("");
  }
  const message = `this cannot be the default of a column of the type ${kind}`;
  complain(cursor, errors.badDeclaration(literal.span, { message, hint: "give a literal that the column can hold" }));
  return undefined;
}

function parseColumn(cursor: Cursor): Column {
  const name = cursor.name("a column");
  const kind = KINDS.get(cursor.token.text) ?? cursor.unexpected("INTEGER, REAL, TEXT or BLOB");
  cursor.advance();
  const plain = { primaryKey: false, allowNull: false, unique: false, autoIncrement: false, default: undefined };
  const column: Column = { name, kind, size: parseSize(cursor), ...plain };
  for (;;) {
    const { start } = cursor.token;
    if (acceptWords(cursor, "PRIMARY", "KEY")) column.primaryKey = true;
    else if (acceptWords(cursor, "ALLOW", "NULL")) column.allowNull = true;
    else if (cursor.accept("UNIQUE")) column.unique = true;
    else if (cursor.accept("AUTOINCREMENT") || cursor.accept("AUTO_INCREMENT")) column.autoIncrement = true;
    else if (cursor.accept("DEFAULT")) column.default = parseDefault(cursor, column);
    else if (acceptWords(cursor, "NOT", "NULL")) {
      const facts = { message: "columns are NOT NULL already", hint: "remove it; ALLOW NULL marks those that are not" };
      complain(cursor, errors.badDeclaration(cursor.spanFrom(start), facts));
    } else return column;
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

function checkColumns(cursor: Cursor, table: Table): void {
  const refuse = (name: ast.Name, message: string): void =>
    complain(cursor, errors.badDeclaration(name.span, { message }));
  for (const column of table.columns) {
    const { name } = column;
    if (column.autoIncrement && column !== numberedKey(table)) {
      refuse(name, "AUTOINCREMENT needs an INTEGER without a default that is the whole primary key");
    }
    if (column.primaryKey && column.allowNull) refuse(name, "a primary key cannot ALLOW NULL");
  }
  if (table.columns.length === 0) refuse(table.name, "a table needs a column");
  const names = table.columns.map((column) => column.name);
  reportRepeats(cursor, names, `the columns of ${table.name.text}`);
  for (const name of [table.name, ...names]) {
    if (name.text.length > LONGEST_NAME) refuse(name, `a name in a database has at most ${LONGEST_NAME} characters`);
  }
}

/** After the word TABLE. */
export function parseTable(cursor: Cursor): Table {
  const columns: Column[] = [];
  const table: Table = { name: cursor.name("the name of the table"), columns, indices: [] };
  const keys: ast.Name[][] = [];
  parseEnclosedList(cursor, () => {
    if (acceptWords(cursor, "PRIMARY", "KEY")) keys.push(parseNames(cursor));
    else columns.push(parseColumn(cursor));
  });
  for (const names of keys) {
    if (keyOf(table).length > 0) {
      const facts = { message: `${table.name.text} has a primary key already`, hint: "list all its columns in one" };
      complain(cursor, errors.badDeclaration(names[0].span, facts));
    }
    for (const column of findColumns(cursor, table, names)) column.primaryKey = true;
  }
  checkColumns(cursor, table);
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
  for (const index of indices) {
    const table = tables[known.indexOf(index.table.text)];
    const facts = { name: index.table.text, known, within: name.text };
    if (!table && !damaged) complain(cursor, errors.unknownTable(index.table.span, facts));
    if (table) findColumns(cursor, table, index.columns);
    table?.indices.push(index);
  }
  const names = [...tables, ...indices].map((each) => each.name);
  reportRepeats(cursor, names, `the tables and indices of ${name.text}`);
  return { name, tables, damaged };
}
