import { cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describe, expect } from "vitest";
import { bin, modes, printed, printing, root, test } from "./harness.ts";

describe("run", () => {
  test("passes arguments, and exits with an integer result", async ({ box }) => {
    box.write({ "app.bs": "Int main() { print(argv().toS); 7; }" });
    const expected = { code: 7, stdout: "[a b, --help, --, 007]\n", stderr: "" };
    expect(await box.stormc("run", "app.bs", "--", "a b", "--help", "--", "007")).toEqual(expected);
    expect(await box.node(await box.launcher("built", "app.bs", ["a b", "--help", "--", "007"]))).toEqual(expected);
  });

  test("takes Storm's own forms", async ({ box }) => {
    box.write({
      "app/main.bs": "void main() { print(tools:text:greeting); }",
      "lib/text/text.bs": 'Str greeting() { "hello"; } void show() { print("shown"); }',
      "single.bs": printing("single"),
    });
    expect(await box.stormc("single.bs")).toEqual(printed("single\n"));
    expect(await box.stormc("lib", "single.bs")).toEqual(printed("single\n"));
    expect(await box.stormc("-I", "tools", "lib", "app")).toEqual(printed("hello\n"));
    expect(await box.stormc("-f", "lib.text.show", "-i", "lib")).toEqual(printed("shown\n"));
    expect(await box.stormc("-I", "a.b", "single.bs", "-f", "a.b.main")).toEqual(printed("single\n"));
    expect(await box.stormc("--import=lib", "--function=lib.text.show")).toEqual(printed("shown\n"));
  });

  test("names a package after its file or folder, without the extension", async ({ box }) => {
    box.write({ "app.v2/main.bs": printing("folder"), "one.two.bs": printing("file") });
    expect(await box.stormc("-i", "app.v2", "-f", "app.main")).toEqual(printed("folder\n"));
    expect(await box.stormc("-i", "one.two.bs", "-f", "one.two.main")).toEqual(printed("file\n"));
    expect(await box.node([bin, "run", "."], { cwd: box.path("app.v2") })).toEqual(printed("folder\n"));
  });

  test("loads only the packages that the program uses", async ({ box }) => {
    box.write({ "app/main.bs": printing("ok"), "app/draft/broken.bs": "class {" });
    expect(await box.stormc("run", "app")).toEqual(printed("ok\n"));
    expect(await box.stormc("check", "app")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("broken.bs:1:"),
    });
  });

  test("warns of an error in a body, on cached runs too, and raises it on the call", async ({ box }) => {
    box.write({ "app.bs": 'void broken() { missing(); }\nvoid main() { print("start"); if (argv().any) broken(); }' });
    const warned = { code: 0, stdout: "start\n", stderr: expect.stringMatching(/^.*1 error.*stormc check.*\n$/) };
    expect(await box.stormc("run", "app.bs")).toEqual(warned);
    expect(await box.stormc("run", "app.bs")).toEqual(warned);
    const raised = await box.stormc("run", "app.bs", "--", "call");
    expect(raised).toEqual({ code: 1, stdout: "start\n", stderr: expect.stringMatching(/app\.bs:1:17.*missing/) });
  });

  test.for([
    ["a syntax error", 'void main() { print("x"); }\nvoid other( {}', /^app\.bs:2:\d+: error/],
    ["an error in main", 'void main() { print("x");\n missing(); }', /^app\.bs:2:2: error/],
    ["no main", "void main(Int n) {}", /^stormc: error: there is no function 'main'/],
  ])("runs nothing of a program with %s", async ([, source, text], { box }) => {
    box.write({ "app.bs": source });
    expect(await box.stormc("run", "app.bs")).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(text) });
  });

  test("explains a command that cannot be carried out", async ({ box }) => {
    box.write({ "app.bs": printing("x"), "core.bs": printing("x"), "notes.txt": "" });
    for (const [line, code, text] of [
      ["run absent.bs", 1, "cannot open 'absent.bs': no such file or folder"],
      ["run app.bs word", 1, "arguments go after --"],
      ["run notes.txt", 1, "neither a .bs file nor a folder"],
      ["run core.bs", 1, "-I NAME PATH"],
      ["run -i app.bs", 1, "nothing to run"],
      ["-i app.bs -f main", 1, "imported packages: app"],
      ["run app.bs --fast", 2, "fast"],
    ]) {
      expect(await box.stormc(...line.split(" "))).toEqual({ code, stdout: "", stderr: expect.stringContaining(text) });
    }
  });
});

describe("check", () => {
  test("is silent about a good program, and does not run it", async ({ box }) => {
    box.write({ "app.bs": printing("x") });
    expect(await box.stormc("check", "app.bs")).toEqual(printed(""));
  });

  test("reports each mistake once, with its place, code, frame and hint, and without colour", async ({ box }) => {
    box.write({
      "app/a.bs": "Int unused(Int count) {\n    Int next = cuont + 1;\n    next * 2;\n}\n",
      "app/b.bs": "Bool both(Bool a, Bool b) { a && b; }\n",
      "app/sub/c.bs": "Int add(Int? n) { n + 1; }\n",
    });
    const { code, stdout, stderr } = await box.stormc("check", "app");
    expect([code, stdout]).toEqual([1, ""]);
    expect(stderr.match(/^\S+:\d+(?=:\d+: error\[E\d{4}\])/gm)).toEqual([
      `${join("app", "a.bs")}:2`,
      `${join("app", "b.bs")}:1`,
      `${join("app", "sub", "c.bs")}:1`,
    ]);
    expect(stderr).toMatch(/2 \| {5}Int next = cuont \+ 1;\n.*\^{5}/);
    expect(stderr).toMatch(/hint: .*count/);
    expect(stderr).not.toContain("\x1b");
    expect(stderr).toMatch(/\n3 errors\n$/);
  });
});

describe("build", () => {
  test("writes a small program that runs wherever it is moved", async ({ box }) => {
    box.write({ "hello.bs": printing("hello"), "elsewhere/package.json": '{ "type": "commonjs" }' });
    expect(await box.stormc("build", "hello.bs", "-o", "out")).toEqual(printed(""));
    const sizes = readdirSync(box.path("out")).map((name) => statSync(box.path("out", name)).size);
    expect(sizes.reduce((a, b) => a + b)).toBeLessThan(20_000);
    cpSync(box.path("out"), box.path("elsewhere", "out"), { recursive: true });
    const flags = ["--disallow-code-generation-from-strings"];
    expect(await box.node([...flags, join("elsewhere", "out", "main.js")])).toEqual(printed("hello\n"));
  });

  test("maps the code back to the source", async ({ box }) => {
    box.write({ "my #1/app.bs": 'void main() {\n\n    print("marker");\n}\n' });
    await box.stormc("build", join("my #1", "app.bs"), "-o", "out");
    const lines = readFileSync(box.path("out", "program.js"), "utf8").split("\n");
    const line = lines.findIndex((text) => text.includes("marker"));
    const map = new SourceMap(JSON.parse(readFileSync(box.path("out", "program.js.map"), "utf8")));
    const entry = map.findEntry(line, lines[line].indexOf("marker"));
    expect(entry.originalLine).toBe(2);
    const source = new URL(entry.originalSource, pathToFileURL(box.path("out", "program.js.map")));
    expect(fileURLToPath(source)).toBe(box.path("my #1", "app.bs"));
  });

  test("replaces its own files and nobody else's", async ({ box }) => {
    box.write({ "app.bs": printing("one"), "out/notes.txt": "mine", "site/main.js": "mine" });
    await box.stormc("build", "app.bs", "-o", "out");
    box.write({ "app.bs": printing("two") });
    await box.stormc("build", "app.bs", "-o", "out");
    expect(await box.node([join("out", "main.js")])).toEqual(printed("two\n"));
    expect(readFileSync(box.path("out", "notes.txt"), "utf8")).toBe("mine");

    const refused = await box.stormc("build", "app.bs", "-o", "site");
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("will not overwrite") });
    expect(readdirSync(box.path("site"))).toEqual(["main.js"]);
    expect(readFileSync(box.path("site", "main.js"), "utf8")).toBe("mine");
  });

  test("fails on an error in a function that is never called", async ({ box }) => {
    box.write({ "app.bs": "void unused() { missing(); }\nvoid main() {}" });
    expect(await box.stormc("build", "app.bs", "-o", "out")).toMatchObject({ code: 1 });
    expect(existsSync(box.path("out"))).toBe(false);
  });

  test("prints the intermediate form", async ({ box }) => {
    box.write({ "app.bs": printing("marker") });
    expect(await box.stormc("build", "app.bs", "--emit", "ir")).toEqual(printed(expect.stringContaining("marker")));
  });
});

test.for(modes)("an uncaught exception shows Storm's names and lines (%s)", async (mode, { box }) => {
  const source = `class Valve {
    Int open(Int[] settings) {
        settings[3];
    }
}
Int start() {
    Valve().open([1]) + 1;
}
void main() {
    print("before");
    start();
}`;
  const { code, stdout, stderr } = await box.runSource(source, mode);
  expect([code, stdout]).toEqual([1, "before\n"]);
  expect(stderr.trimEnd().split("\n")).toEqual([
    expect.stringContaining("3"),
    expect.stringMatching(/^ {4}at .*Valve.open.* \(program\.bs:3:\d+\)$/),
    expect.stringMatching(/^ {4}at .*start.* \(program\.bs:7:\d+\)$/),
    expect.stringMatching(/^ {4}at .*main.* \(program\.bs:11:\d+\)$/),
  ]);
});

test("--version prints the package's version", async ({ box }) => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(await box.stormc("--version")).toEqual(printed(`${version}\n`));
});

test("a folder with a command's name is run where the command would be incomplete", async ({ box }) => {
  const main = (name) => `void main() { print("${name} " + argv.toS); }`;
  box.write({
    "types/a.bs": main("types"),
    "worker/a.bs": main("worker"),
    "build/a.bs": main("build"),
    "check/notes.txt": "",
    "app.bs": main("app"),
  });
  expect(await box.stormc("types", "--", "x")).toEqual(printed("types [x]\n"));
  expect(await box.stormc("worker")).toEqual(printed("worker []\n"));
  expect(await box.stormc("build", "app.bs")).toMatchObject({ code: 2, stderr: expect.stringContaining("-o DIR") });
  expect(await box.stormc("check")).toMatchObject({ code: 2, stderr: expect.stringContaining("name a .bs file") });
});
