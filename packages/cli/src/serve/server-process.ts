import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable, Writable } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";

const firstDelay = 100;
const longestDelay = 5000;
/** A server that has run this long is taken to be well, and its next crash to be a new one. */
const steadyMilliseconds = 10_000;
/** An app gives its requests 10 seconds, unless it says otherwise. */
const graceMilliseconds = 30_000;
/** A line that is longer is passed on in pieces. */
const longestLine = 2 ** 20;

export interface ServerSettings {
  readonly script: string;
  readonly prefix: string;
  readonly environment: NodeJS.ProcessEnv;
}

/** Passes on whole lines, so that those of different servers do not mix. */
async function relay(from: Readable, to: Writable, prefix: string, hear?: (line: string) => void): Promise<void> {
  let rest = "";
  // Latin-1 keeps the bytes as they are.
  const write = (lines: string[]): Promise<unknown> =>
    new Promise((written) => to.write(lines.map((line) => `${prefix}${line}\n`).join(""), "latin1", written));
  for await (const chunk of from.setEncoding("latin1")) {
    const lines = `${rest}${chunk}`.split("\n");
    rest = lines[lines.length - 1].length > longestLine ? "" : (lines.pop() as string);
    if (hear) lines.forEach(hear);
    if (lines.length > 0) await write(lines);
  }
  if (rest !== "") await write([rest]);
}

/** One named server, through its crashes. */
export class ServerProcess {
  private child: ChildProcess | undefined;
  private hasListened = false;
  private readonly stopping = new AbortController();

  constructor(private readonly settings: ServerSettings) {}

  /** Resolves once it is over for good, and tells whether it had been able to start. */
  async run(): Promise<boolean> {
    const { signal } = this.stopping;
    for (let pause = firstDelay; !signal.aborted; pause = Math.min(pause * 2, longestDelay)) {
      const began = performance.now();
      const failure = await this.runOnce();
      if (signal.aborted) break;
      const steady = performance.now() - began > steadyMilliseconds;
      this.hasListened ||= steady;
      if (steady) pause = firstDelay;
      if (failure === undefined || !this.hasListened) {
        this.say(failure === undefined ? "ended" : `could not start: ${failure}`);
        return failure === undefined;
      }
      this.say(`${failure}; starting again in ${pause} ms`);
      await delay(pause, undefined, { signal }).catch(() => {});
    }
    return true;
  }

  /** The first call lets running requests finish, and a second one does not. */
  stop(): void {
    if (this.stopping.signal.aborted) return void this.child?.kill("SIGKILL");
    this.stopping.abort();
    this.child?.kill("SIGTERM");
    setTimeout(() => this.stop(), graceMilliseconds).unref();
  }

  private say(text: string): void {
    process.stderr.write(`${this.settings.prefix}stormc: ${text}\n`);
  }

  /** Gives what went wrong, if anything. */
  private async runOnce(): Promise<string | undefined> {
    const { script, prefix, environment } = this.settings;
    // In a process group of its own, or it would get Ctrl-C twice and take that for impatience.
    const child = spawn(process.execPath, [script], {
      env: environment,
      stdio: ["ignore", "pipe", "pipe", "ipc"],
      detached: true,
      windowsHide: true,
    });
    this.child = child;
    const hear = (line: string): void => {
      this.hasListened ||= line.startsWith("Listening on ");
    };
    const relays = Promise.allSettled([
      relay(child.stdout as Readable, process.stdout, prefix, hear),
      relay(child.stderr as Readable, process.stderr, prefix),
    ]);
    try {
      const [code, signal] = await once(child, "exit");
      // A process that it has started may hold the pipes open.
      await Promise.race([relays, delay(1000, undefined, { ref: false })]);
      return signal ? `ended by ${signal}` : code === 0 ? undefined : `ended with exit code ${code}`;
    } catch (error) {
      return (error as Error).message;
    }
  }
}
