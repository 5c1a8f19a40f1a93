import { defineError } from "@stormc/parser";
import { didYouMean } from "../suggestions.ts";

export const unknownPackage = defineError("E0201", (facts: { name: string; similar?: string; absolute?: string }) => ({
  message: `there is no package named '${facts.name}'`,
  hint: facts.absolute ? `packages are named in full here: ${facts.absolute}` : didYouMean(facts.similar),
}));

export const unknownType = defineError("E0202", (facts: { name: string; hint?: string }) => ({
  message: `there is no type named '${facts.name}'`,
  hint:
    facts.hint ??
    (/ < .* >$/.test(facts.name)
      ? "this reads as a declaration; if it is a comparison, put it in parentheses"
      : undefined),
}));

export const unknownThread = defineError("E0203", (facts: { name: string }) => ({
  message: `there is no thread named '${facts.name}'`,
  hint: `define it with 'thread ${facts.name};', or use the thread Compiler`,
}));

export const badTypeArguments = defineError("E0204", (facts: { name: string; expected: number; given: string[] }) => ({
  message:
    facts.expected === facts.given.length
      ? `${facts.name} cannot be used with ${facts.given.join(", ")}`
      : `${facts.name} takes ${facts.expected} type ${facts.expected === 1 ? "argument" : "arguments"}, ` +
        `but has ${facts.given.length} here`,
}));

export const duplicateDefinition = defineError("E0205", (facts: { what: string; place: string }) => ({
  message: `${facts.what} is already defined`,
  notes: [`the first definition is at ${facts.place}`],
}));

export const inheritanceCycle = defineError("E0206", (facts: { name: string }) => ({
  message: `${facts.name} inherits from itself`,
}));

export const inheritanceTooDeep = defineError("E0207", (facts: { limit: number }) => ({
  message: `inheritance goes deeper than the limit of ${facts.limit} levels`,
}));

export const badBase = defineError("E0208", (facts: { name: string; base: string; why: string }) => ({
  message: `${facts.name} cannot extend ${facts.base}: ${facts.why}`,
}));

export const badOption = defineError("E0209", (facts: { option: string; where: string; hint?: string }) => ({
  message: `'${facts.option}' is not an option of ${facts.where}`,
  hint: facts.hint,
}));

export const voidVariable = defineError("E0210", (facts: { name: string }) => ({
  message: `'${facts.name}' cannot have the type void`,
}));

export const overridesFinal = defineError("E0211", (facts: { base: string }) => ({
  message: `${facts.base} is final and cannot be overridden`,
}));

export const overridesNothing = defineError("E0212", (facts: { name: string; near: string[] }) => ({
  message: `${facts.name} is marked 'override', but no base class has a function that it overrides`,
  notes: facts.near.map((name) => `a base class has ${name}`),
}));

export const overrideResult = defineError("E0213", (facts: { base: string; expected: string; found: string }) => ({
  message: `this overrides ${facts.base}, so it must return ${facts.expected}, not ${facts.found}`,
}));

export const overridesSeveral = defineError("E0214", (facts: { name: string; bases: string[] }) => ({
  message: `${facts.name} would override more than one function`,
  notes: facts.bases.map((name) => `it fits ${name}`),
}));

export const valueContainsItself = defineError("E0215", (facts: { name: string }) => ({
  message: `the value ${facts.name} contains itself`,
  hint: "make it a class, and the member a Maybe",
}));

export const missingThreadParameter = defineError("E0216", (facts: { name: string }) => ({
  message: `${facts.name} is an actor 'on ?', so the first parameter of its constructors must be a Thread`,
}));

export const threadOnValue = defineError("E0217", () => ({
  message: "a value cannot be bound to a thread",
  hint: "only a class can be an actor",
}));

export const enumValueTooLarge = defineError("E0218", (facts: { name: string }) => ({
  message: `the value of '${facts.name}' does not fit a Nat`,
}));

export const hiddenType = defineError("E0220", (facts: { name: string; visibility: string }) => ({
  message: `'${facts.name}' is ${facts.visibility}, and cannot be used from here`,
}));

export const hiddenPackage = defineError("E0221", (facts: { name: string }) => ({
  message: `this package is itself named '${facts.name}', and so hides the library's package of that name`,
  hint: "rename the file or folder, or give it another name with -I NAME PATH",
}));
