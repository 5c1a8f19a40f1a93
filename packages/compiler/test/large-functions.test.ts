// Functions that are cut up, with what needs more of the library than codegen's own tests have.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Verifier } from "../../codegen/test/verifier/verifier.mjs";
import { Installation } from "./random-programs/run/installation.mjs";

const folder = mkdtempSync(join(tmpdir(), "stormc-large-"));
afterAll(() => rmSync(folder, { recursive: true }));

const manySums = Array.from({ length: 400 }, (_, at) => `count += cells[${at}];`).join("\n");

function outputOf(text) {
  const path = join(folder, "large.bs");
  writeFileSync(path, text);
  const verifier = new Verifier();
  const passes = new Set();
  const passed = (pass, ...rest) => passes.add(pass) && verifier.passed(pass, ...rest);
  const { output } = new Installation(folder).run(path, { observer: { passed } });
  expect(passes).toContain("outline");
  return output;
}

test("a return that an exception in a cleanup has replaced does not happen later", () => {
  const text = `use flow;
    Int sum(Int[] cells) { Int count;
      for (Nat turn = 0; turn < 2; turn++) {
        try { try { if (turn == 0) return -1; } finally { count += cells[400 - turn]; } } catch (ArrayError e) {}
        ${manySums} }
      count; }
    void main() { print(sum(Array<Int>(400, 1)).toS); }`;
  expect(outputOf(text)).toBe("801\n");
});

test("an iterator hands out its values between parts, which may wait", () => {
  const text = `use flow;
    void idle() {}
    Sequence<Int> sums(Int[] cells) { Int count;
      for (Nat turn = 0; turn < 2; turn++) { ${manySums} yield count; if (turn == 0) (spawn idle()).result; ${manySums} } }
    void main() { for (sum in sums(Array<Int>(400, 1))) print(sum.toS); }`;
  expect(outputOf(text)).toBe("400\n1200\n");
});
