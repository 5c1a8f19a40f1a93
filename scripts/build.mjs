// Writes dist/: the launcher, the bundles that it loads on demand, and the library.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { enclosedPackages } from "./enclosed-packages.mjs";
import { runtimeTable } from "./runtime-table.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");

const bundledPackages = new Set();

async function bundle(options) {
  const common = { absWorkingDir: root, bundle: true, write: false, platform: "node", target: "node20.19" };
  try {
    const result = await build({ ...common, format: "cjs", logLevel: "warning", metafile: true, ...options });
    for (const input of Object.keys(result.metafile.inputs)) {
      const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input);
      if (folder) bundledPackages.add(folder[0]);
    }
    return result.outputFiles[0].text;
  } catch {
    process.exit(1); // esbuild has printed the errors.
  }
}

function licences() {
  const notices = [...bundledPackages].map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));
    const file = readdirSync(join(root, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `# ${name} (${license})\n\n${file ? readFileSync(join(root, folder, file), "utf8") : ""}`;
  });
  return [...new Set(notices)].sort().join("\n");
}

const tools = { exports: {} };
const toolSources = ["compiler/src/library-file", "extensions/src/index", "parser/src/index"];
const toolCode = toolSources.map((path) => `export * from "./packages/${path}.ts";`).join("\n");
new Function("module", "require", await bundle({ stdin: { contents: toolCode, resolveDir: root } }))(
  tools,
  process.getBuiltinModule,
);
const { extensions, packLibrary, parse } = tools.exports;

/** The parser then skips each body until it is needed. */
function withSoundBodies(file) {
  return { ...file, soundBodies: parse(file, { library: true, syntaxes: extensions.syntaxes }).soundBodies };
}

/** In packages/stdlib, the folder `test` holds the tests of the bindings. */
const packageNames = { __proto__: null, "unit-test": "test" };

function libraryFolder(parts) {
  const folder = join(root, "packages", "stdlib", ...parts);
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  const text = ({ name }) => ({ path: [...parts, name].join("/"), text: readFileSync(join(folder, name), "utf8") });
  const source = (entry) => withSoundBodies(text(entry));
  const isPackage = (entry) =>
    entry.isDirectory() && (parts.length > 0 || !/^(src|test|node_modules)$/.test(entry.name));
  return {
    files: entries.filter(({ name }) => /^[^.]+\.bs$/.test(name)).map(source),
    variants: entries.filter(({ name }) => /^[^.]+\..+\.bs$/.test(name)).map(source),
    exports: entries.filter(({ name }) => name === "export").map(text)[0],
    children: entries
      .filter(isPackage)
      .map(({ name }) => [packageNames[name] ?? name, libraryFolder([...parts, name])]),
  };
}

/** Replaces a file in one step, so that a stormc that is running never reads half of it. */
function publish(name, content) {
  const path = join(dist, name);
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) return;
  writeFileSync(`${path}.${process.pid}`, content);
  renameSync(`${path}.${process.pid}`, path);
}

/** The compiler is read as Latin-1, which is quicker than UTF-8, so it must be plain ASCII. */
function ascii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function hash(...texts) {
  return createHash("sha256").update(texts.join("\0")).digest("hex");
}

const bindings = ["runtime", "stdlib"].map((name) => `export * from "./packages/${name}/src/index.ts";`).join("\n");
const [launcher, compiler, parser, api, plugin, runtime] = await Promise.all([
  bundle({ entryPoints: ["packages/cli/src/index.ts"] }),
  bundle({ entryPoints: ["packages/compiler/src/tasks.ts"] }),
  // The ES module of yargs looks for files of its own beside itself, which a bundle does not have.
  bundle({
    entryPoints: ["packages/cli/src/parse.ts"],
    alias: { yargs: "./packages/cli/node_modules/yargs/index.cjs" },
  }),
  bundle({ entryPoints: ["packages/api/src/bundle.ts"] }),
  bundle({
    entryPoints: ["packages/api/src/plugin/index.ts"],
    define: { "import.meta.dirname": "__dirname", "import.meta.url": "__filename" },
  }),
  bundle({
    stdin: { contents: bindings, resolveDir: root },
    format: "esm",
    inject: ["packages/runtime/src/process.ts"],
    plugins: [enclosedPackages(bundle)],
  }),
]);
const library = packLibrary({ root: libraryFolder([]), runtime: runtimeTable(runtime) });
const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const identity = JSON.stringify({ version, build: hash(launcher, compiler, library) });

mkdirSync(dist, { recursive: true });
publish("prompt.cjs", await bundle({ entryPoints: ["packages/cli/src/top-loop/prompt.ts"] }));
publish("top-loop.cjs", await bundle({ entryPoints: ["packages/compiler/src/top-loop/worker.ts"] }));
publish("cluster.cjs", await bundle({ entryPoints: ["packages/cluster/src/index.ts"] }));
publish("library.pack", library);
publish("licences.txt", licences());
publish("parse.cjs", parser);
const identified = (code) => `"use strict";\nconst identity = { ...${identity}, folder: __dirname };\n${code}`;
publish("api.cjs", identified(api));
publish("plugin.cjs", identified(plugin));
publish("compiler.cjs", `// ${hash(compiler)}\n${ascii(compiler)}`);
publish("launcher.cjs", `${launcher}module.exports.identity = { ...${identity}, folder: __dirname };\n`);

// In a process of its own, with the V8 flags of an ordinary run. Without the cache, stormc only starts later.
const warmUp = spawnSync(process.execPath, [join(root, "scripts", "code-cache.cjs")], {
  timeout: 20_000,
  maxBuffer: 2 ** 28,
});
if (warmUp.status === 0 && warmUp.stdout.length > 0) publish("compiler.cache", warmUp.stdout);
