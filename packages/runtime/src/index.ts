export { programArguments, setProgramArguments } from "./arguments.ts";
export { deepStackMegabytes, runOnDeepStack } from "./deep-stack.ts";
export { isStackOverflow } from "./failure.ts";
export {
  epochMilliseconds,
  isDebugging,
  isTerminal,
  monotonicMicroseconds,
  standardError,
  startWorker,
} from "./host.ts";
export { exitProgram, flushOutput, writeError, writeErrorBytes, writeOutput, writeOutputBytes } from "./output.ts";
export { builtLaunch, type Launch, runBlockingProgram, runProgram } from "./program.ts";
export {
  currentUserThreadId,
  newWaitQueue,
  sleepUserThread,
  startUserThread,
  type UserThread,
  type WaitQueue,
  waitForHost,
  waitOn,
  wakeAll,
  wakeOne,
  yieldUserThread,
} from "./scheduler.ts";
export * from "./support/index.ts";
export { captureOrigin, captureTrace, type Trace, traceFrames, writeUncaught } from "./trace.ts";
