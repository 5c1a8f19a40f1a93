import { defineError } from "@stormc/parser";

export const notJsonPart = defineError("E0801", (facts: { type: string; hint: string }) => ({
  message: `a json literal cannot hold ${facts.type}`,
  hint: facts.hint,
}));

export const memberNotJson = defineError("E0802", (facts: { member: string; type: string; hint: string }) => ({
  message: `the member '${facts.member}' has no JSON form, since ${facts.type} has none`,
  hint: facts.hint,
}));

export const baseNotJson = defineError("E0803", (facts: { type: string; base: string; hint: string }) => ({
  message: `${facts.type} has no JSON form, since its base ${facts.base} has none`,
  hint: facts.hint,
}));

export const actorNotJson = defineError("E0804", (facts: { type: string }) => ({
  message: `${facts.type} is an actor, and only classes and values can be jsonSerializable`,
}));
