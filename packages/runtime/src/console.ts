import { onNode } from "./browser.ts";
import { isEmbedded } from "./embedding.ts";
import { failInJavaScript } from "./failure.ts";
import { redirectStreams, whenUncaught } from "./host.ts";
import { completeProcess } from "./node/program-worker.ts";
import { flushOutput, writeErrorBytes, writeOutputBytes } from "./output.ts";

let shared = false;

/** To be called before JavaScript runs, so that what it prints comes out, and after what Storm has printed. */
export function shareConsole(): void {
  if (!shared && onNode && !isEmbedded()) {
    completeProcess();
    redirectStreams(writeOutputBytes, writeErrorBytes);
    whenUncaught(failInJavaScript);
  }
  shared = true;
  flushOutput();
}
