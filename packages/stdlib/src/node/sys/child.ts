import type { ChildProcess, StdioOptions } from "node:child_process";
import { flushOutput, type UserThread, waitForHost } from "@stormc/runtime";
import { HostWaiters } from "../../net/waiters.ts";

export interface ChildRequest {
  /** The program, and then its arguments. */
  readonly words: string[];
  readonly directory: string | null;
  /** Changes to this process's environment, in order. Null removes a variable. */
  readonly variables: [name: string, value: string | null][];
  readonly newGroup: boolean;
  /** Whether the program is meant to outlive this one. */
  readonly detached: boolean;
  /** How many of standard input, output and error, in that order, are pipes. The rest are shared. */
  readonly pipes: number;
}

/** A program that has started. */
export class Child {
  readonly process: ChildProcess;
  /** Null while it runs. A signal gives 128 plus its number, as in a shell. */
  exitCode: number | null = null;
  private readonly waiters: HostWaiters = new HostWaiters();

  constructor(child: ChildProcess) {
    this.process = child;
    child.on("exit", (code: number | null, signal: NodeJS.Signals): void => {
      this.exitCode = code ?? 128 + (process.getBuiltinModule("node:os").constants.signals[signal] ?? 0);
      this.waiters.wake();
    });
  }

  /** Gives null if the time runs out. */
  *wait(timeout: number): UserThread<number | null> {
    yield* this.waiters.until((): boolean => this.exitCode !== null, timeout);
    return this.exitCode === null ? null : this.exitCode | 0;
  }
}

/** Why a program did not start. */
export interface ChildFailure {
  readonly missing: boolean;
  readonly reason: string;
}

export function* startChild(request: ChildRequest): UserThread<Child | ChildFailure> {
  if (request.directory !== null && !isDirectory(request.directory)) {
    return { missing: false, reason: `The working directory ${request.directory} is not a directory` };
  }
  const stdio: StdioOptions = [0, 1, 2].map((stream: number) => (stream < request.pipes ? "pipe" : "inherit"));
  flushOutput();
  return yield* waitForHost((resume: (result: Child | ChildFailure) => void): void => {
    const fail = (error: NodeJS.ErrnoException): void => resume(describeSpawnError(error));
    try {
      const child: ChildProcess = process
        .getBuiltinModule("node:child_process")
        .spawn(request.words[0], request.words.slice(1), {
          cwd: request.directory ?? undefined,
          env: environmentFor(request),
          // On Windows, any other child is ended together with its parent.
          detached: request.newGroup || (request.detached && process.platform === "win32"),
          stdio,
        });
      child.on("error", fail);
      if (request.detached) child.unref();
      if (child.pid !== undefined) resume(new Child(child));
    } catch (error) {
      fail(error as NodeJS.ErrnoException);
    }
  });
}

function environmentFor(request: ChildRequest): NodeJS.ProcessEnv {
  const key = (name: string): string => (process.platform === "win32" ? name.toUpperCase() : name);
  const variables: Map<string, [string, string]> = new Map();
  for (const [name, value] of [...Object.entries(process.env), ...request.variables]) {
    if (typeof value === "string") variables.set(key(name), [name, value]);
    else variables.delete(key(name));
  }
  return Object.fromEntries(variables.values());
}

function isDirectory(path: string): boolean {
  try {
    return process.getBuiltinModule("node:fs").statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function describeSpawnError(error: NodeJS.ErrnoException): ChildFailure {
  const known: [string, string] | undefined = process
    .getBuiltinModule("node:util")
    .getSystemErrorMap()
    .get(error.errno ?? 0);
  const reason: string = known?.[1] ?? error.message;
  return { missing: error.code === "ENOENT", reason: reason[0].toUpperCase() + reason.slice(1) };
}
