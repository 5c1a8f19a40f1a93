// What the command offers to editors and shells.
import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { expect } from "vitest";
import { parseCommand } from "../src/parse.ts";
import { bin, printed, printing, test } from "./harness.ts";

test.concurrent("check --json prints every error, with or without a place", async ({ box }) => {
  box.write({ "good.bs": printing("hi"), "bad.bs": 'Int f(Int? count) {\n  "😀"; count;\n}\n' });
  expect(await box.stormc("check", "good.bs", "--json")).toEqual(printed('{"diagnostics":[]}\n'));

  const bad = await box.stormc("check", "bad.bs", "--json");
  expect(bad).toMatchObject({ code: 1, stderr: "" });
  expect(JSON.parse(bad.stdout).diagnostics).toEqual([
    {
      severity: "error",
      code: "E0312",
      message: "'count' may be null here",
      file: "bad.bs",
      start: { line: 2, column: 8 },
      end: { line: 2, column: 13 },
      label: "this is Int?, but Int is needed",
      notes: [],
      hint: "unwrap it with a weak cast: if (count) { ... }",
    },
  ]);

  const missing = await box.stormc("check", "gone.bs", "--json");
  expect(missing.code).toBe(1);
  const nowhere = { code: null, file: null, start: null, end: null, label: null, notes: [], hint: null };
  expect(JSON.parse(missing.stdout).diagnostics).toEqual([
    { severity: "error", message: "cannot open 'gone.bs': no such file or folder", ...nowhere },
  ]);
});

test.concurrent("bash completes commands, options and choices, and leaves paths to the shell", ({ box }) => {
  box.write({ stormc: '#!/bin/sh\nexec "$NODE" "$STORMC" "$@"\n' });
  chmodSync(box.path("stormc"), 0o755);
  const script = `eval "$(stormc completion bash)"
    try() { COMP_WORDS=(stormc "$@"); COMP_CWORD=$#; _stormc; echo "\${COMPREPLY[*]}"; }
    try ch; try test app --f; try build app --emit ""; try run ""; try check --; try run app -- --w`;
  const env = { PATH: `${box.folder}:${process.env.PATH}`, NODE: process.execPath, STORMC: bin, SHELL: "/bin/zsh" };
  const replies = execFileSync("bash", ["--norc", "-c", script], { env, encoding: "utf8" }).split("\n");
  expect(replies).toEqual(["check", "--filter", "ir", "", expect.stringContaining("--json"), "", ""]);
});

test.for(["run", "build", "check", "test", "explain", "completion"])("the help of %s has examples", (name) => {
  expect(parseCommand([name, "--help"], "").text).toMatch(/^Examples:\n.*stormc /m);
});

test.for([
  ["a -t a -T a", /mutually exclusive/],
  ["a -t a -f a.main", /mutually exclusive/],
  ["a -t a -t b", /only once/],
  ["check a --json --watch", /mutually exclusive/],
  ["a --watch=true", /watch/],
  ["test", /name a \.bs file/],
  ["completion fish", /fish/],
])("'%s' is a misuse", ([line, text]) => {
  expect(parseCommand(line.split(" "), "")).toEqual({ kind: "misuse", text: expect.stringMatching(text) });
});
