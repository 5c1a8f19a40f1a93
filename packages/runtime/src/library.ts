// Starts Storm code that JavaScript has imported. Its entry initializes the globals.
import { onNode, refuseWithoutNode } from "./browser.ts";
import { embed, markImported } from "./embedding.ts";
import { workerData } from "./host.ts";
import { promising, watchPending } from "./promises.ts";
import { runUserThreads, type UserThread } from "./scheduler.ts";
import { welcomeHost } from "./threads/join.ts";
import { superviseGuests } from "./threads/supervisor.ts";
import { enableTraces, type ProgramScript } from "./trace.ts";

export function openLibrary(entry: () => unknown, script: ProgramScript): void {
  markImported();
  embed();
  enableTraces(script);
  entry();
}

export async function openBlockingLibrary(entry: () => UserThread, script: ProgramScript): Promise<void> {
  markImported();
  embed();
  enableTraces(script);
  await promising(entry)();
}

/** The importing thread is the Compiler thread. Each other one is a worker that loads the module at `address` again. */
export function openThreadedLibrary(
  entry: () => UserThread<number>,
  script: ProgramScript,
  address: string,
): Promise<void> {
  if (!onNode) refuseWithoutNode("OS threads");
  markImported();
  if (workerData() === address) {
    enableTraces(script);
    runUserThreads(entry());
    return new Promise(() => {});
  }
  embed();
  welcomeHost(superviseGuests({ code: new URL(address), arguments: [], data: address }));
  // The threads do not keep the process alive, but a call that waits for them has to.
  const keeper = setInterval(() => {}, 2 ** 30).unref();
  let pending = 0;
  watchPending((change) => {
    pending += change;
    if (pending > 0) keeper.ref();
    else keeper.unref();
  });
  return openBlockingLibrary(entry, script);
}
