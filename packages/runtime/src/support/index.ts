export * from "./enums.ts";
export * from "./foreign.ts";
export * from "./identity.ts";
export * from "./iterators.ts";
export * from "./numbers.ts";
export * from "./storage.ts";
export * from "./weak-items.ts";
export * from "./wide.ts";
