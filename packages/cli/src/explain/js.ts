import { type Explanations, explained } from "./explanation.ts";

export const jsErrors: Explanations = {
  E0601: explained(
    "Body in a js block",
    "A js block only declares what JavaScript has. Functions of your own go outside it.",
    `use js;

js "node:path" {
    Str basename(Str path)« { path; }¦;»
}`,
  ),
  E0602: explained(
    "Unknown option in a js block",
    "A function that gives a Promise has the option 'async'. In a class, a member may also be 'static'.",
    `use js;

js "node:fs/promises" {
    Str readFile(Str path, Str encoding) : «await¦async»;
}`,
  ),
  E0603: explained(
    "Computed name in a js block",
    "Modules are loaded before the program starts, and a build imports them by name, so names are plain strings.",
    `use js;

js "node:«\${name}¦os»" {
    Str hostname();
}`,
  ),
};
