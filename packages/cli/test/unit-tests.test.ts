import { expect } from "vitest";
import { printed, test } from "./harness.ts";

const lines = (...texts) => `${texts.join("\n")}\n`;

const project = {
  "app/main.bs": lines("use test;", "Int half(Int n) { n / 2; }", "private test Halves { check half(8) == 4; }"),
  "app/text/words.bs": lines(
    "use test;",
    "test Words {",
    '  check "a " == "a";',
    "  check app:half(2) throws NotSupported;",
    "  check 1 < 2;",
    "}",
  ),
};

test.concurrent("-t runs one package, and -T those below it too", async ({ box }) => {
  box.write(project);
  expect(await box.stormc("-i", "app", "-t", "app")).toEqual(printed(lines("Running Halves...", "Passed all 1 tests")));
  const stdout = lines(
    "Running Words...",
    'Failed: "a " == "a" ==> a  != a',
    "Failed: app:half(2) ==> did not throw NotSupported as expected.",
    "Passed 1 of 3 tests",
    "Failed 2 tests!",
    "Running Halves...",
    "Passed 2 of 4 tests",
    "Failed 2 tests!",
  );
  expect(await box.stormc("app", "-T", "app")).toEqual({ code: 1, stdout, stderr: "" });
  expect(await box.stormc("app", "-t", "ap")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no package named 'ap'"),
  });
});

test.concurrent("stormc test shows places and values, filters, and is cached", async ({ box }) => {
  box.write(project);
  const stdout = lines(
    'app/text/words.bs:3:3: failed: "a " == "a"',
    '    left:  "a "',
    '    right: "a"',
    "app/text/words.bs:4:3: failed: app:half(2)",
    "    expected: NotSupported",
    "    thrown:   nothing",
    "FAIL  app:text:Words (2 of 3 checks)",
    "ok    app:Halves (1 check)",
    "",
    "1 of 2 tests failed",
  );
  expect(await box.stormc("test", "app")).toEqual({ code: 1, stdout, stderr: "" });
  expect(await box.stormc("test", "app")).toEqual({ code: 1, stdout, stderr: "" });
  const filtered = await box.stormc("test", "app", "--filter", "Hal", "--filter", '"; x');
  expect(filtered).toEqual(printed(lines("ok    app:Halves (1 check)", "", "1 test passed")));
  expect((await box.stormc("cache")).stdout).toContain("Holds:  2 programs");

  box.write({ "app/more/new.bs": "use test; test Half { check false; }" });
  expect((await box.stormc("test", "app", "--filter", "Hal", "--filter", '"; x')).stdout).toContain(
    "1 of 2 tests failed",
  );
});

test.concurrent.for([
  ["no tests", "void main() {}", [], /there are no tests in 'a.bs'/],
  ["no match", "use test; test A {}", ["--filter", "B"], /no test has a name that contains 'B'.*a:A/s],
  ["a syntax error that hides the test", "use test; test {}", [], /a.bs:1:16: error\[E0101\]/],
  ["a side without a value", "use test; test A { check gc() == 1; }", [], /^[^$]*no operator == for void[^$]*$/],
  ["a missing name in a check", "use test; test A { check zork == 1; }", [], /1:26: error\[E0301\]/],
  ["a broken callee", "use test; void f() { no; } test A { check f() throws Exception; }", [], /1:22: error\[E0301\]/],
])("stormc test fails on %s", async ([, source, words, message], { box }) => {
  box.write({ "a.bs": source });
  expect(await box.stormc("test", "a.bs", ...words)).toEqual({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test.concurrent("stormc test goes on after a crash or an abort, on any thread and in any folder", async ({ box }) => {
  box.write({
    "test/odd-name.x/a.bs": lines(
      "use test;",
      "thread Other;",
      'test Crash { throw NotSupported("no"); }',
      "test Stop { check true; abort; }",
      "test Away on Other { sleep(1 ms); check 1 == 2; }",
    ),
  });
  const { code, stdout, stderr } = await box.stormc("test", "test");
  expect(stdout).toBe(
    lines(
      "test/odd-name.x/a.bs:3:6: crashed outside a check",
      "    thrown: Operation not supported: no",
      "FAIL  tests:odd-name.x:Crash (crashed)",
      "FAIL  tests:odd-name.x:Stop (aborted after 1 check)",
      "test/odd-name.x/a.bs:5:35: failed: 1 == 2",
      "    left:  1",
      "    right: 2",
      "FAIL  tests:odd-name.x:Away (1 of 1 check)",
      "",
      "3 of 3 tests failed",
    ),
  );
  expect(stderr).toContain("at Crash (test/odd-name.x/a.bs:3:");
  expect(code).toBe(1);
});
