import { runInThisContext } from "node:vm";
import type { Entry, Increment, TraceTable } from "@stormc/codegen";
import type * as runtimeExports from "@stormc/runtime";
import type { InputRunner, UserThread } from "@stormc/runtime";
import { jsImports } from "../imports.ts";
import type { InputReader } from "../inputs.ts";
import type { RuntimeTable } from "../library.ts";
import { linkRuntime, runtimeBody } from "../link.ts";
import { scriptName } from "../load.ts";

export type Runtime = typeof runtimeExports;

type ImportModule = (specifier: string, file: string) => Promise<unknown>;

const scope = globalThis as Record<string, unknown>;

/** The whole runtime with the library's bindings, since there is no telling what will be typed. */
export function loadRuntime(table: RuntimeTable): Runtime {
  // What only a build uses may need to be in a module.
  const names = table.exports.flatMap(([name, at]) =>
    table.declarations[at].code.includes("import.meta") ? [] : name,
  );
  return new Function(`"use strict";\n${runtimeBody(linkRuntime(table, names))}`)();
}

function functionOf({ name }: Entry): (...args: unknown[]) => unknown {
  return scope[name] as (...args: unknown[]) => unknown;
}

function* call(entry: Entry, ...args: unknown[]): UserThread {
  const result = functionOf(entry)(...args);
  return entry.blocking ? yield* result as UserThread : result;
}

/** Loads code into this worker's global scope, where a function replaces any earlier one of its name, and runs it. */
export class Machine {
  readonly runner: InputRunner;
  private readonly bindings: Record<string, unknown>;
  private readonly reader: InputReader;
  private readonly imported = new Set<string>();
  private reporter: Entry | undefined;
  private deliverer: Entry | undefined;

  constructor(runtime: Runtime, interruptFlag: Int32Array, streams: Record<string, unknown>, reader: InputReader) {
    this.reader = reader;
    const runner = new runtime.InputRunner(interruptFlag);
    const noticeInterrupt = (): void => runner.notice();
    this.runner = runner;
    const { runningOn, ...threads } = runtime.localThreadBindings(
      (delivery) => functionOf(this.deliverer as Entry)(delivery) as UserThread,
    );
    Object.defineProperty(scope, "currentThread", { get: runningOn });
    const { currentThread: _, ...exported } = runtime;
    this.bindings = {
      ...exported,
      ...runtime.topLoopBindings(),
      ...threads,
      ...streams,
      interruptFlag,
      noticeInterrupt,
    };
  }

  load({ code, lineOffset, freeNames, reporter, deliverer }: Increment, traces: () => TraceTable): void {
    for (const name of freeNames) if (Object.hasOwn(this.bindings, name)) scope[name] = this.bindings[name];
    // The directive has a line of its own, which lies over the last of the earlier code.
    runInThisContext(`"use strict";\n${code}`, { filename: scriptName, lineOffset });
    this.runner.locate({ name: scriptName, lineOffset: 1, traces: () => JSON.stringify(traces()) });
    this.reporter = reporter;
    this.deliverer = deliverer;
  }

  /** A module that cannot be imported throws where it is used, and is tried again before the next step. */
  async importModules(freeNames: Iterable<string>): Promise<void> {
    const wanted = [...freeNames].filter((name) => !this.imported.has(name));
    for (const { name, specifier, file } of jsImports(wanted, this.reader.inputs)) {
      try {
        const value = await (this.bindings.importModule as ImportModule)(specifier, file);
        Object.defineProperty(scope, name, { value });
        this.imported.add(name);
      } catch (error) {
        const reason = String((error as Error)?.message ?? error).replace(` imported from ${file}.cjs`, "");
        const get = (): never => {
          throw this.runner.stop(`Cannot import ${JSON.stringify(specifier)}: ${reason}`);
        };
        Object.defineProperty(scope, name, { get, configurable: true });
      }
    }
  }

  /** Calls functions in turn. Gives the last one's result, or nothing if one fails, which is then reported. */
  async run(entries: readonly Entry[]): Promise<{ result: unknown } | undefined> {
    function* callAll(): UserThread<{ result: unknown }> {
      let result: unknown;
      for (const entry of entries) result = yield* call(entry);
      return { result };
    }
    try {
      return await this.runner.run(callAll());
    } catch (thrown) {
      if (thrown instanceof Error || !this.reporter) this.reportFailure(thrown);
      else await this.runner.run(call(this.reporter, thrown)).catch((second) => this.reportFailure(second));
      return undefined;
    }
  }

  reportFailure(error: unknown): void {
    (this.bindings.writeError as Runtime["writeError"])(this.runner.describe(error));
  }
}
