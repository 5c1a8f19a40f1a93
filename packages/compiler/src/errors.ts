import { defineError } from "@stormc/parser";

export const unreadableSource = defineError("E0001", (facts: { what: "file" | "folder"; reason: string }) => ({
  message: `cannot read this ${facts.what}: ${facts.reason}`,
}));

export const invalidUtf8 = defineError("E0002", (facts: { byte: number }) => ({
  message: `invalid UTF-8: byte 0x${facts.byte.toString(16).toUpperCase()} does not begin a whole character`,
  label: "the first invalid byte is here",
  hint: "the file may be in an older encoding, such as Latin-1; save it as UTF-8",
}));

export const invalidUtf16 = defineError("E0003", () => ({
  message: "invalid UTF-16: half of a character is missing",
  hint: "the file may have been cut short; save it again, as UTF-8",
}));

export const unsupportedUtf32 = defineError("E0004", () => ({
  message: "this file is in UTF-32, but sources must be in UTF-8 or UTF-16",
  hint: "save it as UTF-8",
}));

export const unsupportedGrammar = defineError("E0005", () => ({
  message: "stormc does not support .bnf grammars",
  hint: "write the code that uses this syntax in plain Basic Storm, and move the grammar out of the package",
}));
