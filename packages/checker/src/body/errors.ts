import { defineError } from "@stormc/parser";
import { THROWING } from "../habits.ts";

export const unknownName = defineError("E0301", (facts: { name: string; hint?: string }) => ({
  message: `there is nothing named '${facts.name}' here`,
  hint: facts.hint,
}));

export const unknownMember = defineError("E0302", (facts: { type: string; name: string; hint?: string }) => ({
  message: `${facts.type} has no member named '${facts.name}'`,
  hint: facts.hint,
}));

export const noOverload = defineError("E0303", (facts: { what: string; tried: string[]; hint?: string }) => ({
  message: facts.what,
  notes: facts.tried,
  hint: facts.hint,
}));

export const ambiguousCall = defineError("E0304", (facts: { name: string; candidates: string[] }) => ({
  message: `the call of '${facts.name}' is ambiguous`,
  notes: facts.candidates.map((candidate) => `it could be ${candidate}`),
  hint: "give the arguments the exact types of the one you mean",
}));

export const hiddenName = defineError("E0305", (facts: { name: string; visibility: string }) => ({
  message: `${facts.name} is ${facts.visibility}, and cannot be used from here`,
}));

export const dotForColon = defineError("E0306", (facts: { type: string; name: string }) => ({
  message: `'${facts.name}' belongs to the type ${facts.type}, not to an object`,
  hint: `write ${facts.type}:${facts.name}`,
}));

export const typeMismatch = defineError("E0310", (facts: { expected: string; found: string; hint?: string }) => ({
  message: `expected ${facts.expected}, but this is ${facts.found}`,
  hint: facts.hint,
}));

export const missingResult = defineError("E0311", (facts: { expected: string; hint: string }) => ({
  message: `this must give ${facts.expected}, but it ends without a value`,
  hint: facts.hint,
}));

export const uncheckedMaybe = defineError("E0312", (facts: { text: string | undefined; inner: string }) => {
  const plain = facts.text !== undefined && /^\w+$/.test(facts.text);
  return {
    message: `${facts.text === undefined ? "this" : `'${facts.text}'`} may be null here`,
    notes: facts.inner.includes("->")
      ? ["a ? after an arrow type applies to all of it; write Map<K, V?> or Fn<R?, A>"]
      : [],
    label: `this is ${facts.inner}?, but ${facts.inner} is needed`,
    hint: `unwrap it with a weak cast: if (${plain ? facts.text : `x = ${facts.text ?? "..."}`}) { ... }`,
  };
});

export const needsContext = defineError("E0313", (facts: { what: string; hint: string }) => ({
  message: `cannot work out the type of ${facts.what}`,
  hint: facts.hint,
}));

export const literalOutOfRange = defineError("E0314", (facts: { text: string; type: string }) => ({
  message: `${facts.text} does not fit ${facts.type}`,
}));

export const noTextForm = defineError("E0315", (facts: { type: string }) => ({
  message: `${facts.type} has no text form`,
  hint: facts.type === "void" ? "this expression gives no value" : "give it a member 'void toS(StrBuf to)'",
}));

export const notHexadecimal = defineError("E0316", (facts: { type: string }) => ({
  message: `the format x needs a Byte, a Nat or a Word, but this is ${facts.type}`,
  hint: { Int: "its .nat has the same bits", Long: "its .word has the same bits" }[facts.type],
}));

export const duplicateVariable = defineError("E0320", (facts: { name: string; place: string }) => ({
  message: `'${facts.name}' is already declared in this block`,
  notes: [`the first declaration is at ${facts.place}`],
}));

export const notAssignable = defineError("E0321", (facts: { hint?: string }) => ({
  message: "this cannot be assigned to",
  hint: facts.hint,
}));

export const wrongThread = defineError("E0322", (facts: { name: string; thread: string }) => ({
  message: `the global '${facts.name}' belongs to the thread ${facts.thread}`,
  hint: `use it from a function declared 'on ${facts.thread}'`,
}));

export const remoteAssignment = defineError("E0323", () => ({
  message: "a member variable of an actor cannot be changed from another thread",
  hint: "give the actor a function that changes it",
}));

export const abstractInstance = defineError("E0324", (facts: { type: string; functions: string[] }) => ({
  message: `${facts.type} is abstract, and cannot be created`,
  notes: facts.functions.map((name) => `${name} has no implementation`),
}));

export const notIdentifiable = defineError("E0325", (facts: { left: string; right: string; hint: string }) => ({
  message: `'is' cannot compare ${facts.left} with ${facts.right}`,
  hint: facts.hint,
}));

export const badCondition = defineError("E0330", (facts: { found: string; hint?: string }) => ({
  message: `a condition must be a Bool or a weak cast, but this is ${facts.found}`,
  hint: facts.hint,
}));

export const badDowncast = defineError("E0331", (facts: { from: string; to: string; why: string }) => ({
  message: `${facts.from} cannot be cast to ${facts.to}: ${facts.why}`,
}));

export const fallsThrough = defineError("E0332", () => ({
  message: "the body of 'unless' must not reach its end",
  hint: "end it with return, throw, break or continue",
}));

export const outsideLoop = defineError("E0333", (facts: { word: string }) => ({
  message: `'${facts.word}' is only allowed inside a loop`,
}));

export const badReturn = defineError("E0334", (facts: { why: string }) => ({ message: facts.why }));

export const notIterable = defineError("E0335", (facts: { type: string }) => ({
  message: `a range loop cannot go through ${facts.type}`,
  hint: "it needs 'begin' and 'end', or 'iter', or 'count' and '[]'",
}));

export const noKeys = defineError("E0336", (facts: { type: string }) => ({
  message: `${facts.type} has no keys to go with its values`,
  hint: "leave out the first name",
}));

export const notException = defineError("E0337", (facts: { type: string; verb: string }) => ({
  message: `only an Exception can be ${facts.verb}, and ${facts.type} is not one`,
  hint: facts.verb === "thrown" ? THROWING : "to catch everything, write catch (Exception e)",
}));

export const badConstruction = defineError("E0340", (facts: { why: string; hint?: string }) => ({
  message: facts.why,
  hint: facts.hint,
}));

export const uninitializedMember = defineError("E0341", (facts: { name: string; type: string }) => ({
  message: `'${facts.name}' needs a value, because ${facts.type} has no default constructor`,
  hint: "give it an initial value where it is declared, or in the init block",
}));

export const badPointer = defineError("E0342", (facts: { why: string }) => ({ message: facts.why }));

export const badSpawn = defineError("E0343", (facts: { why: string }) => ({ message: facts.why }));

export const noSuper = defineError("E0344", () => ({
  message: "'super' can only be used where 'this' has a base type",
}));

export const notSequence = defineError("E0345", (facts: { result: string }) => ({
  message: `a function that yields must be declared to give a Sequence<T>, not ${facts.result}`,
}));

export const misplacedYield = defineError("E0346", () => ({
  message: "'yield' belongs directly in a function, not in a lambda, an initializer or a 'finally'",
}));
