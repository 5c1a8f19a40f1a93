// Starts a built program that runs in workers. They load the file that started them, which works in a bundle too.
import { onNode } from "./browser.ts";
import { commandLineArguments, fileUrl, type WorkerStart, workerData } from "./host.ts";

/** In a worker, `load` imports the program and runs it. A page has no use for workers, and does that at once. */
export function startInWorkers(supervise: (start: WorkerStart) => void, address: string, load: () => unknown): void {
  if (!onNode || workerData() === address) load();
  else supervise({ code: fileUrl(address), arguments: commandLineArguments(), data: address });
}
