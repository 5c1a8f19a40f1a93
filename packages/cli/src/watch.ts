import type { ChildProcess } from "node:child_process";
import type { Import, Outcome } from "@stormc/compiler";
import { missingInputs, nextChange } from "./changes.ts";

export interface Watched {
  readonly imports: readonly Import[];
  compile(): Promise<Outcome>;
  /** The command line that runs the program once it has been compiled. */
  readonly words: readonly string[];
}

/** How long a program has to end by itself, before it is killed. */
const graceMilliseconds = 2000;

function say(text: string): void {
  process.stderr.write(`stormc: ${text}\n`);
}

/** The program has a process of its own, so that it can be stopped whatever it is doing. */
class RunningProgram {
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private stopping = false;

  constructor(words: readonly string[]) {
    const { spawn } = process.getBuiltinModule("node:child_process");
    this.child = spawn(process.execPath, [...process.execArgv, process.argv[1], ...words], { stdio: "inherit" });
    this.ended = new Promise((resolve) => {
      const report = (how: string): void => {
        if (!this.stopping) say(`${how}; waiting for changes`);
        resolve();
      };
      this.child.on("error", ({ message }) => report(`cannot run the program: ${message}`));
      this.child.on("exit", (code, signal) => report(signal ? `ended by ${signal}` : `ended with exit code ${code}`));
    });
  }

  async stop(): Promise<void> {
    this.stopping = true;
    this.child.kill("SIGTERM");
    const timer = setTimeout(() => this.child.kill("SIGKILL"), graceMilliseconds);
    await this.ended;
    clearTimeout(timer);
  }

  kill(): void {
    this.child.kill("SIGKILL");
  }
}

/** Compiles, and runs if there is a program, again after each change. Only a signal ends it. */
export async function watch({ imports, compile, words }: Watched): Promise<void> {
  let running: RunningProgram | undefined;
  let interrupted = false;
  process.on("exit", () => running?.kill());
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, async () => {
      interrupted = true;
      await running?.stop();
      // Dying of the signal tells a shell's loop to stop too.
      process.kill(process.pid, signal);
    });
  }

  while (!interrupted) {
    const missing = missingInputs(imports);
    const outcome = await compile();
    if (interrupted) return;
    if (outcome.kind === "compiled") running = new RunningProgram(words);
    else {
      if (outcome.kind === "done") process.stdout.write(outcome.output);
      else if (outcome.kind === "failed") process.stderr.write(outcome.report);
      say(`${outcome.kind}; waiting for changes`);
    }
    await nextChange([...missing, ...(outcome.inputs ?? [])]);
    await running?.stop();
    if (!interrupted) say("starting again");
  }
}
