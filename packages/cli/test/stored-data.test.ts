// What a release has stored must open for good. See docs/stored-data.md.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { printed, root, test } from "./harness.ts";
import { build, startDeno } from "./hosts.ts";

const fixture = (name) => join(root, "test-fixtures", "stored-data", name);

const releases = ["0.1.0"];

test.for(releases)("the data that %s wrote is read as it read it", async (release, { box }) => {
  // A copy, since the program adds to its database.
  cpSync(fixture(release), box.path(), { recursive: true });
  const expected = readFileSync(fixture("archive.out"), "utf8");
  expect(await box.stormc("run", fixture("archive.bs"))).toEqual(printed(expected));
});

test.for(releases)("so is the store that %s kept on Deno", async (release, { box }) => {
  cpSync(fixture(release), box.path(), { recursive: true });
  await build(box, fixture("store.bs"), "deno");
  const env = { DENO_KV_DEFAULT_PATH: box.path("deno-store.db") };
  const { result } = startDeno(box, ["-A", "--unstable-kv", "deno/main.js"], env);
  expect(await result).toEqual(printed("Åsa, '', for a century, null\ntrue\n"));
});

test("changed types read old objects as the docs say", async ({ box }) => {
  const own = (first, second) => `Int a = 1; Int b = 2; init() {}
    init(ObjIStream from) { Int ${first} = Int:read(from.from); Int ${second} = Int:read(from.from); init { a = a; b = b; } from.end(); }
    void write(ObjOStream to) { if (to.startClass(serializedType(), this)) { a.write(to.to); b.write(to.to); to.end(); } }`;
  // Each has its members before and after, an expression on the object `o`, and what that then gives.
  const changes = {
    Inserted: ["Size size = Size:large;", "Size size;", "o.size", "medium"],
    Numbered: ["Grade grade = Grade:high;", "Grade grade;", "o.grade", "high"],
    Renamed: ["Int count = 5;", "Int total;", "o.total", "0"],
    Added: ["Int a = 1;", "Int b = 7; Int a;", "o.a + o.b", "8"],
    Reordered: [own("a", "b"), own("b", "a"), "o.a", "2"],
    Widened: ["Int a = 1;", "Long a;", "o.a", "refused"],
    Optional: ["Int a = 1;", "Int? a;", "o.a", "refused"],
  };
  const program = (enums, side, each) => `use core:io;
use util:serialize;
${enums}
${Object.entries(changes)
  .map(([name, members]) => `class ${name} : serializable { ${members[side]} }`)
  .join("\n")}
void main() {
${Object.entries(changes)
  .map(([name, [, , shown]]) => each(name, `(cwdUrl / "${name}.dat")`, shown))
  .join("\n")}
}`;
  const write = (name, file) => `{ ObjOStream out(${file}.write); ${name}().write(out); out.close(); }`;
  const read = (name, file, shown) => `try { var o = ${name}:read(ObjIStream(${file}.read)); print((${shown}).toS); }
    catch (SerializationFormatError e) { print("refused"); }`;
  const before = "enum Size { small, large } enum Grade { low = 0, high = 1 }";
  const after = "enum Size { small, medium, large } enum Grade { low = 0, middle = 2, high = 1 }";
  expect(await box.runSource(program(before, 0, write))).toEqual(printed(""));
  const results = Object.values(changes).map(([, , , result]) => `${result}\n`);
  expect(await box.runSource(program(after, 1, read))).toEqual(printed(results.join("")));
});
