export { foldBits } from "./fold-bits.ts";
export { numberFrames } from "./frames.ts";
export * from "./io/index.ts";
export * from "./node/io.ts";
export * from "./node/net/index.ts";
export { sortIntegers, sortTypedArray } from "./sort-numbers.ts";
export * from "./text/index.ts";
export { nextThreadId } from "./thread-ids.ts";
export { WeakItems } from "./weak-items.ts";
