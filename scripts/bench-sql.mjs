// The figures of the sql package, on SQLite. The rival is the same work written for the driver itself.
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { node, race, runOnce, scratch, stormc, timeRow, withMemory, writeScratch } from "./bench-measure.mjs";

const program = `use sql;

DATABASE Store {
    TABLE item(id INTEGER PRIMARY KEY, name TEXT, amount INTEGER, price REAL);
}

void main() {
    Store db(openDatabase("sqlite:" + argv[0]));
    Int count = argv[2].toInt;
    Long total = 0;
    WITH db {
        if (argv[1] != "read") {
            TRANSACTION {
                for (Int i = 0; i < count; i++)
                    INSERT INTO item(name, amount, price) VALUES ("item \${i}", i, \${i.double / 4});
            }
        }
        TRANSACTION {
            for (row in SELECT * FROM item LIMIT count)
                total += row.amount.long + row.price.long + (if (row.name.endsWith("7")) { 1l; } else { 0l; });
            if (argv[1] == "all") {
                for (Int key = 1; key <= count; key++)
                    if (row = SELECT ONE * FROM item WHERE id == key)
                        total += row.amount.long;
            }
        }
    }
    print(total.toS);
}
`;

const script = (driver) => `const { DatabaseSync } = require(${JSON.stringify(driver)});
const db = new DatabaseSync(process.argv[2], { returnArrays: true });
const count = Number(process.argv[3]);
db.exec("CREATE TABLE item (id INTEGER NOT NULL PRIMARY KEY, name TEXT NOT NULL, " +
  "amount INTEGER NOT NULL, price REAL NOT NULL) STRICT");
const insert = db.prepare("INSERT INTO item (name, amount, price) VALUES (?, ?, ?)");
db.exec("BEGIN");
for (let i = 0; i < count; i++) insert.run("item " + i, i, i / 4);
db.exec("COMMIT; BEGIN");
let total = 0;
for (const row of db.prepare("SELECT * FROM item").iterate())
  total += row[2] + Math.trunc(row[3]) + row[1].endsWith("7");
const find = db.prepare("SELECT * FROM item WHERE id = ?");
for (let key = 1; key <= count; key++) total += find.get(key)[2];
db.exec("COMMIT");
console.log(String(total));
`;

const file = join(scratch, "store.db");
const onEmptyFile = (contender) => ({ ...contender, prepare: () => rmSync(file, { force: true }) });
const ours = (what, count) => stormc("run", writeScratch("store.bs", program), "--", file, what, String(count));

function totalOf(count, withLookups) {
  let total = 0;
  for (let i = 0; i < count; i++) total += (withLookups ? 2 : 1) * i + Math.trunc(i / 4) + Number(i % 10 === 7);
  return `${total}\n`;
}

function queries(runs) {
  const count = 100_000;
  const driver = createRequire(import.meta.url).resolve("@photostructure/sqlite");
  const contenders = {
    typed: onEmptyFile(ours("all", count)),
    bare: onEmptyFile(node(writeScratch("store.cjs", script(driver)), file, String(count))),
  };
  // The first run fills the cache.
  runOnce(contenders.typed, totalOf(count, true));
  const { typed, bare } = race(contenders, totalOf(count, true), runs);
  return [timeRow("100,000 SQL inserts and reads", typed, "the bare driver", bare)];
}

function rows() {
  runOnce(onEmptyFile(ours("fill", 1_000_000)), totalOf(1_000_000));
  const [some, all] = [250_000, 1_000_000].map((count) => runOnce(withMemory(ours("read", count)), totalOf(count)));
  const peak = ({ megabytes }) => `${megabytes.toFixed(0)} MB`;
  const ratio = (all.megabytes / some.megabytes).toFixed(2);
  return [["Peak memory, 1,000,000 rows", peak(all), "250,000 rows", peak(some), ratio]];
}

export const sqlFigures = { queries, rows };
