import { isEmbedded } from "./embedding.ts";
import { writeError } from "./output.ts";

/**
 * The V8 stack at some moment; only the index of the site that threw; or a list of those and of frames from other
 * threads, innermost first.
 */
export type Trace = Error | number | (Trace | string)[];

/** Where the generated code is, and how to translate places in it. */
export interface ProgramScript {
  /** The name that V8 gives the script in stack frames. Empty if positions in it mean nothing. */
  readonly name: string;
  /** The number of lines above the generated code. */
  readonly lineOffset: number;
  /** The code generator's trace table as JSON, asked for only when a trace is read. */
  traces(): string;
}

interface TraceTable {
  readonly files: string[];
  readonly names: string[];
  readonly sites: [file: number, line: number, column: number, name: number, inlinedAt: number][];
  readonly mappings: number[];
}

export const frameLimit = 256;
const fullTracesPerSite = 64;
const longestRepeat = 12;
/** After the two lines of `new Function`, and one of imports. */
const firstLineOfModule = 4;

let script: ProgramScript | undefined;
let table: TraceTable | undefined;
const throwCounts: number[] = [];
const callSites = new WeakMap<Error, NodeJS.CallSite[]>();

export function enableTraces(program: ProgramScript): void {
  script = program;
  table = undefined;
  if (!isEmbedded()) Error.stackTraceLimit = frameLimit;
}

/**
 * For code that may have been moved or printed anew by a bundler. `top` and `bottom` were made `lines` apart, the first
 * on the line above the generated code. If that no longer holds, only the places of throws are known.
 */
export function locateScript(top: Error, bottom: Error, lines: number, traces: () => string): ProgramScript {
  const [[first], [last]] = [callSitesOf(top), callSitesOf(bottom)];
  const lineOffset = first?.getLineNumber() ?? 0;
  const intact = last?.getLineNumber() === lineOffset + lines;
  return { name: (intact && first.getScriptNameOrSourceURL()) || "", lineOffset, traces };
}

/** The URL or the path of the file that calls this. A bundle that is not an ES module has no `import.meta` to ask. */
export function callerAddress(): string {
  return callSitesOf(captureTrace())[2]?.getFileName() ?? "";
}

export function captureTrace(): Error {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = frameLimit;
  const trace = new Error();
  Error.stackTraceLimit = limit;
  return trace;
}

export function captureOrigin(site: number): Trace {
  const count = throwCounts[site] ?? 0;
  if (count >= fullTracesPerSite || script?.name === "") return site;
  throwCounts[site] = count + 1;
  return captureTrace();
}

/** Adds the calls now in progress to a trace from another thread. */
export function continueTrace(trace: Trace | null): Trace | null {
  return trace === null || isPartial(trace) ? trace : [trace, captureTrace()];
}

/** V8 hands over an error's frames only once, when its `stack` is first read. */
function callSitesOf(error: Error): NodeJS.CallSite[] {
  const previous = Error.prepareStackTrace;
  Error.prepareStackTrace = (_, frames) => {
    callSites.set(error, frames);
    return [error, ...frames].join("\n    at ");
  };
  void error.stack;
  Error.prepareStackTrace = previous;
  return callSites.get(error) ?? [];
}

function siteAt(mappings: number[], line: number, column: number): number {
  let low = 0;
  let high = mappings.length / 3;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const order = mappings[middle * 3] - line || mappings[middle * 3 + 1] - column;
    if (order <= 0) low = middle + 1;
    else high = middle;
  }
  return low === 0 ? -1 : mappings[low * 3 - 1];
}

/** A frame's line in the generated code, or 0. The script of a module is named for the line that its code starts at. */
function lineIn({ name, lineOffset }: ProgramScript, frame: NodeJS.CallSite): number {
  const [framed, line] = [frame.getScriptNameOrSourceURL(), frame.getLineNumber() ?? 0];
  if (name === "") return 0;
  if (framed === name) return line - lineOffset;
  if (!framed?.startsWith(`${name}+`) || line < firstLineOfModule) return 0;
  return Number(framed.slice(name.length)) + line - firstLineOfModule;
}

/** The Storm frames of a trace, innermost first. */
export function traceFrames(trace: Trace): string[] {
  if (Array.isArray(trace)) return trace.flatMap((part) => (typeof part === "string" ? part : traceFrames(part)));
  if (script === undefined) return [];
  const program = script;
  table ??= JSON.parse(script.traces()) as TraceTable;
  const { files, names, sites, mappings } = table;
  const innermost =
    typeof trace === "number"
      ? [trace]
      : callSitesOf(trace).map((frame) => siteAt(mappings, lineIn(program, frame), (frame.getColumnNumber() ?? 1) - 1));
  const frames: string[] = [];
  for (const first of innermost) {
    for (let site = sites[first]; site !== undefined; site = sites[site[4]]) {
      frames.push(`${names[site[3]]} (${files[site[0]]}:${site[1]}:${site[2]})`);
    }
  }
  return frames;
}

/** The calls in JavaScript that have led to the Storm code now running. */
export function outerFrames(): string[] {
  const frames = callSitesOf(captureTrace());
  // In a bundle everything is in one file, and only the names of functions tell whose they are.
  const own = [script?.name, frames[0]?.getScriptNameOrSourceURL()];
  const isOwn = (frame: NodeJS.CallSite): boolean =>
    script?.name
      ? own.includes(frame.getScriptNameOrSourceURL())
      : /^(errorFor|raise|newError)\d*$/.test(frame.getFunctionName() ?? "");
  const first = frames.findLastIndex(isOwn) + 1;
  const outer = frames.slice(first, first + Error.stackTraceLimit);
  return outer.filter((frame) => !frame.getFileName()?.startsWith("node:internal")).map(String);
}

/** The shortest run of frames from `start` that occurs at least three times in a row, or else the one frame. */
function repeatAt(frames: string[], start: number): { length: number; times: number } {
  for (let length = 1; length <= longestRepeat; length++) {
    let end = start + length;
    while (end < frames.length && frames[end] === frames[end - length]) end++;
    const times = Math.floor((end - start) / length);
    if (times >= 3) return { length, times };
  }
  return { length: 1, times: 1 };
}

export function formatFrames(frames: string[]): string {
  let text = "";
  for (let start = 0; start < frames.length; ) {
    const { length, times } = repeatAt(frames, start);
    for (const frame of frames.slice(start, start + length)) text += `    at ${frame}\n`;
    if (times > 1) text += `    ... ${length === 1 ? "this call" : `these ${length} calls`} ${times - 1} more times\n`;
    start += length * times;
  }
  return text;
}

function isPartial(trace: Trace | string): boolean {
  if (Array.isArray(trace)) return isPartial(trace[trace.length - 1] ?? "");
  return typeof trace === "number" || (typeof trace === "object" && callSitesOf(trace).length >= frameLimit);
}

/** A saved trace cannot be read once a bundler has printed the code anew, but the place of a throw can. */
export function bestTrace(saved: Trace | null, origin: Trace | null): Trace | null {
  return script?.name === "" ? (origin ?? saved) : (saved ?? origin);
}

export function writeUncaught(message: string, trace: Trace | null): void {
  writeError(withTrace(message, trace));
}

export function withTrace(message: string, trace: Trace | null): string {
  let text = message.endsWith("\n") ? message : `${message}\n`;
  if (trace !== null) {
    text += formatFrames(traceFrames(trace));
    if (isPartial(trace)) text += "    ... outer calls not recorded\n";
  }
  return text;
}
