// Node writes a profile for each thread, and the main thread's comes last: beside the others, or in their place if the
// file has been given a name. That of a recursive program's main thread shows nothing but waiting.
import { atExit } from "../host.ts";

declare const WebAssembly: { Memory: new (size: { initial: number }) => object };

function isProfiled(): boolean {
  return /(^|\s)--(cpu|heap)[-_]prof(\s|$)/.test([...process.execArgv, process.env.NODE_OPTIONS].join(" "));
}

/** Each of Node's own exits writes the profile, but WASI's does not. */
function exitWithoutProfile(code: number): never {
  const wasi = new (process.getBuiltinModule("node:wasi").WASI)({ version: "preview1", returnOnExit: false });
  wasi.initialize({ exports: { memory: new WebAssembly.Memory({ initial: 0 }) } });
  return wasi.wasiImport.proc_exit(code) as never;
}

export function leaveProfilesToWorker(): void {
  if (isProfiled()) atExit(exitWithoutProfile);
}
