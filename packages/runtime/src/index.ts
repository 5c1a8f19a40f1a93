export { programArguments, setProgramArguments } from "./arguments.ts";
export { startInWorkers } from "./built-start.ts";
export { shareConsole } from "./console.ts";
export { deepStackMegabytes, hasDeepStack, runOnDeepStack } from "./deep-stack.ts";
export { expectCallbacks } from "./embedding.ts";
export { reportAtExit, withdrawReport } from "./exit-reports.ts";
export { describeFailure, isStackOverflow } from "./failure.ts";
export { Outcome } from "./future.ts";
export {
  collectGarbage,
  epochMilliseconds,
  isDebugging,
  isPipe,
  isTerminal,
  monotonicMicroseconds,
  readText,
  redirectStreams,
  standardError,
  startWorker,
} from "./host.ts";
export { oneThread, permittedVariable } from "./hosts/deno.ts";
export { openPage } from "./hosts/page.ts";
export { runInRequest, sleepInRequest, startInRequest, wakeInRequest, yieldInRequest } from "./hosts/requests.ts";
export { offerFetchHandler, workerOf } from "./hosts/worker.ts";
export { openBlockingLibrary, openLibrary, openThreadedLibrary } from "./library.ts";
export { ProgramModules } from "./modules.ts";
export { onStopSignal } from "./node/program-worker.ts";
export { packageOrigins, setPackageOrigins } from "./origins.ts";
export {
  abandonProgram,
  exitProgram,
  flushOutput,
  writeError,
  writeErrorBytes,
  writeOutput,
  writeOutputBytes,
} from "./output.ts";
export { builtLaunch, type Launch, runBlockingProgram, runProgram } from "./program.ts";
export { awaitPromise, promising } from "./promises.ts";
export {
  atUserThreadEnd,
  currentUserThreadId,
  runAtOnce,
  sleepUserThread,
  startUserThread,
  type UserThread,
  waitForHost,
  yieldUserThread,
} from "./scheduler.ts";
export { Claims, Stride } from "./spreading/claims.ts";
export { beginJob, noteEffect } from "./spreading/job.ts";
export { countOffers, endOffersBeyond } from "./spreading/offers.ts";
export { PieceProgram } from "./spreading/piece-program.ts";
export {
  type Bridgehead,
  type BridgeMessage,
  bridgeName,
  type Finished,
  type Offer,
  type Report,
} from "./spreading/protocol.ts";
export * from "./support/index.ts";
export { answer, handOver, sendCall } from "./threads/calls.ts";
export { collectEverywhere } from "./threads/control.ts";
export { joinThreads } from "./threads/join.ts";
export { namedThread, newThread } from "./threads/naming.ts";
export { callNative } from "./threads/native-gate.ts";
export { superviseThreads } from "./threads/supervisor.ts";
export { currentThread } from "./threads/thread-ref.ts";
export { topLoopBindings } from "./top-loop/bindings.ts";
export { defineLineage, descendsFrom } from "./top-loop/lineages.ts";
export { localThreadBindings } from "./top-loop/local-threads.ts";
export { InputRunner } from "./top-loop/runner.ts";
export {
  bestTrace,
  callerAddress,
  captureOrigin,
  captureTrace,
  continueTrace,
  formatFrames,
  locateScript,
  outerFrames,
  type Trace,
  traceFrames,
  withTrace,
  writeUncaught,
} from "./trace.ts";
export { Turnstile } from "./turnstile.ts";
export { newWaitQueue, waitOn, wakeAll, wakeOne } from "./wait-queue.ts";
