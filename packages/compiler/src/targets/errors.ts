import { defineError } from "@stormc/parser";
import type { Target } from "../request.ts";

export const packageNotOffered = defineError("E1101", (facts: { name: string; target: Target; hint: string }) => ({
  message: `the package '${facts.name}' is not available on the target '${facts.target}'`,
  hint: facts.hint,
}));

export const notPossible = defineError("E1102", (facts: { what: string; target: Target; hint?: string }) => ({
  message: `the target '${facts.target}' has no ${facts.what}`,
  label: `this needs ${facts.what}`,
  hint: facts.hint,
}));

export const moduleNotOffered = defineError("E1103", (facts: { specifier: string; target: Target }) => ({
  message: `the module "${facts.specifier}" is not available on the target '${facts.target}'`,
  label: "this calls it",
  hint: "it has none of Node's modules; declare its own globals in a js block without a module",
}));

export const workerServesNothing = defineError("E1104", () => ({
  message: "a worker must run an App",
  label: "this never calls 'run' on one",
  hint: "make an App from the package 'web', give it routes, and call app.run()",
}));

export const repeatedServer = defineError("E1105", (facts: { name: string; other: string }) => ({
  message: `the application already has ${facts.other}`,
  label: `'${facts.name}' would share its folder or its PORT_ variable`,
  hint: "rename one of them",
}));
