// Starts a built program that runs in workers. They load the file that started them, which works in a bundle too.
import { onNode, refuseWithoutNode } from "./browser.ts";
import { runOnDeepStack } from "./deep-stack.ts";
import { commandLineArguments, fileUrl, type WorkerStart, workerData } from "./host.ts";

/** In a worker, `load` imports the program and runs it. A page does that at once: its workers have no more stack. */
export function startInWorkers(supervise: (start: WorkerStart) => void, address: string, load: () => unknown): void {
  if (!onNode && supervise !== runOnDeepStack) refuseWithoutNode("OS threads");
  if (!onNode || workerData() === address) load();
  else supervise({ code: fileUrl(address), arguments: commandLineArguments(), data: address });
}
