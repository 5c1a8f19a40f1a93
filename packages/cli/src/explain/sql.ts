import { type Explanation, type Explanations, explained } from "./explanation.ts";

const ZOO = `use sql;

DATABASE Zoo {
    TABLE keeper(id INTEGER PRIMARY KEY, name TEXT);
    TABLE animal(id INTEGER PRIMARY KEY, name TEXT, legs INTEGER);
}`;

/** An example of statements in a function with these parameters. */
function inZoo(title: string, text: string, params: string, ...lines: string[]): Explanation {
  return explained(title, text, `${ZOO}\n\nvoid visit(${params}) {\n${lines.join("\n").replace(/^/gm, "    ")}\n}`);
}

export const sqlErrors: Explanations = {
  E0901: inZoo(
    "Query without a connection",
    "A program may have several connections, so a query must follow 'WITH db:' or stand inside 'WITH db { ... }'.",
    "Zoo db",
    "«¦WITH db: »DELETE FROM animal;",
  ),
  E0902: inZoo(
    "WITH on something that is no connection",
    "WITH takes a DBConnection, or an object of a type that a DATABASE declares.",
    "Zoo«?¦» db",
    "WITH db: DELETE FROM animal;",
  ),
  E0903: inZoo(
    "Unknown table",
    "A typed query may name only the tables of its DATABASE. Before a dot, it names a table of the query, by its " +
      "alias if it has one.",
    "Zoo db",
    "WITH db: DELETE FROM «animals¦animal»;",
  ),
  E0904: inZoo(
    "Unknown column",
    "A name in a typed query is a column of one of its tables, or else a variable.",
    "Zoo db",
    "WITH db: DELETE FROM animal WHERE «lgs¦legs» > 4;",
  ),
  E0905: inZoo(
    "Ambiguous column",
    "A column that several of the query's tables have needs its table's name before it.",
    "Zoo db",
    "WITH db: SELECT «¦keeper.»name FROM keeper JOIN animal ON legs == keeper.id;",
  ),
  E0906: inZoo(
    "Value of the wrong type for its column",
    "A column takes only what it can hold without loss. A Maybe or NULL needs a column with ALLOW NULL.",
    "Zoo db",
    'WITH db: UPDATE animal SET legs = «"4"¦4»;',
  ),
  E0907: inZoo(
    "Wrong operand in a query",
    "Numbers compare with numbers and text with text. WHERE, ON, HAVING, AND, OR and NOT need conditions. Text is " +
      "joined by ||, and NULL is found by IS NULL.",
    "Zoo db",
    'WITH db: UPDATE animal SET name = name «+¦||» "!";',
  ),
  E0908: inZoo(
    "INSERT that leaves out a column",
    "Only a column with a DEFAULT, one with ALLOW NULL and a key of one INTEGER may be left out.",
    "Zoo db",
    'WITH db: INSERT INTO animal(name«¦, legs») VALUES ("emu"«¦, 2»);',
  ),
  E0909: inZoo(
    "Wrong number of values",
    "An INSERT needs one value for each column that it names. If it names none, that is all of them, the key too.",
    "Zoo db",
    'WITH db: INSERT INTO keeper«¦(name)» VALUES ("Una");',
  ),
  E0910: inZoo(
    "Column compared with itself",
    "In a typed query a column hides a variable of the same name. ${...} always means Storm's own names.",
    "Zoo db, Int id",
    "WITH db: DELETE FROM animal WHERE id == «id¦${id}»;",
  ),
  E0911: inZoo(
    "Value that a query cannot take",
    "A query takes Bool, Byte, Int, Nat, Long, Word, Float, Double, Str and Buffer, and their Maybes. After IN it " +
      "takes an array of those.",
    "Zoo db, Char initial",
    "WITH db: DELETE FROM animal WHERE name == «initial¦${initial.toS}»;",
  ),
  E0912: inZoo(
    "Change of tables on a typed connection",
    "A typed connection counts on the tables being as declared. Its member 'connection' is the untyped one.",
    "Zoo db",
    "WITH db«¦.connection»: DROP TABLE old;",
  ),
  E0913: inZoo(
    "RETURNING on an untyped connection",
    "MySQL has no RETURNING, and making up for that takes the table's declaration.",
    "«DBConnection¦Zoo» db",
    "WITH db: DELETE FROM animal RETURNING name;",
  ),
  E0914: inZoo(
    "Repeated name",
    "Tables and indices, the columns of a table, the tables of a query and the members of a row each need names of " +
      "their own. In a declaration, names that differ only in case are the same.",
    "Zoo db",
    "WITH db: SELECT MIN(legs), MIN(id)«¦ AS oldest» FROM animal;",
  ),
  E0915: inZoo(
    "Column that is not grouped",
    "With GROUP BY or an aggregate, each row of the result stands for many. A column must then be grouped, belong " +
      "to a table whose key is grouped, or stand inside an aggregate.",
    "Zoo db",
    "WITH db: SELECT legs, COUNT(*) FROM animal«¦ GROUP BY legs»;",
  ),
  E0916: inZoo(
    "Misplaced aggregate",
    "WHERE looks at one row at a time. A condition on a group goes after HAVING.",
    "Zoo db",
    "WITH db: SELECT legs FROM animal «WHERE COUNT(*) > 1 GROUP BY legs¦GROUP BY legs HAVING COUNT(*) > 1»;",
  ),
  E0917: inZoo(
    "Column of a row without a name",
    "Each column of a typed row is a member, so an expression needs a name. It cannot be toS, toJson or deepCopy.",
    "Zoo db",
    "WITH db: SELECT legs / 2«¦ AS pairs» FROM animal;",
  ),
  E0918: explained(
    "Column or constraint that cannot be declared so",
    "A column is NOT NULL unless it says ALLOW NULL, and a key never allows it. A table has one primary key. " +
      "AUTOINCREMENT is for a key of one INTEGER, and a DEFAULT is a literal that the column can hold. " +
      "REFERENCES leads to a key or to UNIQUE columns of the same types, and a CHECK has only its row's " +
      "columns and literals.",
    `use sql;

DATABASE Zoo {
    TABLE animal(name TEXT« NOT NULL¦»);
}`,
  ),
  E0919: inZoo(
    "COMMIT or ROLLBACK in a lambda",
    "Like 'break', these leave a block of the function that they are in, and a lambda is a function of its own.",
    "Zoo db",
    "WITH db: TRANSACTION {",
    "    «var giveUp = () => { ROLLBACK; };¦ROLLBACK;»",
    "}",
  ),
  E0930: inZoo(
    "SQL that the query syntax lacks",
    "The query syntax has the SQL that it can check, and make mean the same on every database. 'prepare' takes any " +
      "statement as text, with a ? for each value.",
    "Zoo db",
    '«WITH db: UPDATE animal SET name = UPPER(name)¦db.connection.prepare("UPDATE animal SET name = UPPER(name)").execute()»;',
  ),
  E0931: inZoo(
    "Wrong number of columns",
    "A subquery that stands for a value, or follows IN, gives one column. Each side of a UNION gives as many as the first.",
    "Zoo db",
    "WITH db: SELECT * FROM animal WHERE name IN (SELECT «*¦name» FROM keeper);",
  ),
  E0932: inZoo(
    "ON CONFLICT without a key",
    "An upsert finds the old row by the primary key, or by columns that are UNIQUE. Only DO NOTHING may leave them out.",
    "Zoo db",
    'WITH db: INSERT INTO keeper VALUES (1, "Una") ON CONFLICT («name¦id») DO UPDATE SET name = excluded.name;',
  ),
  E0933: inZoo(
    "FOR UPDATE without rows to lock",
    "A row that comes of DISTINCT, a group, a UNION or a FULL JOIN is not one row of a table, so it cannot be locked.",
    "Zoo db",
    "WITH db: SELECT «COUNT(*)¦id» FROM animal FOR UPDATE;",
  ),
};
