import { isEmbedded } from "./embedding.ts";
import { failInJavaScript } from "./failure.ts";
import { redirectWorkerStreams, whenUncaught } from "./host.ts";
import { flushOutput, writeErrorBytes, writeOutputBytes } from "./output.ts";

let shared = false;

/** To be called before JavaScript runs, so that what it prints comes out, and after what Storm has printed. */
export function shareConsole(): void {
  if (!shared && !isEmbedded()) {
    redirectWorkerStreams(writeOutputBytes, writeErrorBytes);
    whenUncaught(failInJavaScript);
  }
  shared = true;
  flushOutput();
}
