import { createInterface, type Interface } from "node:readline";
import type { Worker } from "node:worker_threads";
import {
  exitProgram,
  startTopLoop,
  type TopLoopReply,
  type TopLoopRequest,
  type TopLoopSettings,
  writeError,
  writeOutput,
} from "@stormc/compiler";
import { addToHistory, HISTORY_SIZE, loadHistory } from "./history.ts";

type Completed = (error: null, result: [names: string[], word: string]) => void;

/** A spawned call that computes keeps the worker from answering, and readline takes no keys meanwhile. */
const COMPLETION_PATIENCE = 3000;

/** Reads lines, and hands them to the worker: as inputs, or to a running program that reads `stdIn`. */
class Prompt {
  private readonly settings: TopLoopSettings;
  private readonly worker: Worker;
  private readonly reader: Interface;
  private readonly lines: string[] = [];
  /** The lines of an input that is not finished. */
  private started: string[] = [];
  private state: "waiting" | "busy" | "feeding" = "busy";
  private ended = false;
  private unheeded = 0;
  private completing: { line: string; finish: (names: string[], word: string) => void } | undefined;

  constructor(settings: TopLoopSettings) {
    this.settings = settings;
    this.worker = startTopLoop(settings);
    this.worker.on("message", (reply: TopLoopReply) => this.receive(reply));
    this.worker.on("exit", exitProgram).on("error", (error: NodeJS.ErrnoException) => {
      const full = error.code === "ERR_WORKER_OUT_OF_MEMORY";
      writeError(
        full ? "Out of memory: the objects no longer fit in the heap.\n" : `stormc: internal error: ${error}\n`,
      );
      exitProgram(1);
    });
    const editing = {
      output: process.stdout,
      history: settings.interactive ? loadHistory() : [],
      historySize: HISTORY_SIZE,
      completer: (line: string, done: Completed) => this.complete(line, done),
    };
    const common = { input: process.stdin, prompt: "", crlfDelay: Number.POSITIVE_INFINITY };
    this.reader = createInterface(settings.interactive ? { ...common, ...editing } : common);
    this.reader.on("line", (line) => {
      this.lines.push(line);
      this.advance();
    });
    this.reader.on("close", () => {
      if (settings.interactive) writeOutput("\n");
      this.ended = true;
      this.advance();
    });
    for (const source of [this.reader, process]) source.on("SIGINT", () => this.interrupt());
  }

  private send(request: TopLoopRequest): void {
    this.worker.postMessage(request);
  }

  private receive(reply: TopLoopReply): void {
    switch (reply.kind) {
      case "done":
      case "unfinished":
        if (reply.kind === "done") this.started = [];
        this.state = "waiting";
        return this.advance();
      case "wantsLine":
        if (this.state === "waiting") return;
        this.state = "feeding";
        return this.advance();
      case "overwritten":
        return this.showPrompt();
      case "completions":
        if (reply.line === this.completing?.line) this.completing.finish(reply.names, reply.word);
    }
  }

  /** Passes on the next line, if one is wanted. */
  private advance(): void {
    const { state } = this;
    if (state === "busy") return;
    const line = this.lines.shift();
    if (line === undefined && !this.ended) return this.showPrompt();
    this.state = "busy";
    this.reader.setPrompt("");
    if (state === "feeding") return this.send({ kind: "line", line: line ?? null });
    if (line === undefined && this.started.length === 0) return this.send({ kind: "end" });
    if (line !== undefined) this.started.push(line);
    if (line !== undefined && this.settings.interactive) addToHistory(line);
    this.send({ kind: "evaluate", text: this.started.join("\n"), last: line === undefined });
  }

  private showPrompt(): void {
    if (!this.settings.interactive || this.state !== "waiting" || this.ended) return;
    this.reader.setPrompt(this.started.length > 0 ? "... " : "bs> ");
    this.reader.prompt(true);
  }

  private complete(line: string, done: Completed): void {
    if (this.state !== "waiting") return done(null, [[], ""]);
    const timer = setTimeout(() => finish([], ""), COMPLETION_PATIENCE);
    const finish = (names: string[], word: string): void => {
      clearTimeout(timer);
      this.completing = undefined;
      done(null, [names, word]);
    };
    this.completing = { line, finish };
    this.send({ kind: "complete", line });
  }

  private interrupt(): void {
    const { interactive, interruptFlag } = this.settings;
    if (!interactive && this.state === "waiting") exitProgram(130);
    if (interactive) this.lines.length = 0;
    if (this.state === "waiting") return this.abandonLine();
    this.unheeded = Atomics.exchange(interruptFlag, 0, 1) === 0 ? 0 : this.unheeded + 1;
    if (this.unheeded === 1) writeError("The running code has not stopped yet. Ctrl-C once more ends stormc.\n");
    if (this.unheeded > 1) exitProgram(130);
    this.send({ kind: "interrupt" });
  }

  private abandonLine(): void {
    const wasEmpty = this.reader.line === "" && this.started.length === 0;
    this.started = [];
    this.reader.write(null, { ctrl: true, name: "e" });
    writeOutput(wasEmpty ? "\nType 'exit' or press Ctrl-D to leave.\n" : "\n");
    this.reader.write(null, { ctrl: true, name: "u" });
    this.showPrompt();
  }
}

/** Runs the top loop, which ends the process when it is done. */
export function runTopLoop(settings: Omit<TopLoopSettings, "interactive" | "interruptFlag">, version: string): void {
  const interactive = process.stdin.isTTY === true && process.stdout.isTTY === true;
  if (interactive) writeOutput(`stormc ${version}. Type 'help' to see what you can do here.\n`);
  new Prompt({ ...settings, interactive, interruptFlag: new Int32Array(new SharedArrayBuffer(4)) });
}
