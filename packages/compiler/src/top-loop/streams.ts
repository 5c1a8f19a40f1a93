import type { UserThread } from "@stormc/runtime";
import type { Runtime } from "./machine.ts";
import type { TopLoopReply } from "./protocol.ts";

const NEWLINE = 10;

/** The standard streams, which the program shares with the prompt. */
export class Streams {
  private readonly runtime: Runtime;
  private readonly interactive: boolean;
  private readonly post: (reply: TopLoopReply) => void;
  private atPrompt = false;
  private atLineStart = true;
  private redrawComing = false;
  /** Null once standard input has ended. */
  private unread: Buffer | null = Buffer.alloc(0);
  private wakeReader: (() => void) | undefined;

  constructor(runtime: Runtime, interactive: boolean, post: (reply: TopLoopReply) => void) {
    this.runtime = runtime;
    this.interactive = interactive;
    this.post = post;
  }

  /** What takes the place of the runtime's exports of these names. */
  bindings(): Record<string, unknown> {
    const { writeOutput, writeOutputBytes, writeErrorBytes } = this.runtime;
    return {
      writeOutput: (text: string) => this.write(writeOutput, text),
      writeOutputBytes: (bytes: Uint8Array) => this.write(writeOutputBytes, bytes),
      writeError: (text: string) => this.report(text),
      writeErrorBytes: this.interactive ? (bytes: Uint8Array) => this.write(writeErrorBytes, bytes) : writeErrorBytes,
      readStandardInput: (to: Uint8Array) => this.read(to),
    };
  }

  /** Has what JavaScript prints go the same way. */
  takeConsole(): void {
    const { redirectStreams, writeOutputBytes, writeErrorBytes } = this.runtime;
    redirectStreams(
      (bytes) => this.write(writeOutputBytes, bytes),
      (bytes) => this.write(writeErrorBytes, bytes),
    );
  }

  /** Writes a line of the top loop's own. */
  show(text: string): void {
    this.endLine();
    this.write(this.runtime.writeOutput, `${text}\n`);
  }

  report(text: string): void {
    if (this.interactive) this.write(this.runtime.writeError, text);
    else this.runtime.writeError(text);
  }

  leavePrompt(): void {
    this.atPrompt = false;
    if (this.wakeReader) this.post({ kind: "wantsLine" });
  }

  /** The prompt would wipe out a line that has not been ended. */
  returnToPrompt(): void {
    if (this.interactive) this.endLine();
    this.atPrompt = this.interactive;
  }

  receiveLine(line: string | null): void {
    this.unread = line === null || this.unread === null ? null : Buffer.concat([this.unread, Buffer.from(`${line}\n`)]);
    // The terminal has echoed its end.
    this.atLineStart ||= this.interactive;
    this.wakeReader?.();
  }

  private endLine(): void {
    if (!this.atLineStart) this.write(this.runtime.writeOutput, "\n");
  }

  private write<Data extends string | Uint8Array>(send: (data: Data) => void, data: Data): void {
    if (data.length === 0) return;
    if (this.atPrompt && !this.redrawComing) this.wipePrompt();
    this.atLineStart = data.at(-1) === "\n" || data.at(-1) === NEWLINE;
    send(data);
  }

  private wipePrompt(): void {
    this.runtime.writeOutput("\r\x1b[K");
    this.redrawComing = true;
    setImmediate(() => {
      if (this.atPrompt) this.endLine();
      this.redrawComing = false;
      this.post({ kind: "overwritten" });
    });
  }

  private *read(to: Uint8Array): UserThread<number> {
    try {
      if (this.unread?.length === 0) {
        this.post({ kind: "wantsLine" });
        yield* this.runtime.waitForHost<void>((resume) => {
          this.wakeReader = resume;
        });
      }
    } finally {
      this.wakeReader = undefined;
    }
    const count = this.unread?.copy(to) ?? 0;
    this.unread &&= this.unread.subarray(count);
    return count;
  }
}
