import { collectGarbage, type Port } from "../host.ts";
import type { Notice } from "./protocol.ts";

let supervisor: Port | undefined;

export function openControl(port: Port): void {
  supervisor = port;
}

export function notify(notice: Notice, port?: Port): void {
  supervisor?.postMessage(notice, port && [port]);
}

/** The other threads collect when they next have a pause. */
export function collectEverywhere(): void {
  collectGarbage();
  notify({ kind: "collect" });
}
