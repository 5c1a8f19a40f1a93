import { defineError } from "@stormc/parser";

export const checkOutsideTest = defineError("E0701", () => ({
  message: "'check' can only be used inside a test",
  hint: "put it in test Name { ... }, or use assert",
}));
