import { defineError } from "@stormc/parser";

export const badServerParameters = defineError("E1106", (facts: { name: string }) => ({
  message: "a server takes one parameter, its App",
  hint: `write server ${facts.name}(App app) { ... }`,
}));

export const bodyInService = defineError("E1107", (facts: { name: string; service: string }) => ({
  message: `'${facts.name}' cannot have a body here, since a service only declares its functions`,
  hint: `end it with ';', and override it in a class of the server's that extends ${facts.service}`,
}));

export const overloadedService = defineError("E1108", (facts: { name: string }) => ({
  message: `the service already has a function named '${facts.name}'`,
  hint: "a call is sent by name alone, so give each function a name of its own",
}));

export const cannotBeSent = defineError("E1109", (facts: { type: string; hint: string }) => ({
  message: `a service cannot send ${facts.type}, which has no JSON form`,
  hint: facts.hint,
}));
