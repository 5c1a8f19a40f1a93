// What is particular to SQLite: files that other programs share, and the driver's habits.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { isInstalled } from "./database-servers.ts";
import { finished, firstMatch, printed, root, test } from "./harness.ts";

const withShell = test.skipIf(!isInstalled("SQLite's own shell", "sqlite3"));
const shell = (box, sql) => execFileSync("sqlite3", [box.path("test.db"), sql], { encoding: "utf8" });

const attempt = `void attempt(fn()->void action) {
    try { action.call(); print("fine"); }
    catch (SQLBusyError e) { print("busy"); }
    catch (SQLConnectionError e) { print("connection: " + e.msg.cut(e.msg.begin, e.msg.begin + 11)); }
    catch (SQLError e) { print(e.msg); }
}`;

withShell("another program sees our locks, and only while they are needed", async ({ box }) => {
  box.write({
    "locks.bs": `use core:io;
use sql;
DATABASE Numbers { TABLE n(v INTEGER); }
void pause(Str label) { print(label + "."); stdIn.readLine(); }
void main() {
    Numbers db(SQLite(cwdUrl / "test.db"));
    WITH db {
        TRANSACTION {
            for (Int i = 0; i < 500; i++) INSERT INTO n VALUES (i);
            pause("writing");
        }
        for (row in SELECT * FROM n) { pause("reading"); break; }
        SELECT ONE * FROM n;
        COUNT FROM n;
        pause("done");
        for (Nat i = 0; i < 3; i++) {
            if (row = db.connection.prepare("SELECT * FROM n").execute().next) (SELECT * FROM n).next;
        }
        pause("temporaries");
        var open = SELECT * FROM n;
        db.close();
        pause("closed");
        try { open.next; } catch (SQLConnectionError e) { print("rows were left."); }
    }
}`,
  });
  const child = box.start(await box.launcher("optimised", "locks.bs"));
  const result = finished(child);
  const locked = {};
  for (const label of ["writing", "reading", "done", "temporaries", "closed"]) {
    await firstMatch(child, new RegExp(`(${label})\\.`));
    const { stderr } = spawnSync("sqlite3", [box.path("test.db"), "INSERT INTO n VALUES (0)"], { encoding: "utf8" });
    locked[label] = stderr.includes("locked");
    child.stdin.write("\n");
  }
  expect(locked).toEqual({ writing: true, reading: true, done: false, temporaries: false, closed: false });
  expect(await result).toMatchObject({ code: 0, stdout: expect.stringContaining("rows were left.") });
});

withShell("we open the tables that Storm makes, and make the same", async ({ box }) => {
  // What Storm 0.8.2 writes for the declaration below.
  const schema = `CREATE TABLE "t" ("id" INTEGER NOT NULL PRIMARY KEY, "a" TEXT NOT NULL UNIQUE, "b" REAL NOT NULL DEFAULT 2, "c" INTEGER, "d" TEXT NOT NULL DEFAULT 'it''s') STRICT
CREATE INDEX "t_a_b" ON "t"("a", "b")
CREATE TABLE "v" ("a" INTEGER NOT NULL, "b" TEXT NOT NULL, PRIMARY KEY("a", "b")) STRICT
`;
  shell(box, `${schema.replaceAll("\n", ";")} INSERT INTO t(a) VALUES ('snö')`);
  const program = `use sql;
DATABASE D {
    TABLE t(id INTEGER PRIMARY KEY, a TEXT(10) UNIQUE, b REAL(8) DEFAULT 2, c INTEGER(2) ALLOW NULL, d TEXT DEFAULT "it's");
    INDEX ON t(a, b);
    TABLE v(a INTEGER, b TEXT, PRIMARY KEY(a, b));
}
void main() {
    print(D(openDatabase("sqlite:test.db"), MigrationPolicy:none).t.all.toS);
    for (row in D(SQLite()).connection.prepare("SELECT sql FROM sqlite_master WHERE sql NOT NULL").execute())
        print(row.getStr(0));
}`;
  expect(await box.runSource(program)).toEqual(printed(`[{ id: 1, a: snö, b: 2, c: null, d: it's }]\n${schema}`));
});

withShell("making a table anew keeps what hangs on it, or is refused", async ({ box }) => {
  shell(
    box,
    `CREATE TABLE Pet(ID INTEGER PRIMARY KEY AUTOINCREMENT, name VARCHAR(9) NOT NULL);
    CREATE TABLE toy(pet INTEGER REFERENCES Pet ON DELETE CASCADE);
    CREATE TABLE log(name TEXT);
    CREATE TABLE ruled(n INT NOT NULL CHECK (n > 0));
    CREATE TABLE odd(n INT NOT NULL, t TEXT NOT NULL);
    CREATE VIEW names AS SELECT name FROM Pet;
    CREATE UNIQUE INDEX folded ON Pet(lower(name));
    CREATE TRIGGER noted AFTER INSERT ON Pet BEGIN INSERT INTO log VALUES (new.name); END;
    INSERT INTO Pet VALUES (1, 'Tom'), (9, 'Gone'); DELETE FROM Pet WHERE ID = 9; INSERT INTO toy VALUES (1);
    INSERT INTO odd VALUES (1, CAST(x'41ff' AS TEXT)), ('many', ''), (5000000000, ''), (9007199254740993, '');`,
  );
  const program = `use sql;
DATABASE Pets { TABLE pet(id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT ALLOW NULL); TABLE odd(n INTEGER, t TEXT); }
DATABASE Ruled { TABLE ruled(n INTEGER ALLOW NULL); }
${attempt}
void main() {
    DBConnection raw = openDatabase("sqlite:test.db");
    raw.prepare("PRAGMA foreign_keys = 1").execute();
    attempt(() => { Transaction t(raw); Pets(raw); });
    Pets db(raw);
    print("\${WITH db: INSERT INTO pet(name) VALUES ("Rex")} \${raw.prepare("PRAGMA foreign_keys").execute().next}");
    attempt(() => { WITH db: INSERT INTO pet(name) VALUES ("REX"); });
    attempt(() => { Ruled(raw).ruled.create(Ruled:ruled(Int?(0))); });
    for (Nat i = 0; i < 4; i++)
        attempt(() => { print((WITH db: SELECT ONE * FROM odd OFFSET i).toS); });
}`;
  const { stdout, stderr } = await box.runSource(program);
  expect(stdout.split("\n"), stderr).toEqual([
    "The table Pet must be made anew (pet.name allows NULL), which is not safe in a transaction while foreign keys are enforced.",
    "10 row: 1",
    "UNIQUE constraint failed: index 'folded'",
    "CHECK constraint failed: n > 0",
    "{ n: 1, t: A\ufffd }",
    "fine",
    "Expected type of column n: Long, but column has type: Str",
    "The column n holds 5000000000, which does not fit in an Int.",
    expect.stringMatching(/9007199254740993/),
    "",
  ]);
  const after = "SELECT * FROM names; SELECT COUNT(*) FROM toy; SELECT * FROM log";
  expect(shell(box, after)).toBe("Tom\nRex\n1\nTom\nGone\nRex\n");
});

test("waiting for locks, closing, other OS threads and bad files", async ({ box }) => {
  box.write({ "text.db": "This is no database, though it is long enough to have a header. ".repeat(9) });
  const program = `use core:io;
use sql;
DATABASE Numbers { TABLE n(v INTEGER); }
thread Other;
${attempt}
void hold(Numbers db) {
    Transaction t(db.connection);
    db.n.create(1);
    sleep(200 ms);
    t.commit();
}
void fill() {
    Numbers db(openDatabase("sqlite:test.db"));
    for (Int i = 0; i < 20; i++) db.n.create(i);
    db.close();
}
void fillElsewhere() on Other { fill(); }
void main() {
    SQLite raw(Url() / "test.db");
    Numbers db(raw);
    Numbers second(openDatabase("sqlite:test.db"));
    var holder = spawn hold(second);
    sleep(10 ms);
    raw.timeout = 0 ms;
    attempt(() => { db.n.create(2); });
    raw.timeout = 60 s;
    attempt(() => { db.n.create(2); });
    holder.result();

    second.connection.prepare("BEGIN EXCLUSIVE").execute();
    raw.timeout = 5 ms;
    attempt(() => { WITH db: SELECT ONE * FROM n; });
    attempt(() => { WITH db: SELECT * FROM n; });
    second.close();

    var elsewhere = spawn fillElsewhere();
    fill();
    elsewhere.result();
    print((WITH db: COUNT FROM n).toS);

    // The log is taken into the file only when its last connection really closes.
    raw.prepare("PRAGMA journal_mode = WAL").execute();
    db.n.create(3);
    Url log = cwdUrl / "test.db-wal";
    Bool before = log.exists;
    db.close();
    print("\${before} \${log.exists}");

    attempt(() => { SQLite(cwdUrl / "no" / "such.db"); });
    attempt(() => { Numbers(openDatabase("sqlite:text.db")); });
    SQLite memory;
    attempt(() => { memory.prepare(" -- nothing"); });
    Statement named = memory.prepare("SELECT :a, ?, :a, typeof(?2), \\"text\\"");
    for (value in [1d, 0.5d]) { named.bind(0, "x"); named.bind(1, value); print(named.execute().next.toS); }
    named.bind(1, 1i);
    print(named.execute().next.toS);

    // ON CONFLICT ROLLBACK ends the transaction, and what follows must not be kept on its own.
    memory.prepare("CREATE TABLE u(v UNIQUE ON CONFLICT ROLLBACK)").execute();
    WITH memory: TRANSACTION {
        for (v in [1, 1, 2]) attempt(() => { INSERT INTO u VALUES (v); });
        ROLLBACK;
    }
    print((WITH memory: COUNT FROM u).toS);
}`;
  const lines = `busy
fine
busy
busy
42
true false
connection: Cannot open
connection: file is not
The query is empty.
row: x, 1, x, real, text
row: x, 0.5, x, real, text
row: x, 1, x, integer, text
fine
UNIQUE constraint failed: u.v
The transaction has been rolled back: UNIQUE constraint failed: u.v
0
`;
  expect(await box.runSource(program)).toEqual(printed(lines));
});

test("a result is fetched before a change that reaches it, by whatever way, and before no other", async ({ box }) => {
  const program = `use core:io;
use sql;
void run(DBConnection db, Str query) { db.prepare(query).execute(); }
void main() {
    SQLite db(cwdUrl / "test.db");
    SQLite other(cwdUrl / "test.db");
    other.timeout = 0 ms;
    for (query in [
        "PRAGMA foreign_keys = 1",
        "CREATE TABLE parent(id INTEGER PRIMARY KEY)",
        "CREATE TABLE n(v, parent REFERENCES parent ON DELETE CASCADE)",
        "CREATE TABLE plain(v)",
        "CREATE TABLE wired(v)",
        "CREATE VIEW seen AS SELECT v FROM n",
        "CREATE TRIGGER wire AFTER INSERT ON wired BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; DELETE FROM n; END;"
    ]) run(db, query);
    for (change in ["INSERT INTO plain VALUES (1)", "INSERT INTO wired VALUES (1)", "DELETE FROM parent", "DROP TABLE n"]) {
        run(db, "INSERT OR IGNORE INTO parent VALUES (1)");
        run(db, "DELETE FROM n");
        run(db, "WITH c(v) AS (SELECT 1 UNION SELECT v + 1 FROM c WHERE v < 100) INSERT INTO n SELECT v, 1 FROM c");
        var rows = db.prepare("SELECT v FROM seen").execute();
        run(db, change);
        // Only a result that is still being read holds its lock.
        Str state = "fetched";
        try { run(other, "INSERT INTO plain VALUES (2)"); } catch (SQLBusyError e) { state = "open"; }
        Nat count;
        for (row in rows) count++;
        print("\${state} \${count}");
    }
    try { run(db, "CREATE TRIGGER two AFTER INSERT ON plain BEGIN SELECT 1; END; SELECT 2"); }
    catch (SQLSyntaxError e) { print(e.msg); }
}`;
  const refusal = "The query has several statements. Prepare each by itself.\n";
  expect(await box.runSource(program)).toEqual(printed(`open 100\n${"fetched 100\n".repeat(3)}${refusal}`));
});

test("waiting for a thread that needs our transaction's connection is a deadlock", async ({ box }) => {
  const { code, stderr } = await box.runSource(`use sql;
Nat count(DBConnection db) { db.tables.count; }
void main() { SQLite db; Transaction t(db); (spawn count(db)).result; }`);
  expect(stderr).toContain("a database connection that another user thread holds");
  expect(code).not.toBe(0);
});

test("a killed writer loses nothing", async ({ box }) => {
  const { stdout, stderr } = await box.node([join(root, "scripts", "sql-kills.mjs"), "6"]);
  expect(stdout, stderr).toMatch(/^6 kills.*\nAll \d+ committed transactions are whole/);
});
