import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { loadCompiler } from "@stormc/compiler";
import { expect } from "vitest";
import { explanations } from "../src/explain/index.ts";
import { root, test } from "./harness.ts";

const compiler = loadCompiler(join(root, "dist"));

/** How to bring about each circumstance, given the example's text. */
const spoilers = {
  E0001: (box) => {
    box.write({ "wrong/export": "" });
    symlinkSync("nowhere", box.path("wrong/main.bs"));
  },
  E0002: (box, text) => box.write({ "wrong/main.bs": Buffer.from(text, "latin1") }),
  E0003: (box, text) => box.write({ "wrong/main.bs": Buffer.from(`\ufeff${text}`, "utf16le").subarray(0, -1) }),
  E0004: (box, text) => {
    const points = Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0));
    box.write({ "wrong/main.bs": Buffer.from(points.buffer) });
  },
};

function codesOf(path, target) {
  const program = {
    imports: [{ path, searchMain: true }],
    optimize: true,
    target: target === "node" ? undefined : target,
  };
  const outcome = compiler.perform({ kind: target ? "build" : "check", program }, false);
  return { codes: [...new Set(outcome.problems?.map(({ code }) => code))], report: outcome.report };
}

/** Writes an example, and gives the path of its package. */
function place(box, folder, example) {
  const files = Object.entries(typeof example === "string" ? { "main.bs": example } : example);
  box.write(Object.fromEntries(files.map(([name, text]) => [`${folder}/${name}`, text])));
  return files.length === 1 ? box.path(folder, files[0][0]) : box.path(folder);
}

test.for(Object.entries(explanations))("the examples of %s", ([code, { wrong, corrected, target }], { box }) => {
  spoilers[code]?.(box, wrong);
  const found = codesOf(spoilers[code] ? box.path("wrong") : place(box, "wrong", wrong), target);
  expect(found.codes, found.report).toContain(code);
  expect(codesOf(place(box, "corrected", corrected), target).report).toBeUndefined();
});

test("every code in the compiler is explained, and no other", () => {
  const packages = join(root, "packages");
  const sources = readdirSync(packages).flatMap((name) =>
    readdirSync(join(packages, name, "src"), { recursive: true })
      .filter((file) => name !== "cli" && file.endsWith(".ts"))
      .map((file) => readFileSync(join(packages, name, "src", file), "utf8")),
  );
  const codes = new Set(sources.flatMap((text) => text.match(/(?<=")E\d{4}(?=")/g) ?? []));
  expect(Object.keys(explanations).sort()).toEqual([...codes].sort());
});

test("explain prints one code, lists all, and refuses an unknown one", async ({ box }) => {
  const [one, short, all, unknown] = await Promise.all(
    [["E0312"], ["312"], [], ["E9999"]].map((words) => box.stormc("explain", ...words)),
  );
  expect(one.stdout).toMatch(/^E0312: Unchecked Maybe\n\n.*\n\nWrong:\n\n {4}Int next.*\nCorrected:\n.*unless/s);
  expect(short).toEqual(one);
  expect(all.stdout.trimEnd().split("\n")).toHaveLength(Object.keys(explanations).length);
  expect(unknown).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining("no error code 'E9999'") });
});

test("the texts are not in what every run loads", () => {
  expect(readFileSync(join(root, "dist", "launcher.cjs"), "utf8")).not.toContain(explanations.E0312.title);
});
