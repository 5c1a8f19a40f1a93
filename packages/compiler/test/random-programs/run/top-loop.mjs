import { spawn } from "node:child_process";
import { sourceParts } from "../model/source.mjs";

const END = "end of the program\n";
/** Most of a session's time goes into warming up, but a long one gets slow. */
const PROGRAMS_PER_SESSION = 25;

/** Types programs into `stormc repl`, each with names of its own. */
export class TopLoop {
  #session;
  #count = 0;

  constructor(installation) {
    this.installation = installation;
  }

  async run(program) {
    if (++this.#count % PROGRAMS_PER_SESSION === 0) this.close();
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
    this.#session?.kill("SIGKILL");
    this.#session = undefined;
  }

  #type(lines) {
    this.#session ??= spawn(process.execPath, [this.installation.command, "repl"], { cwd: this.installation.scratch });
    const session = this.#session;
    const written = { output: "", errors: "" };
    return new Promise((resolve) => {
      const finish = (fault) => {
        clearTimeout(timer);
        for (const emitter of [session.stdout, session.stderr]) emitter.removeAllListeners("data");
        session.removeAllListeners("exit");
        if (fault) this.close();
        resolve({ ...written, fault });
      };
      const timer = setTimeout(finish, 60_000, "the top loop hangs");
      session.on("exit", () => finish("the top loop has ended"));
      session.stderr.setEncoding("utf8").on("data", (text) => {
        written.errors += text;
      });
      session.stdout.setEncoding("utf8").on("data", (text) => {
        written.output += text;
        // What went to standard error before it may be one turn behind.
        if (written.output.endsWith(END)) setImmediate(finish);
      });
      session.stdin.write(`${lines.join("\n")}\n`);
    });
  }
}
