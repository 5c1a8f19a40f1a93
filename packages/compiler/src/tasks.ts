import type { Observer } from "@stormc/codegen";
import { buildModule, buildPackage } from "./builds.ts";
import { CommandError, MissingMain } from "./command-error.ts";
import { Compilation } from "./compilation.ts";
import type { SingleModule } from "./exports/single-module.ts";
import { type Input, InputReader } from "./inputs.ts";
import type { Library } from "./library.ts";
import type { Executable } from "./load.ts";
import { commandFailure, type Failure } from "./report.ts";
import type { ProgramRequest } from "./request.ts";
import { buildForTargets } from "./targets/build.ts";
import { libraryFor } from "./targets/library.ts";

export { readLibrary } from "./library-file.ts";

export type Task =
  | { readonly kind: "run"; readonly program: ProgramRequest; readonly memory?: string }
  | { readonly kind: "module"; readonly program: ProgramRequest; readonly folder?: string }
  | { readonly kind: "check"; readonly program: ProgramRequest }
  | {
      readonly kind: "build";
      readonly program: ProgramRequest;
      readonly output?: string;
      readonly emitIr: boolean;
      /** As for `run`, or empty. Without it, none is made. */
      readonly memory?: string;
    };

export interface TaskOptions {
  readonly colour: boolean;
  /** The folder that holds the built stormc. */
  readonly installation: string;
  /** Set when the compiler itself needed a deep stack. V8 will then need one to read the code. */
  readonly deepStack: boolean;
  readonly observer?: Observer;
  /** For tests, which make modules of small programs too. */
  readonly moduleSize?: number;
}

/** Plain data, so that it can come back from a worker. */
export type Outcome =
  | (Failure & { readonly inputs?: Input[] })
  // `servers` are the named servers that a build has written, in the order of their ports.
  | {
      readonly kind: "done";
      readonly output: string;
      readonly inputs?: Input[];
      readonly servers?: string[];
      /** As for a program that is run. */
      readonly memory?: string;
      readonly recompiled?: string[];
    }
  | { readonly kind: "module"; readonly module: SingleModule; readonly inputs: Input[] }
  | {
      readonly kind: "compiled";
      readonly executable: Executable<string>;
      readonly inputs: Input[];
      /** For the task after an edit. */
      readonly memory: string | undefined;
      /** After an edit, the names of the program's functions that got fresh code. */
      readonly recompiled: string[] | undefined;
    };

/** Does what a command asks of the compiler. It throws only for a fault of its own, or when the stack runs out. */
export function performTask(task: Task, library: Library, options: TaskOptions): Outcome {
  const reader = new InputReader();
  return { inputs: reader.inputs, ...attemptTask(task, library, options, reader) };
}

function attemptTask(task: Task, library: Library, options: TaskOptions, reader: InputReader): Outcome {
  const output = "output" in task ? task.output : undefined;
  const open = (program: ProgramRequest): Compilation =>
    new Compilation(program, libraryFor(library, program.target), options, reader, output);
  try {
    const compilation = open(task.program);
    switch (task.kind) {
      case "run":
        return (
          (task.memory && new Compilation(task.program, library, options).recompile(task.memory)) ||
          compilation.compile()
        );
      case "check":
        return compilation.check() ?? { kind: "done", output: "" };
      case "module":
        return compilation.check() ?? buildModule(compilation, task.folder);
      case "build": {
        const settings = { ...task, ...options, reader, open };
        return compilation.check() ?? buildForTargets(compilation, settings) ?? buildPackage(compilation, task);
      }
    }
  } catch (error) {
    if (error instanceof MissingMain) return { ...commandFailure(error), lacksMain: true };
    if (error instanceof CommandError) return commandFailure(error);
    throw error;
  }
}
