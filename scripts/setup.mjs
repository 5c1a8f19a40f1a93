// Installs the workspace and builds it, with nothing but Node and npm. It is quick when there is nothing to do.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (...path) => readFileSync(join(root, ...path), "utf8");

/** Progress goes to standard error, which leaves standard output to the program that `npm start` runs. */
function run(command, words, options = {}) {
  const { status, error } = spawnSync(command, words, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (error) console.error(`cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function runNpm(words, cwd = root) {
  // An outer `npm install -g` or `npm pack --dry-run` passes on settings that must not apply to this one.
  const outerSetting = /^npm_config_(global|location|prefix|local_prefix|dry_run|omit|json)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outerSetting.test(name)));
  const npm = process.env.npm_execpath;
  if (npm?.endsWith("npm-cli.js")) run(process.execPath, [npm, ...words], { cwd, env });
  else run("npm", words, { cwd, env, shell: process.platform === "win32" });
}

function install() {
  const { packageManager } = JSON.parse(read("package.json"));
  const options = ["--frozen-lockfile", "--ignore-scripts", "--prod=false", "--config.confirmModulesPurge=false"];
  runNpm(["exec", "--yes", "--", packageManager, "install", ...options]);
}

/**
 * For `npm install --global GIT-URL`, npm runs a second global install inside its temporary clone. That one deletes the
 * package's global folder, with the dependencies that the first has unpacked there, and leaves a link to the clone.
 * When it is over, and this script runs again before packing, the folder is put back as the first install left it.
 */
function restoreGlobalFolder() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: inSecondInstall } = process.env;
  if (!prefix || inSecondInstall || !/[\\/]_cacache[\\/]tmp[\\/]git-clone/.test(root)) return;
  const folder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "stormc");
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(root)) return;
  unlinkSync(folder);
  mkdirSync(folder);
  // The first install goes on to write the real package.json, and to run the dependencies' scripts.
  const { dependencies } = JSON.parse(read("package.json"));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ dependencies }));
  runNpm(["install", "--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund"], folder);
}

const manifests = readdirSync(join(root, "packages"))
  .map((name) => join("packages", name, "package.json"))
  .filter((path) => existsSync(join(root, path)));
const wanted = createHash("sha256")
  .update(["pnpm-lock.yaml", "package.json", ...manifests].map((path) => read(path)).join("\0"))
  .digest("hex");
const stamp = join(root, "node_modules", ".stormc-installed");
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== wanted) {
  install();
  writeFileSync(stamp, wanted);
}
run(process.execPath, [join(root, "scripts", "build.mjs")]);
restoreGlobalFolder();
