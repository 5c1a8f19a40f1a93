export * from "./attempts.ts";
export * from "./classes.ts";
export * from "./errors.ts";
export { holdsObject, knownHandle, objectBehind, pairedObject, pairFunctions } from "./handles.ts";
export * from "./json.ts";
export * from "./kinds.ts";
export * from "./mismatch.ts";
export * from "./sequences.ts";
