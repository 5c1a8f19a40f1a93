// Packs stormc, installs it outside the repository, and uses it as a project would.
import { execFile, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { finished, printed, root, Sandbox } from "./harness.ts";
import { linkTools, shell } from "./project.ts";

const box = new Sandbox();
let tarball = "";

async function npm(...words) {
  // Under `npm test`, these would point the inner npm at the repository.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_.*(prefix|package)/.test(name)));
  return (await promisify(execFile)("npm", words, { cwd: box.folder, env })).stdout.trim();
}

const typed = (importing, esbuild) => `${importing}
${esbuild}
import type { Plugin } from "esbuild";

export const plugin: Plugin = forEsbuild({ declarations: true });
export async function use(): Promise<number | undefined> {
  const { area } = await stormc.load<{ area(w: number, h: number): number }>("shapes.bs", { imports: ["lib"] });
  const { code } = await stormc.compile(new URL("file:///a.bs"), { folder: "out" });
  const problems: stormc.Diagnostic[] = await stormc.check(code);
  // @ts-expect-error There is no such option.
  await stormc.check("a.bs", { optimise: true });
  return problems[area(1, 2)].start?.line;
}
`;

beforeAll(async () => {
  box.write({
    "package.json": '{ "private": true }',
    "shapes.bs": 'Int area(Int w, Int h) { w * h; }\nvoid main() { print("main"); }',
    "far/far.bs": "thread Far;\nInt triple(Int n) on Far { n * 3; }",
    "registered.mjs": `import { area } from "./shapes.bs";
      import { triple } from "./far";
      import required from "./required.cjs";
      console.log(area(2, 3), await triple(5), required);`,
    "required.cjs": 'module.exports = require("node:path").basename("/a/b");',
    "esm.mjs": `import { createRequire } from "node:module";
      import { CompileError, check, load } from "stormc";
      import forVite from "stormc/vite";
      import forEsbuild from "stormc/esbuild";
      const same = CompileError === createRequire(import.meta.url)("stormc").CompileError;
      console.log((await load("shapes.bs")).area(2, 3), await check("far"), same, forVite().name, forEsbuild().name);`,
    "commonjs.cjs": `const { load } = require("stormc");
      load("far").then(({ triple }) => triple(5)).then((n) => console.log(n, require("stormc/esbuild")().name));`,
    "typed.mts": `${typed('import * as stormc from "stormc";', 'import forEsbuild from "stormc/esbuild";')}
      import "stormc/register";
      import forVite from "stormc/vite";
      import { area } from "./shapes.bs";
      export const name: string = forVite().name + area(1, 2).toFixed();
      // @ts-expect-error A string is no Int.
      area("1", 2);`,
    "typed.cts": typed('import stormc = require("stormc");', 'import forEsbuild = require("stormc/esbuild");'),
  });
  tarball = box.path((await npm("pack", root, "--ignore-scripts", "--silent")).split("\n").at(-1));
  await npm("install", tarball, "--prefer-offline", "--no-audit", "--no-fund");
  linkTools(box.folder);
}, 240_000);

afterAll(() => box.remove());

test("publint has nothing to say", async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer }, strict: true });
  expect(messages).toEqual([]);
});

test("strict TypeScript takes it as ESM and as CommonJS, with its libraries checked", async () => {
  const options = "--noEmit --strict --module node16 --target es2022 --allowArbitraryExtensions --skipDefaultLibCheck";
  expect(await shell(box, `stormc types shapes.bs && tsc ${options} typed.mts typed.cts`)).toEqual(printed(""));
});

describe.for(["20", "latest"])("on Node %s", (version) => {
  let node = process.execPath;

  beforeAll(async () => {
    if (process.versions.node.startsWith(`${version}.`)) return;
    node = await npm("exec", "--yes", `--package=node@${version}`, "--", "node", "-p", "process.execPath");
  }, 240_000);

  test.concurrent.for([
    ["node_modules/.bin/stormc shapes.bs", "main\n"],
    ["--import stormc/register registered.mjs", "6 15 b\n"],
    ["esm.mjs", "6 [] true stormc stormc\n"],
    ["commonjs.cjs", "15 stormc\n"],
  ])("node %s", async ([words, output], { expect }) => {
    const options = { cwd: box.folder, env: { ...process.env, STORMC_CACHE: `${box.cache}-${version}` } };
    expect(await finished(spawn(node, words.split(" "), options))).toEqual(printed(output));
  });
});
