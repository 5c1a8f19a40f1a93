import { spawn } from "node:child_process";
import { sourceParts } from "../model/source.mjs";

const END = "end of the program\n";
/** A top loop takes long to warm up, and gets slow once it holds many programs. */
const PROGRAMS_PER_PROCESS = 25;

/** Types programs into `stormc repl`, each with names of its own. */
export class TopLoop {
  #child;
  #count = 0;

  constructor(installation) {
    this.installation = installation;
  }

  async run(program) {
    if (++this.#count % PROGRAMS_PER_PROCESS === 0) this.close();
    const suffix = `_${this.#count}`;
    const { uses, definitions } = sourceParts(program, suffix);
    // Definitions can refer to one another only within one input.
    const inputs = [...uses, definitions.join(" ").replace(/\s*\n\s*/g, " "), `main${suffix}()`];
    const { output, errors, fault } = await this.#type([...inputs, `print(${JSON.stringify(END.trimEnd())})`]);
    if (fault) return { fault: `${fault}\n${errors}` };
    if (/error\[E\d+\]/.test(errors)) return { rejection: errors };
    const [, printed, code = "1"] = /^(.*?)(?:^=> (\d+)\n)?$(?!.)/ms.exec(output.slice(0, -END.length));
    return { output: printed, errors, exitCode: Number(code) };
  }

  close() {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  #type(lines) {
    this.#child ??= spawn(process.execPath, [this.installation.command, "repl"], { cwd: this.installation.scratch });
    const child = this.#child;
    const written = { output: "", errors: "" };
    return new Promise((resolve) => {
      const finish = (fault) => {
        clearTimeout(timer);
        for (const emitter of [child.stdout, child.stderr]) emitter.removeAllListeners("data");
        child.removeAllListeners("exit");
        if (fault) this.close();
        resolve({ ...written, fault });
      };
      const timer = setTimeout(finish, 60_000, "the top loop hangs");
      child.on("exit", () => finish("the top loop has ended"));
      child.stderr.setEncoding("utf8").on("data", (text) => {
        written.errors += text;
      });
      child.stdout.setEncoding("utf8").on("data", (text) => {
        written.output += text;
        // What went to standard error before it may be one turn behind.
        if (written.output.endsWith(END)) setImmediate(finish);
      });
      child.stdin.write(`${lines.join("\n")}\n`);
    });
  }
}
