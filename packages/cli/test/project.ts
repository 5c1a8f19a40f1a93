// Makes a sandbox look like a project that has installed stormc, and runs transcripts in it.
import { spawn } from "node:child_process";
import { mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { bin, finished, root } from "./harness.ts";

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(realpathSync(target), path);
}

/** Links the repository's own development tools into the folder's node_modules. */
export function linkTools(folder) {
  for (const name of ["vite", "vitest", "esbuild", "typescript", "@types/node"]) {
    link(join(root, "node_modules", name), join(folder, "node_modules", name));
  }
  const commands = { tsc: "typescript/bin/tsc", vite: "vite/bin/vite.js", vitest: "vitest/vitest.mjs" };
  for (const [name, path] of Object.entries(commands)) {
    link(join(root, "node_modules", path), join(folder, "node_modules", ".bin", name));
  }
}

export function makeProject(box) {
  linkTools(box.folder);
  link(root, box.path("node_modules", "stormc"));
  link(bin, box.path("node_modules", ".bin", "stormc"));
  box.write({ "package.json": '{ "type": "module" }\n' });
}

/** Runs a command line in a project. Standard error is mixed into standard output, as on a terminal. */
export function shell(box, command) {
  const outer = Object.entries(process.env).filter(([name]) => !/^(VITEST|npm_|NODE_ENV$)/.test(name));
  const PATH = [box.path("node_modules", ".bin"), dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { ...Object.fromEntries(outer), PATH, STORMC_CACHE: box.cache, NO_COLOR: "1" };
  const options = { cwd: box.folder, env, stdio: ["ignore", "pipe", "pipe"], timeout: 60_000 };
  return finished(spawn("sh", ["-c", `exec 2>&1; ${command}`], options));
}

/** Runs each `$ ` line. A command that is shown to print nothing must also succeed. */
export async function replay(box, transcript, expect, place) {
  const steps = transcript.split(/^\$ /m);
  expect(steps.shift(), `${place}: a transcript starts with '$ '`).toBe("");
  for (const step of steps) {
    const [command, ...lines] = step.split("\n");
    const shown = lines.join("\n").trimEnd();
    const { code, stdout } = await shell(box, command);
    expect(stdout.trimEnd(), `${place}: ${command}`).toBe(shown);
    if (shown === "") expect(code, `${place}: ${command}`).toBe(0);
  }
}
