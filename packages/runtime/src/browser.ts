// What stands in for Node where there is none.

/** A page may have a `process` of its own, with no more than an `env`. */
export const onNode: boolean = globalThis.process?.getBuiltinModule !== undefined;

export class NeedsNode extends Error {}

export function refuseWithoutNode(what: string): never {
  throw new NeedsNode(`This needs Node: a browser has no ${what}.`);
}

/** A page cannot be ended, so a program that is over unwinds with this. */
export class ProgramEnd extends Error {
  readonly exitCode: number;

  constructor(exitCode: number) {
    super(`The program ended with exit code ${exitCode}.`);
    this.exitCode = exitCode;
  }
}

/** By descriptor. A console takes whole lines, so the start of one waits here. */
const streams: { decoder: { decode(bytes: Uint8Array, options: object): string }; line: string }[] = [];

export function writeToConsole(descriptor: number, bytes: Uint8Array): number {
  streams[descriptor] ??= { decoder: new TextDecoder("utf-8", { ignoreBOM: true }), line: "" };
  const stream = streams[descriptor];
  const lines = stream.decoder.decode(bytes, { stream: true }).split("\n");
  lines[0] = stream.line + lines[0];
  stream.line = lines.pop() as string;
  for (const line of lines) console[descriptor === 1 ? "log" : "error"](line);
  return bytes.length;
}

export function endInBrowser(exitCode: number): never {
  for (const descriptor of [1, 2]) if (streams[descriptor]?.line) writeToConsole(descriptor, Uint8Array.of(10));
  throw new ProgramEnd(exitCode);
}

interface BlockingRequest {
  responseText: string;
  open(method: string, address: URL, async: false): void;
  send(): void;
}
declare const XMLHttpRequest: new () => BlockingRequest;

/** It blocks, since a trace is asked for in the middle of Storm code. */
export function fetchNow(address: URL): string {
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.send();
  return request.responseText;
}

/** A browser delays nested timers by 4 ms, but not messages. */
export function afterMessage(callback: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener("message", () => {
    port1.close();
    callback();
  });
  port1.start();
  port2.postMessage(0);
}
