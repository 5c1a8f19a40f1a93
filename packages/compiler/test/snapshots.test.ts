// The JavaScript for each construct and each pass, in a file beside its source. `vitest -u` writes those anew.
import { readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "acorn";
import { expect, test } from "vitest";
import { dumpFunction } from "../../codegen/src/ir/dump.ts";
import { Installation } from "./random-programs/run/installation.mjs";

const folder = fileURLToPath(new URL("snapshots", import.meta.url));
const installation = new Installation(tmpdir());
const namesIn = (part) => readdirSync(join(folder, part)).flatMap((file) => /^(.*)\.bs$/.exec(file)?.[1] ?? []);

/** Gives the code of the program's own functions, and for each pass whether it changed one of them. */
function compile(path, optimize) {
  const [forms, own, changedBy] = [new Map(), new Set(), new Map()];
  const passed = (pass, fn) => {
    const form = dumpFunction(fn);
    if (pass === "nest" && fn.site) own.add(fn);
    else if (pass !== "nest" && pass !== "lower")
      changedBy.set(pass, changedBy.get(pass) || (fn.site !== undefined && form !== forms.get(fn)));
    forms.set(fn, form);
  };
  const program = { imports: [{ path, searchMain: true }], optimize };
  const { executable, report } = installation.perform({ kind: "run", program }, { observer: { passed } });
  expect(executable?.deferredErrors, report).toBe(0);
  // The program's declarations follow the runtime's, and its own functions come before the library's.
  const code = executable.body
    .split("\n")
    .slice(executable.lineOffset - 2, -3)
    .join("\n");
  const functions = parse(code, { ecmaVersion: "latest" }).body.filter(({ type }) => type === "FunctionDeclaration");
  const texts = functions.slice(0, own.size).map(({ start, end }) => code.slice(start, end));
  return { code: `${texts.join("\n\n").replaceAll(join(folder, sep), "")}\n`, changedBy };
}

test.each(namesIn("constructs"))("the code for %s", async (name) => {
  const stem = join(folder, "constructs", name);
  await expect(compile(`${stem}.bs`, false).code).toMatchFileSnapshot(`${stem}.snap`);
});

test.each(namesIn("passes"))("the code after %s", async (name) => {
  const stem = join(folder, "passes", name);
  const [plain, optimised] = [false, true].map((optimize) => compile(`${stem}.bs`, optimize));
  expect(optimised.changedBy.get(name), "the pass has changed something").toBe(true);
  expect(namesIn("passes")).toEqual(expect.arrayContaining([...optimised.changedBy.keys()]));
  const both = `// Without the optimiser:\n\n${plain.code}\n// With it:\n\n${optimised.code}`;
  await expect(both).toMatchFileSnapshot(`${stem}.snap`);
});
