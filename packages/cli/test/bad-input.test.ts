import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { modes, printed, printing, test } from "./harness.ts";

const range = (count) => Array.from({ length: count }, (_, index) => index);

describe("sources", () => {
  const source = 'void main() {\n    // a comment\n    print("\u00e5\u{1F600}");\n    print("end");\n}\n';

  test.for([
    ["a byte order mark", Buffer.from(`\ufeff${source}`)],
    ["CRLF", Buffer.from(source.replaceAll("\n", "\r\n"))],
    ["UTF-16", Buffer.from(`\ufeff${source}`, "utf16le")],
  ])("may have %s", async ([, bytes], { box }) => {
    expect(await box.runSource(bytes)).toEqual(printed("\u00e5\u{1F600}\nend\n"));
  });

  test.for(['print("caf\xe9");', "Int ca\xe9\xe9 = 1;"])(
    "with invalid UTF-8 get one error: %s",
    async (line, { box }) => {
      const { code, stderr } = await box.runSource(Buffer.from(`void main() {\n${line}\n}`, "latin1"));
      expect(code).toBe(1);
      expect(stderr).toMatch(new RegExp(`^program.bs:2:${line.indexOf("\xe9") + 1}: error.*UTF-8[^]*\n1 error\n$`));
    },
  );

  test("that are grammars are refused", async ({ box }) => {
    box.write({ "app/main.bs": printing("x"), "app/syntax.bnf": "use core;\n" });
    const stderr = expect.stringMatching(/syntax\.bnf:1:1: error.*does not support/);
    expect(await box.stormc("run", "app")).toEqual({ code: 1, stdout: "", stderr });
  });
});

describe("paths", () => {
  test.for(modes)("may have spaces, #, % and accents (%s)", async (mode, { box }) => {
    const path = join("a #1 100% \u00e9", "my 'app' %20 \u00f1.bs");
    box.write({
      [path]: 'void down(Nat n) { if (n > 0) down(n - 1); else throw InternalError("x"); }\nvoid main() { down(1); }',
    });
    let words = await box.launcher(mode, path);
    if (mode === "built") {
      await box.stormc("build", path, "-o", "out #%\u00e9");
      words = [join("out #%\u00e9", "main.js")];
    }
    expect(await box.node(words)).toMatchObject({ code: 1, stderr: expect.stringContaining(`(${path}:2:`) });
  });

  const posix = process.platform !== "win32";

  test.runIf(posix)("may hold loops of links, and editors' files", async ({ box }) => {
    box.write({ "app/main.bs": printing("ok"), "app/main.bs~": "{", "app/#main.bs#": "{", "app/.git/x.bs": "{" });
    box.write({ "app/sub/empty.bs": "" });
    for (const name of ["._main.bs", "._a.bnf", ".#lock.bs", ".!412!main.bs", "~$main.bs", "__MACOSX/main.bs"]) {
      box.write({ [`app/${name}`]: Buffer.from([0, 5, 22, 7, 0, 2, 255]) });
    }
    symlinkSync("..", box.path("app", "sub", "up"));
    symlinkSync("self", box.path("app", "self"));
    symlinkSync("user@host.1", box.path("app", ".#main.bs"));
    expect(await box.stormc("check", "app")).toEqual(printed(""));
    expect(await box.stormc("run", "app")).toEqual(printed("ok\n"));
  });

  test.runIf(posix)("that cannot be read are named", async ({ box }) => {
    box.write({ "app/main.bs": printing("ok") });
    symlinkSync("nowhere", box.path("app", "lost.bs"));
    const stderr = expect.stringMatching(/^app.lost\.bs:1:1: error.*no such file/);
    expect(await box.stormc("run", "app")).toEqual({ code: 1, stdout: "", stderr });
  });
});

describe.each(modes)("large programs (%s)", (mode) => {
  test("a literal of 50,000 elements", async ({ box }) => {
    const source = `void main() { Int[] all = [${range(50_000)}]; print("\${all.count} \${all.last}"); }`;
    expect(await box.runSource(source, mode)).toEqual(printed("50000 49999\n"));
  });

  test("a sum of 10,000 terms", async ({ box }) => {
    const source = `void main() { Nat x = argv().count + 3; print((${Array(10_000).fill("x").join(" + ")}).toS); }`;
    expect(await box.runSource(source, mode)).toEqual(printed("30000\n"));
  });

  test("chains of && and || with 1,000 terms, and 300 short ones", async ({ box }) => {
    const chain = (operator, term) =>
      range(1000)
        .map((n) => term(n + 1))
        .join(` ${operator} `);
    const source = `use flow;
      void main() {
        Nat n = argv.count;
        Bool all = ${chain("&&", (i) => `n != ${i}`)};
        Bool some = ${chain("||", (i) => `n == ${i} && all`)};
        ${"all = all && !some;".repeat(300)}
        print("\${all} \${some}");
      }`;
    expect(await box.runSource(source, mode)).toEqual(printed("true false\n"));
  });

  test("5,000 branches of else if", async ({ box }) => {
    const branches = range(5000).map((n) => `if (x == ${n}) { ${n * 2}; }`);
    const source = `Int pick(Int x) { ${branches.join("\nelse ")} else { -1; } }
void main() { print("\${pick(0)} \${pick(4999)} \${pick(5000)}"); }`;
    expect(await box.runSource(source, mode)).toEqual(printed("0 9998 -1\n"));
  });

  test.for(["", "yield();"])("recursion 50,000 deep, with '%s' at the bottom", async (bottom, { box }) => {
    const source = `Int depth(Int n) { if (n == 0) { ${bottom} return 0; } depth(n - 1) + 1; }
void main() { print(depth(50000).toS); }`;
    expect(await box.runSource(source, mode)).toEqual(printed("50000\n"));
  });

  test("endless recursion gets a short report", async ({ box }) => {
    const source = 'Int forever(Int n) { forever(n + 1) + 1; }\nvoid main() { print("start"); print(forever(0).toS); }';
    const { code, stdout, stderr } = await box.runSource(source, mode);
    expect([code, stdout]).toEqual([1, "start\n"]);
    expect(stderr).toMatch(/^Stack overflow.*\n {4}at .*forever.* \(program\.bs:1:\d+\)\n/);
    expect(stderr.split("\n").length).toBeLessThan(12);
  });
});

test.for([
  ["(", "1", ")"],
  ["{", "1;", "}"],
  ["[", "1", "]"],
])("endless nesting of %s is refused with a place", async ([open, middle, close], { box }) => {
  const result = await box.runSource(`void main() {\n${open.repeat(100_000)}${middle}${close.repeat(100_000)};\n}`);
  expect(result).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(/^program\.bs:2:\d+: error.*nest/) });
  expect(result.stderr.length).toBeLessThan(2000);
});
