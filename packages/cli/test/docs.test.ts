// Runs the code blocks of the manual and the examples. docs/architecture.md says how blocks are marked.
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bin, printed, root, test } from "./harness.ts";
import { makeProject, replay, shell } from "./project.ts";

function blocksOf(page) {
  const text = readFileSync(join(root, page), "utf8");
  return [...text.matchAll(/^( *)```(.*)\n([\s\S]*?)^\1```$/gm)].map(({ 1: indent, 2: info, 3: body, index }) => {
    const [language, ...marks] = info.split(" ");
    return {
      language,
      file: marks.find((mark) => mark.startsWith("file="))?.slice("file=".length),
      onlyChecked: marks.includes("check"),
      text: body.replaceAll(new RegExp(`^${indent}`, "gm"), ""),
      line: text.slice(0, index).split("\n").length,
    };
  });
}

/** A server never ends and a client may name any host, so these run only where the page shows what they print. */
const usesNetwork = /^use (core:net|http|sql)\b/m;

function commandFor({ language, file, onlyChecked, text }, name, hasOutput) {
  if (language === "js") return file || onlyChecked ? ["--check", name] : ["--import", "stormc/register", name];
  const runs = hasOutput || (!file && !onlyChecked && /^\w+ main\(\)/m.test(text) && !usesNetwork.test(text));
  // A file in a folder is checked with its package, once that is whole.
  return name.includes("/") ? undefined : [bin, runs ? "run" : "check", name];
}

async function tryPage(page, blocks, box, expect) {
  const [typed, folders] = [[], new Set()];
  for (const [at, block] of blocks.entries()) {
    const { language, file, text, line } = block;
    const place = `${page}:${line}`;
    const name = file ?? `line${line}.${language}`;
    const output = blocks[at + 1]?.language === "output" ? blocks[at + 1].text : undefined;
    expect(language, `${place}: mark the block with its language`).not.toBe("");
    if (file || ["bs", "js", "ts"].includes(language)) box.write({ [name]: text });
    if (language === "console") await replay(box, text, expect, place);
    if (language === "ts") typed.push(name);
    if (language !== "bs" && language !== "js") continue;
    const command = commandFor(block, name, output !== undefined);
    if (command) expect(await box.node(command), place).toEqual(printed(output ?? expect.any(String)));
    else folders.add(name.split("/")[0]);
  }
  if (folders.size > 0) expect(await box.stormc("check", ...folders), page).toEqual(printed(""));
  if (typed.length === 0) return;
  const options = "--noEmit --strict --skipLibCheck --module nodenext --target es2022 --allowArbitraryExtensions";
  expect(await shell(box, `tsc ${options} ${typed.join(" ")}`), page).toEqual(printed(""));
}

const pagesIn = (folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);
const examples = pagesIn("examples");
const examplePages = examples.map((path) => `${path}/README.md`).filter((path) => existsSync(join(root, path)));

for (const page of ["README.md", ...pagesIn("docs").filter((path) => path.endsWith(".md")), ...examplePages]) {
  const blocks = blocksOf(page);
  if (blocks.every(({ language }) => language === "text" || language === "sh")) continue;
  test.concurrent(page, async ({ box, expect }) => {
    makeProject(box);
    const filter = (path) => !path.endsWith("node_modules");
    if (examplePages.includes(page)) cpSync(join(root, dirname(page)), box.folder, { recursive: true, filter });
    await tryPage(page, blocks, box, expect);
  });
}

test.concurrent.for(examples.filter((path) => path.endsWith(".bs")))("%s", async (path, { box, expect }) => {
  const expected = join(root, path.replace(/\.bs$/, ".out"));
  const runs = existsSync(expected);
  const result = await box.stormc(runs ? "run" : "check", join(root, path));
  expect(result).toEqual(printed(runs ? readFileSync(expected, "utf8") : ""));
});
