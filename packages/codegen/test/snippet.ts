import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Program } from "@stormc/checker";
import { expect } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import * as bindings from "../../stdlib/src/index.ts";
import { generate } from "../src/index.ts";
import { Verifier } from "./verifier/verifier.mjs";

function packageOf(library, files, children) {
  return {
    library,
    contents: () => ({ files, exports: undefined, diagnostics: [] }),
    childNames: () => Object.keys(children),
    child: (name) => (Object.hasOwn(children, name) ? children[name] : undefined),
  };
}

function libraryFolder(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  const files = entries
    .filter(({ name }) => name.endsWith(".bs"))
    .map(({ name }) => ({ path: name, text: readFileSync(join(folder, name), "utf8") }));
  const folders = entries.filter((entry) => entry.isDirectory());
  return packageOf(
    true,
    files,
    Object.fromEntries(folders.map(({ name }) => [name, libraryFolder(join(folder, name))])),
  );
}

const core = libraryFolder(fileURLToPath(new URL("../../stdlib/core", import.meta.url)));

export function compile(text, optimize = true, observer = new Verifier()) {
  const program = new Program(packageOf(false, [], { core, test: packageOf(false, [{ path: "test.bs", text }], {}) }));
  program.checkPackage(["test"]);
  expect(program.diagnostics().map(({ message }) => message)).toEqual([]);
  return generate(program, program.findEntry(["test"], "main"), { optimize, observer, marks: true });
}

/** The JavaScript of one function. */
export function functionIn(generated, name) {
  const start = generated.code.search(new RegExp(`^function\\*? ${name.replaceAll("$", "\\$")}\\(`, "m"));
  expect(start, `a function named ${name}`).toBeGreaterThanOrEqual(0);
  return generated.code.slice(start, generated.code.indexOf("\n}\n", start) + 2);
}

/** The lines that a program prints. It must not block. */
export function run(generated) {
  let output = "";
  const write = (text) => {
    output += text;
  };
  const provided = { ...runtime, ...bindings, writeOutput: write, writeUncaught: (message) => write(`${message}\n`) };
  const names = generated.freeNames.filter((name) => name in provided);
  const body = `"use strict";\n${generated.code}\nreturn ${generated.entry}();`;
  new Function(...names, body)(...names.map((name) => provided[name]));
  return output.split("\n").slice(0, -1);
}

/** Checks that a program prints these lines with and without optimisation, and gives the optimised program. */
export function expectOutput(text, lines) {
  expect(run(compile(text, false))).toEqual(lines);
  const optimized = compile(text);
  expect(run(optimized)).toEqual(lines);
  return optimized;
}
