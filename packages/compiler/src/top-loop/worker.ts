// The script of the worker that holds the top loop's program.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { InputProgram } from "@stormc/checker";
import { extensions, locatePackages } from "@stormc/extensions";
import { CommandError } from "../command-error.ts";
import { InputReader } from "../inputs.ts";
import type { Library } from "../library.ts";
import { readLibrary } from "../library-file.ts";
import { packageOriginsFor } from "../load.ts";
import { nameTree, packageName } from "../name-tree.ts";
import { packageLocator } from "../package-places.ts";
import { Evaluator } from "./evaluator.ts";
import { complete } from "./inquiries.ts";
import { loadRuntime, Machine, type Runtime } from "./machine.ts";
import type { TopLoopReply, TopLoopRequest, TopLoopSettings } from "./protocol.ts";
import { Session } from "./session.ts";
import { Streams } from "./streams.ts";

function openProgram(
  library: Library,
  { imports }: TopLoopSettings,
  runtime: Runtime,
  reader: InputReader,
): InputProgram {
  try {
    const program = new InputProgram(nameTree(library.root, imports, reader), extensions);
    locatePackages(program, packageLocator(imports));
    return program;
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    runtime.writeError(`stormc: error: ${error.message}\n`);
    return runtime.exitProgram(1);
  }
}

function serve(port: MessagePort, settings: TopLoopSettings): void {
  const post = (reply: TopLoopReply): void => port.postMessage(reply);
  const library = readLibrary(settings.folder);
  const runtime = loadRuntime(library.runtime);
  const reader = new InputReader();
  const program = openProgram(library, settings, runtime, reader);
  const streams = new Streams(runtime, settings.interactive, post);
  const machine = new Machine(runtime, settings.interruptFlag, streams.bindings(), reader);
  const session = new Session(program, machine, streams, settings.colour);
  const evaluator = new Evaluator(program, session, streams);

  const finish = (kind: "done" | "unfinished" | "exit"): void => {
    if (kind === "exit") runtime.exitProgram(0);
    port.ref();
    streams.returnToPrompt();
    post({ kind: kind as "done" | "unfinished" });
  };
  const handle = async (request: TopLoopRequest): Promise<void> => {
    switch (request.kind) {
      case "evaluate":
        streams.leavePrompt();
        // With the port left out, an event loop that runs dry means a wait that can never end.
        port.unref();
        return finish(
          await evaluator.evaluate(request.text, request.last).catch((error) => {
            machine.reportFailure(error);
            return "done";
          }),
        );
      case "complete":
        return post({ kind: "completions", line: request.line, ...complete(program, request.line) });
      case "interrupt":
        return machine.runner.interrupt();
      case "line":
        return streams.receiveLine(request.line);
      case "end":
        return finish("exit");
    }
  };

  streams.takeConsole();
  runtime.setProgramArguments(settings.arguments);
  runtime.setPackageOrigins(packageOriginsFor(settings.folder));
  process.on("beforeExit", () => machine.runner.giveUp());
  // What ends a spawned call, such as a stack overflow, ends nothing else.
  process.on("uncaughtException", (error) => machine.reportFailure(error));
  port.on("message", handle);
  session.reportErrors([...new Set(settings.imports.flatMap((item) => program.loadImport(packageName(item))))]);
  finish("done");
}

serve(parentPort as MessagePort, workerData as TopLoopSettings);
