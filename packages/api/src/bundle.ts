// The API and the hooks are one bundle, so that they share a compiler and a CompileError.
export * as hooks from "./hooks.ts";
export * from "./index.ts";
