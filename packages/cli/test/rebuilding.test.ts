// A build keeps its code for the next.
import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { expect } from "vitest";
import { printed, test } from "./harness.ts";

const source = `Int low() { Int n; for (Nat turn = 0; turn < 1; turn++) n += 1; n; }
Int checked(Int n) {
    for (Nat turn = 0; turn < 1; turn++)
        if (n > 2) throw NotSupported("large");
    n;
}
void main() { print(checked(low()).toS); }`;

/** The line of the source that the throw in a built file is mapped to. */
function lineOfThrow(box, file) {
  const lines = readFileSync(box.path("out", file), "utf8").split("\n");
  const line = lines.findIndex((text) => text.includes('"large"'));
  const map = new SourceMap(JSON.parse(readFileSync(box.path("out", `${file}.map`), "utf8")));
  return map.findEntry(line, lines[line].indexOf('"large"')).originalLine + 1;
}

test("after edits, the program, the exports, traces and source maps are those of the new text", async ({ box }) => {
  const build = async (text) => {
    box.write({ "app.bs": text });
    expect(await box.stormc("build", "app.bs", "-o", "out")).toEqual(printed(""));
  };
  const imported = (code) => box.node(["--input-type=module", "-e", `import * as app from "./out/index.js"; ${code}`]);
  await build(source);
  await build(source.replace("+= 1", "+= 2"));
  expect(await box.node(["out/main.js"])).toEqual(printed("2\n"));
  expect(await imported("console.log(app.checked(app.low()))")).toEqual(printed("2\n"));

  const moved = source.replace("+= 1", "+=\n\n3");
  await build(moved);
  expect((await box.node(["out/main.js"])).stderr).toMatch(/at checked \(app.bs:6:\d+\)\n.*at main \(app.bs:9:/);
  expect([lineOfThrow(box, "program.js"), lineOfThrow(box, "library.js")]).toEqual([6, 6]);

  await build(`Int added() { low() * 2; }\n${moved}`);
  expect(await imported("console.log(app.added())")).toEqual(printed("6\n"));
  expect([lineOfThrow(box, "program.js"), lineOfThrow(box, "library.js")]).toEqual([7, 7]);
});
