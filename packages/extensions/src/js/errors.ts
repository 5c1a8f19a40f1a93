import { defineError } from "@stormc/parser";

export const bodyInJsBlock = defineError("E0601", (facts: { name: string }) => ({
  message: `'${facts.name}' is in a js block, so its body is JavaScript's`,
  hint: "end the declaration with a semicolon, or move the function out of the block",
}));

export const unknownJsOption = defineError("E0602", (facts: { option: string; allowed: string }) => ({
  message: `'${facts.option}' is not an option of this declaration`,
  hint: facts.allowed,
}));

export const badJsName = defineError("E0603", (facts: { what: string }) => ({
  message: `${facts.what} must be a plain string that is not empty`,
  hint: "JavaScript is loaded before the program starts, so the text cannot be computed",
}));
