// The query syntax at compile time.
import { join } from "node:path";
import { loadCompiler } from "@stormc/compiler";
import { expect } from "vitest";
import { printed, root, test } from "./harness.ts";

const compiler = loadCompiler(join(root, "dist"));

const zoo = `use sql;
DATABASE Zoo {
    TABLE keeper(id INTEGER PRIMARY KEY, name TEXT);
    TABLE animal(id INTEGER PRIMARY KEY, name TEXT, legs INTEGER, keeperId INTEGER ALLOW NULL);
}`;

/** Each line has one mistake, which starts at the ‸. The pattern is for its message and hint. */
function expectErrors(box, cases, wrap) {
  const lines = cases.map(([line], index) => wrap(line, index));
  box.write({ "a.bs": `${lines.join("\n").replaceAll("‸", "")}\n`.replace(/^/, `${zoo.replaceAll("\n", " ")}\n`) });
  const { report } = compiler.perform(
    { kind: "check", program: { imports: [{ path: box.path("a.bs") }], optimize: true } },
    false,
  );
  const found = report
    .split(/^(?=\S*a\.bs:)/m)
    .map((text) => /a\.bs:(\d+:\d+): error\[(\w+)\]: (.*)/s.exec(text)?.slice(1));
  const places = lines.map((line, index) => `${index + 2}:${line.indexOf("‸") + 1}`);
  expect(found).toEqual(cases.map(([, code, words], index) => [places[index], code, expect.stringMatching(words)]));
}

test("mistakes in queries have a place and a suggestion", ({ box }) => {
  const cases = [
    ["SELECT * FROM ‸animals WHERE legs > 1", "E0903", /did you mean 'animal'/],
    ["SELECT ‸nmae FROM animal", "E0904", /no column 'nmae' in animal.*did you mean 'name'/s],
    ["COUNT FROM animal WHERE ‸wings > 1", "E0904", /no such variable.*the columns are id, name, legs, keeperId/s],
    ["UPDATE animal SET ‸leg = 1", "E0904", /did you mean 'legs'/],
    ["SELECT a.id FROM animal a WHERE ‸animal.id > 1", "E0903", /in this query.*the tables are a/s],
    ["COUNT FROM animal WHERE name == ‸text.toS", "E0903", /write \$\{text.toS\}/],
    ["SELECT ‸name FROM animal JOIN keeper ON keeper.id == keeperId", "E0905", /animal.name or keeper.name/],
    ["UPDATE animal SET legs = ‸text", "E0906", /animal.legs holds Int, but this is Str.*toInt/s],
    ["UPDATE animal SET legs = ‸big", "E0906", /INTEGER\(8\)/],
    ["UPDATE animal SET legs = ‸3000000000", "E0906", /this is Long/],
    ["UPDATE animal SET legs = ‸legs * 1.5", "E0906", /this is Double/],
    ["UPDATE animal SET legs = ‸maybe", "E0906", /this is Int\?.*unwrap/s],
    ["INSERT INTO keeper(name) VALUES (‸NULL)", "E0906", /ALLOW NULL/],
    ["COUNT FROM animal WHERE ‸legs == text", "E0907", /Int cannot be compared with Str/],
    ["COUNT FROM animal WHERE ‸legs", "E0907", /WHERE needs a condition/],
    ["COUNT FROM animal WHERE ‸keeperId == NULL", "E0907", /IS NULL/],
    ["COUNT FROM animal WHERE legs IN ‸big", "E0907", /IN needs an array/],
    ["COUNT FROM animal WHERE legs IN (‸many)", "E0907", /without parentheses/],
    ["COUNT FROM animal WHERE ‸name IN many", "E0907", /Str cannot be compared with Int/],
    ["SELECT id FROM animal LIMIT ‸text", "E0907", /LIMIT needs a count/],
    ["SELECT id FROM animal ORDER BY ‸${text}", "E0907", /ORDER BY needs a column/],
    ["SELECT SUM(‸name) FROM animal", "E0907", /SUM needs numbers/],
    ['INSERT INTO ‸animal(name) VALUES ("emu")', "E0908", /'legs'/],
    ['‸INSERT INTO keeper VALUES ("Una")', "E0909", /id, name/],
    ["COUNT FROM animal WHERE ‸id = id", "E0910", /\$\{id\}/],
    ["COUNT FROM animal WHERE id == ‸db", "E0911", /Zoo cannot be a value/],
    ["‸DROP TABLE animal", "E0912", /DROP TABLE/],
    ["SELECT id, legs AS ‸id FROM animal", "E0914", /'id' is among the members/],
    ["COUNT FROM animal JOIN ‸animal ON 1 > 0", "E0914", /AS/],
    ["SELECT ‸name, COUNT(*) FROM animal GROUP BY legs", "E0915", /MIN\(name\)/],
    ["SELECT MAX(‸COUNT(*)) FROM animal", "E0916", /COUNT/],
    ["SELECT ‸legs + 1 FROM animal", "E0917", /AS/],
    ["COUNT FROM animal WHERE legs > ${‸nothing}", "E0301", /nothing/],
    ["COUNT FROM animal WHERE name == ‸'emu'", "E0907", /double quotes/],
    ["COUNT FROM animal WHERE legs > 1 ‸&& legs < 3", "E0907", /AND/],
    ["COUNT FROM animal WHERE legs > f‸(1)", "E0930", /\$\{\.\.\.\}/],
    ["‸select * from animal", "E0101", /capitals/],
    ["TRANSACTION { COMMIT ‸nothing; 1; }", "E0301", /nothing/],
    ["TRANSACTION { 1; ‸nothing; }", "E0301", /nothing/],
  ];
  const params = "Zoo db, Str text, Long big, Int? maybe, Int[] many";
  expectErrors(box, cases, (query, index) => `void f${index}(${params}) { WITH db: ${query}; }`);
});

test("so have mistakes in queries that are made of others", ({ box }) => {
  const upsert = 'INSERT INTO keeper VALUES (1, "Una")';
  const cases = [
    ["SELECT ‸a.* FROM animal", "E0903", /the tables are animal/],
    ["SELECT ‸legs FROM (SELECT id FROM animal) a", "E0904", /no column 'legs' in a/],
    ["COUNT FROM keeper WHERE EXISTS (SELECT * FROM animal WHERE ‸leg > 1)", "E0904", /did you mean 'legs'/],
    ["COUNT FROM keeper k JOIN (SELECT id FROM animal WHERE ‸k.id > 1) a ON true", "E0903", /no table 'k'/],
    ['INSERT INTO keeper VALUES (1, "a"), (2, ‸3)', "E0906", /keeper.name holds Str/],
    ["INSERT INTO keeper SELECT id, ‸legs FROM animal", "E0906", /keeper.name holds Str/],
    ["UPDATE animal SET legs = ‸CASE WHEN id > 1 THEN 2 END", "E0906", /this is Int\?/],
    [`${upsert} ON CONFLICT (id) DO UPDATE SET name = ‸excluded.id`, "E0906", /this is Int/],
    ["SELECT CASE WHEN id > 1 THEN 1 ELSE ‸name END AS a FROM animal", "E0907", /results of a CASE must have one type/],
    ["SELECT CASE keeperId WHEN ‸NULL THEN 1 END AS a FROM animal", "E0907", /IS NULL/],
    ["SELECT CASE WHEN ‸id THEN 1 END AS a FROM animal", "E0907", /WHEN needs a condition/],
    ["SELECT ‸COALESCE(keeperId) AS a FROM animal", "E0907", /at least two/],
    ["SELECT id FROM animal UNION SELECT ‸name FROM keeper", "E0907", /sides of a UNION/],
    ["SELECT id FROM animal UNION SELECT id FROM keeper ORDER BY ‸legs", "E0907", /its own columns/],
    ["COUNT FROM animal WHERE ‸id IN (SELECT name FROM keeper)", "E0907", /Int cannot be compared with Str/],
    ["INSERT INTO ‸animal(name) SELECT name FROM keeper", "E0908", /'legs'/],
    ['INSERT INTO keeper VALUES (1, "a"), ‸(2)', "E0909", /id, name/],
    ["INSERT INTO keeper SELECT ‸* FROM animal", "E0909", /values is 4/],
    ["COUNT FROM (SELECT id, legs AS ‸id FROM animal) a", "E0914", /columns of a/],
    ["SELECT (COUNT FROM keeper WHERE id == ‸keeperId) AS n FROM animal GROUP BY legs", "E0915", /keeperId/],
    ["COUNT FROM (SELECT ‸id + 1 FROM animal) a", "E0917", /AS/],
    ["COUNT FROM animal WHERE id == (SELECT ‸id, name FROM keeper)", "E0931", /2 columns, but a value needs 1/],
    ["SELECT id, name FROM animal UNION SELECT ‸id FROM keeper", "E0931", /1 column, but the UNION needs 2/],
    [`${upsert} ‸ON CONFLICT (name) DO NOTHING`, "E0932", /write ON CONFLICT \(id\)/],
    [`${upsert} ‸ON CONFLICT DO UPDATE SET name = "a"`, "E0932", /key of keeper/],
    ["SELECT DISTINCT legs FROM animal ‸FOR UPDATE", "E0933", /DISTINCT/],
  ];
  expectErrors(box, cases, (query, index) => `void f${index}(Zoo db) { WITH db: ${query}; }`);
});

test("SQL that is not supported is said to be so", ({ box }) => {
  const queries = [
    "SELECT ‸LOWER(name) AS a FROM animal",
    "SELECT ‸CAST(id AS TEXT) AS a FROM animal",
    "SELECT SUM(legs) ‸OVER () AS a FROM animal",
    "SELECT DISTINCT ‸ON (legs) id FROM animal",
    "SELECT id FROM animal ‸EXCEPT SELECT id FROM keeper",
    "SELECT id FROM animal WHERE id > 1 ‸INTERSECT SELECT id FROM keeper",
    "SELECT * FROM animal ‸CROSS JOIN keeper",
    "SELECT * FROM animal JOIN keeper ‸USING (id)",
    "SELECT * FROM animal a‸, keeper k WHERE a.id == k.id",
    "SELECT * FROM animal‸, keeper",
    "SELECT * FROM animal ORDER BY id DESC ‸NULLS LAST",
    "SELECT * FROM animal ‸FOR SHARE",
    'COUNT FROM animal WHERE name LIKE "a" ‸ESCAPE "!"',
    "COUNT FROM animal WHERE id > ‸ALL (SELECT id FROM keeper)",
    "COUNT FROM animal WHERE (id‸, legs) IN (SELECT id, id FROM keeper)",
    "COUNT FROM animal WHERE id ‸IS DISTINCT FROM legs",
    "‸WITH a AS (SELECT * FROM animal) SELECT * FROM a",
    '‸INSERT OR REPLACE INTO keeper VALUES (1, "a")',
    'INSERT INTO keeper VALUES (1, "a") ‸ON DUPLICATE KEY UPDATE id = 2',
    'INSERT INTO keeper VALUES (‸DEFAULT, "a")',
    "UPDATE animal SET legs = 1 ‸FROM keeper",
    "UPDATE animal ‸a SET legs = 1",
    "DELETE FROM animal WHERE id > 1 ‸LIMIT 1",
    "DELETE FROM animal RETURNING ‸(COUNT FROM animal) AS n",
    "‸ALTER TABLE animal ADD wings INTEGER",
    "SELECT id‸::text AS a FROM animal",
    "SELECT id FROM animal LIMIT 1‸, 2",
    "UPDATE animal SET name = ‸CURRENT_TIMESTAMP",
    "COUNT FROM animal WHERE (id > 1) == ‸TRUE",
    "SELECT id ‸& 1 AS a FROM animal",
    "COUNT FROM animal WHERE id IN (1 ‸| 2, 3)",
    "SELECT id ‸>> 1 AS a FROM animal",
    "SELECT ‸~id AS a FROM animal",
    'SELECT name ‸->> "a" AS a FROM animal',
    "COUNT FROM animal WHERE id ‸<=> 1",
    "SELECT id ‸DIV 2 AS a FROM animal",
    "COUNT FROM animal WHERE id > 1 ‸XOR id < 4",
    "COUNT FROM animal WHERE id IS ‸1",
    'COUNT FROM animal WHERE name > ‸DATE "2030-01-31"',
    "SELECT lower‸(name) AS a FROM animal",
    "SELECT MAX(id‸, 1) AS a FROM animal",
    "SELECT id ‸a FROM animal",
    "SELECT id FROM animal OFFSET 1 ‸ROWS",
    "SELECT * FROM generate_series‸(1, 2)",
    "UPDATE animal SET ‸(id, legs) = (1, 2)",
    "UPDATE animal SET legs = ‸DEFAULT",
    "DELETE FROM other‸.animal",
    "INSERT INTO keeper ‸SET id = 1",
    "‸CREATE SCHEMA other",
  ];
  const cases = queries.map((query) => [query, "E0930", /does not support .*'prepare'/s]);
  expectErrors(
    box,
    cases,
    (query, index) => `void f${index}(Zoo db) { WITH db${index % 2 ? `: ${query};` : ` { ${query}; }`} }`,
  );
});

test("so is a constant of SQL's that an untyped query would take for a column", ({ box }) => {
  const cases = [["INSERT INTO log VALUES (‸CURRENT_TIMESTAMP)", "E0930", /write CURRENT DATETIME/]];
  expectErrors(box, cases, (query) => `void f(SQLite db) { WITH db: ${query}; }`);
});

test("so have mistakes in declarations", ({ box }) => {
  const cases = [
    ["TABLE t(a INTEGER, ‸A TEXT);", "E0914", /columns of t/],
    ["TABLE t(a INTEGER); TABLE ‸t(a TEXT);", "E0914", /tables and indices/],
    ["TABLE t(age INTEGER); INDEX ON t(‸aeg);", "E0904", /did you mean 'age'/],
    ["TABLE t(a INTEGER); INDEX ON ‸u(a);", "E0903", /the tables are t/],
    ["TABLE t(a INTEGER PRIMARY KEY, b TEXT, PRIMARY KEY(‸b));", "E0918", /primary key already/],
    ["TABLE t(‸a TEXT AUTOINCREMENT);", "E0918", /AUTOINCREMENT needs/],
    ['TABLE t(a INTEGER DEFAULT ‸"1");', "E0918", /default/],
    ["TABLE t(a ‸VARCHAR(9));", "E0101", /write TEXT\(n\)/],
    ["TABLE t(a ‸MONEY);", "E0101", /the types are INTEGER, REAL/],
    ["TABLE t(a DECIMAL‸);", "E0101", /DECIMAL\(10, 2\)/],
    ["TABLE t(a DECIMAL(4, ‸5));", "E0101", /a scale from 0 to 4/],
    ["TABLE t(a DECIMAL(4, 2) DEFAULT ‸0.125);", "E0918", /DECIMAL\(4, 2\)/],
    ['TABLE t(a DATE DEFAULT ‸"2030-02-30");', "E0918", /like "2030-01-31"/],
    ["TABLE t(a INTEGER UNSIGNED DEFAULT ‸-1);", "E0918", /INTEGER UNSIGNED/],
    ["TABLE t(a INTEGER, b INTEGER RENAMED FROM ‸a);", "E0914", /columns of t/],
    ["TABLE t(a INTEGER, UNIQUE(a, ‸b));", "E0904", /no column 'b'/],
    ["TABLE t(a INTEGER CHECK (‸b > 0));", "E0904", /no column 'b'/],
    ["TABLE t(a INTEGER CHECK (‸a + 1));", "E0907", /CHECK needs a condition/],
    ["TABLE t(a INTEGER CHECK (a > ‸${least}));", "E0918", /only columns and literals/],
    ['TABLE t(a DATE CHECK (a > ‸"soon"));', "E0918", /this is no DATE/],
    ["TABLE t(a DATE CHECK (‸a < CURRENT DATETIME));", "E0918", /nothing but its own row/],
    ["TABLE t(a INTEGER REFERENCES ‸u);", "E0903", /no table 'u'/],
    ["TABLE t(a INTEGER, b INTEGER REFERENCES ‸t(a));", "E0918", /not unique/],
    ["TABLE t(a INTEGER PRIMARY KEY, ‸b TEXT REFERENCES t);", "E0918", /TEXT, but what it refers to is INTEGER/],
    ["TABLE t(a INTEGER PRIMARY KEY, b INTEGER REFERENCES ‸t ON DELETE SET NULL);", "E0918", /ALLOW NULL/],
    ["TABLE t(a INTEGER(‸0));", "E0101", /a size from 1/],
    [`TABLE ‸${"t".repeat(64)}(a INTEGER);`, "E0918", /at most 63/],
  ];
  expectErrors(box, cases, (items, index) => `DATABASE D${index} { ${items} }`);
});

test("a condition is refused past the nesting limit, and blocks within it cost no more than their size", async ({
  box,
}) => {
  const chain = (links) =>
    `${zoo}\nvoid main() { Zoo db(SQLite()); WITH db: COUNT FROM animal WHERE id < 0${" OR id < 0".repeat(links)}; }`;
  expect((await box.runSource(chain(50_000))).stderr).toMatch(/nest.*256/);
  const nested = `${"TRANSACTION { ".repeat(40)}COUNT FROM animal WHERE id < 0${" OR id < 0".repeat(150)};${" }".repeat(40)}`;
  expect(await box.runSource(`${zoo}\nvoid main() { print((WITH Zoo(SQLite()) { ${nested} }).toS); }`)).toEqual(
    printed("0\n"),
  );
});

test("no name of the program's is in the way, and none of ours", async ({ box }) => {
  const program = `use sql;
use json;
DATABASE Odd {
    TABLE Str(null INTEGER PRIMARY KEY, if TEXT, this INTEGER, row INTEGER, at INTEGER, to INTEGER, out INTEGER, db INTEGER);
    TABLE sql(sql INTEGER PRIMARY KEY, json INTEGER, core INTEGER, init INTEGER, on INTEGER, constructor INTEGER, __proto__ INTEGER);
    TABLE Table(Row INTEGER, Own INTEGER, Js INTEGER, value INTEGER, private INTEGER);
    TABLE close(toS INTEGER);
    TABLE users(n INTEGER);
    TABLE words(CASE INTEGER, EXISTS INTEGER, COALESCE INTEGER, DEFAULT INTEGER);
}
class Mine extends Odd {
    Int limit = 2;
    init() { init(SQLite()) {} }
    Nat below() { with this: COUNT FROM users WHERE n < limit; }
}
Str users(Odd db) { "my own"; }
Int with(Int SELECT) { Int COUNT = SELECT * 2; COUNT; }
void main() {
    Mine db;
    print(db.Str.create("a", 1, 2, 3, 4, 5, 6).toS);
    print(db.sql.create(1, 2, 3, 4, 5, 6).toJson.toS(0));
    print(db.Table.create(1, 2, 3, 4, 5).toS);
    WITH db {
        INSERT INTO close VALUES (1);
        INSERT INTO words VALUES (1, 2, 3, 4);
        print((SELECT ONE CASE, EXISTS + COALESCE AS sum FROM words WHERE CASE IN (1) AND CASE < DEFAULT).toS);
        var add = (Int n) => INSERT INTO users VALUES (n);
        add.call(1);
        add.call(with(1));
        var row = SELECT ONE toS AS n FROM close;
        row = SELECT ONE * FROM users ORDER BY n DESC;
        print("\${row} \${db.below} \${db.users}");
    }
}`;
  const lines = `{ null: 1, if: a, this: 1, row: 2, at: 3, to: 4, out: 5, db: 6 }
{"sql":1,"json":1,"core":2,"init":3,"on":4,"constructor":5,"__proto__":6}
{ Row: 1, Own: 2, Js: 3, value: 4, private: 5 }
{ CASE: 1, sum: 5 }
{ n: 2 } 1 my own
`;
  for (const mode of ["optimised", "built"]) expect(await box.runSource(program, mode)).toEqual(printed(lines));
});

test("rows last from one compilation to the next, and cross threads", async ({ box }) => {
  const main = (greeting) => `use app:store; use sql;
void main() { Zoo db(SQLite()); for (Nat i = 0; i < 2; i++) print("${greeting} \${first(db)}"); }`;
  const store = `${zoo}
thread Other;
Str shout(Zoo:keeper who) on Other { who.name + "!"; }
Str first(Zoo db) {
    db.keeper.create("Una");
    for (row in WITH db: SELECT keeper.name, animal.legs FROM keeper LEFT JOIN animal ON keeperId == keeper.id)
        return row.toS + shout(db.keeper.all[0]);
    "";
}`;
  const expected = (greeting, more = "") =>
    printed(`${greeting} { keeper: { name: Una }, animal: null }Una!${more}\n`.repeat(2));
  box.write({ "app/main.bs": main("a"), "app/store/store.bs": store, "app/idle/idle.bs": "void rest() {}" });
  expect(await box.stormc("run", "app")).toEqual(expected("a"));
  box.write({ "app/main.bs": main("b") });
  expect(await box.stormc("run", "app")).toEqual(expected("b"));
  box.write({ "app/store/store.bs": store.replace('"!"', '"!?"') });
  expect(await box.stormc("run", "app")).toEqual(expected("b", "?"));
});

test("the top loop has typed connections", async ({ box }) => {
  const input = `${zoo}\nZoo db(SQLite());\ndb.keeper.create("Una").id\nWITH db: SELECT ONE name FROM keeper\n`;
  const { stdout } = await box.node([join(root, "bin", "stormc.cjs")], { input });
  expect(stdout).toContain("=> 1\n=> { name: Una }\n");
});
