import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { test as base } from "vitest";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const bin = join(root, "bin", "stormc.cjs");

/** An empty working folder with a cache of its own, in which to run the built stormc. */
export class Sandbox {
  readonly top = mkdtempSync(join(tmpdir(), "stormc-test-"));
  readonly folder = join(this.top, "work");
  readonly cache = join(this.top, "cache");

  constructor() {
    mkdirSync(this.folder);
  }

  remove() {
    rmSync(this.top, { recursive: true, force: true });
  }

  path(...parts) {
    return join(this.folder, ...parts);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  start(words, { env = {}, ...options } = {}) {
    // Extra certificates add tens of milliseconds to every start of Node.
    const own = { STORMC_CACHE: this.cache, STORMC_DEBUG: "", NODE_EXTRA_CA_CERTS: undefined };
    const environment = { ...process.env, ...own, ...env };
    return spawn(process.execPath, words, { cwd: this.folder, env: environment, timeout: 100_000, ...options });
  }

  node(words, { input = "", ...options } = {}) {
    const child = this.start(words, options);
    child.stdin?.on("error", () => {}).end(input);
    return finished(child);
  }

  stormc(...words) {
    return this.node([bin, ...words]);
  }

  /** Node's arguments for a program in one of the `modes`, building it first if that is the mode. */
  async launcher(mode, path, programArguments = []) {
    if (mode !== "built") {
      const flags = { unoptimised: ["--no-optimize"], spread: ["--parallel", "--threads", "2"] }[mode] ?? [];
      return [bin, "run", path, ...flags, "--", ...programArguments];
    }
    const output = join(this.top, "built");
    const build = await this.stormc("build", path, "-o", output);
    if (build.code !== 0) throw new Error(`the build failed:\n${build.stderr}`);
    return [join(output, "main.js"), ...programArguments];
  }

  async runSource(source, mode = "optimised") {
    this.write({ "program.bs": source });
    return this.node(await this.launcher(mode, "program.bs"));
  }
}

export const modes = ["optimised", "unoptimised", "built"];

export function finished(child) {
  const text = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name]?.setEncoding("utf8").on("data", (chunk) => {
      text[name] += chunk;
    });
  }
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => resolve({ code: code ?? signal, ...text }));
  });
}

/** Waits for a child to print something that matches, and gives the pattern's first group. */
export function firstMatch(child, pattern) {
  let text = "";
  return new Promise((resolve, reject) => {
    child.stdout.on("data", (chunk) => {
      text += chunk;
      const match = pattern.exec(text);
      if (match) resolve(match[1]);
    });
    child.on("close", () => reject(new Error(`it ended without printing ${pattern}:\n${text}`)));
  });
}

/** The result of a run that printed `stdout` and went well. */
export function printed(stdout) {
  return { code: 0, stdout, stderr: "" };
}

export function printing(text) {
  return `void main() { print("${text}"); }\n`;
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern.
  box: async ({}, use) => {
    const box = new Sandbox();
    await use(box);
    box.remove();
  },
});
