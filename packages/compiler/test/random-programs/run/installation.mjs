import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { execute } from "./in-process.mjs";

const require = createRequire(import.meta.url);
const ownRoot = fileURLToPath(new URL("../../../../..", import.meta.url));

export function runProcess(command, words, env = {}, timeout = 60_000) {
  const options = {
    encoding: "utf8",
    env: { ...process.env, ...env },
    timeout,
    stdio: ["ignore", "pipe", "pipe"],
  };
  const { stdout, stderr, status, signal, error } = spawnSync(command, words, options);
  if (error?.code === "ENOENT") throw error;
  return signal ? { fault: `ended by ${signal}\n${stderr}` } : { output: stdout, errors: stderr, exitCode: status };
}

/** A built checkout of stormc, this one by default. Its compiler stays in this process, where it is warm. */
export class Installation {
  #loader;

  /** `scratch` is a folder for its files. */
  constructor(scratch, root = ownRoot) {
    this.scratch = scratch;
    this.root = root;
    this.dist = join(root, "dist");
    this.command = join(root, "bin", "stormc.cjs");
  }

  perform(task, settings) {
    const { performTask, readLibrary } = require(join(this.dist, "compiler.cjs"));
    const options = { colour: false, deepStack: false, installation: this.dist, ...settings };
    // An older checkout ships its library as JSON.
    this.library ??= readLibrary?.(this.dist) ?? require(join(this.dist, "library.json"));
    return performTask(task, this.library, options);
  }

  /** Gives what the program did, or a `rejection`, or the `fault` that the compiler or the program ended with. */
  run(path, { optimize = true, parallel = false, ...settings }) {
    const program = {
      imports: [{ path, searchMain: true }],
      optimize,
      ...(parallel && { parallel: "quietly", threads: 2 }),
    };
    return this.#compiled({ kind: "run", program }, settings, ({ executable }) => {
      if (executable.deferredErrors > 0) return { rejection: this.perform({ kind: "check", program }).report };
      const needsWorkers = executable.supervisor === "superviseThreads" || executable.body.includes("pieceSettings");
      return needsWorkers ? this.#launch(executable) : execute(executable);
    });
  }

  runBuilt(path) {
    const output = join(this.scratch, "built");
    const program = { imports: [{ path, searchMain: true }], optimize: true };
    rmSync(output, { recursive: true, force: true });
    const task = { kind: "build", program, output, emitIr: false };
    return this.#compiled(task, undefined, () => runProcess(process.execPath, [join(output, "main.js")]));
  }

  #compiled(task, settings, proceed) {
    let outcome;
    try {
      outcome = this.perform(task, settings);
    } catch (error) {
      return { fault: `the compiler crashed: ${error.stack}` };
    }
    return outcome.kind === "failed" ? { rejection: outcome.report } : proceed(outcome);
  }

  /** As `stormc run` does once it has compiled. Workers get all that can be spread. */
  #launch(executable) {
    if (!this.#loader) {
      this.#loader = join(this.scratch, "load.cjs");
      const entryPoints = [join(this.root, "packages", "compiler", "src", "load.ts")];
      buildSync({ entryPoints, outfile: this.#loader, bundle: true, platform: "node", logLevel: "silent" });
    }
    const [stored, script] = [join(this.scratch, "executable.json"), join(this.scratch, "launch.cjs")];
    writeFileSync(stored, JSON.stringify(executable));
    writeFileSync(script, 'require("./load.cjs").runExecutable(require("./executable.json"), [], process.argv[2]);');
    return runProcess(process.execPath, [script, this.dist], { STORMC_SPREAD: "always" });
  }
}
