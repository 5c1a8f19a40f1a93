// `stormc serve`: builds an application in a folder of its own, and runs each named server as a process.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Outcome, Task } from "@stormc/compiler";
import { missingInputs, nextChange } from "../changes.ts";
import type { ServeCommand } from "../command.ts";
import { choosePorts, PortError, portVariable } from "./ports.ts";
import { ServerProcess } from "./server-process.ts";

/** Starts a server, and stops it if `serve` is killed. */
const launcher = `process.on("disconnect", () => process.kill(process.pid, "SIGTERM")).channel?.unref();
await import("./main.js");
`;

function say(text: string): void {
  process.stderr.write(`stormc: ${text}\n`);
}

class Application {
  private readonly servers: ServerProcess[];
  private stopping = false;

  constructor(folder: string, ports: ReadonlyMap<string, number>) {
    const width = Math.max(...[...ports.keys()].map(({ length }) => length));
    const known = Object.fromEntries([...ports].map(([name, port]) => [portVariable(name), String(port)]));
    this.servers = [...ports].map(([name, port]) => {
      const script = join(folder, name, "serve.js");
      writeFileSync(script, launcher);
      const environment = { ...process.env, ...known, PORT: String(port) };
      return new ServerProcess({ script, prefix: `${name.padEnd(width)} | `, environment });
    });
  }

  /** Gives the exit code, once all have ended. One that cannot start takes the others with it. */
  async run(): Promise<number> {
    const started = await Promise.all(
      this.servers.map(async (server) => {
        const able = await server.run();
        if (!able) this.stop();
        return able;
      }),
    );
    return started.includes(false) ? 1 : 0;
  }

  stop(impatiently = false): void {
    if (this.stopping && !impatiently) return;
    this.stopping = true;
    for (const server of this.servers) server.stop();
  }
}

class Serving {
  private application: Application | undefined;
  private ports: ReadonlyMap<string, number> = new Map();
  private interrupted = false;
  private readonly interruption: Promise<void>;

  constructor(
    private readonly command: ServeCommand,
    private readonly compile: (task: Task) => Promise<Outcome>,
  ) {
    this.interruption = new Promise((resolve) => {
      const interrupt = (impatiently: boolean): void => {
        this.application?.stop(impatiently);
        this.interrupted = true;
        resolve();
      };
      for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => interrupt(this.interrupted));
      // Nobody reads the logs any more.
      for (const stream of [process.stdout, process.stderr]) stream.on("error", () => interrupt(false));
    });
  }

  async run(): Promise<number> {
    for (;;) {
      const folder = mkdtempSync(join(tmpdir(), "stormc-serve-"));
      try {
        const code = await this.buildAndRun(folder);
        if (!this.command.watch) return code;
        if (this.interrupted) return 0;
        say("starting again");
      } finally {
        rmSync(folder, { recursive: true, force: true });
      }
    }
  }

  /** With `--watch`, it goes on until the next edit. */
  private async buildAndRun(folder: string): Promise<number> {
    const { program, watch } = this.command;
    const missing = missingInputs(program.imports);
    const outcome = await this.compile({ kind: "build", program, output: folder, emitIr: false });
    const ended = this.start(outcome, folder);
    if (!watch) return ended;
    const changed = Promise.race([nextChange([...missing, ...(outcome.inputs ?? [])]), this.interruption]);
    if ((await Promise.race([ended, changed])) !== undefined && !this.interrupted) say("waiting for changes");
    await changed;
    this.application?.stop();
    return ended;
  }

  private async start(outcome: Outcome, folder: string): Promise<number> {
    if (outcome.kind === "failed") process.stderr.write(outcome.report);
    if (outcome.kind !== "done") return 1;
    if (!outcome.servers) {
      const hint = "after 'use web;', write server api(App app) { ... }; a program with a main is for stormc run";
      say(`error: there is no named server in '${this.command.program.imports[0].path}'\n  = hint: ${hint}`);
      return 1;
    }
    try {
      this.ports = await choosePorts(outcome.servers, this.ports);
    } catch (error) {
      if (!(error instanceof PortError)) throw error;
      say(`error: ${error.message}`);
      return 1;
    }
    if (this.interrupted) return 0;
    this.application = new Application(folder, this.ports);
    return this.application.run();
  }
}

/** Gives the exit code. */
export function serve(command: ServeCommand, compile: (task: Task) => Promise<Outcome>): Promise<number> {
  return new Serving(command, compile).run();
}
