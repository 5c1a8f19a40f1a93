// Every diagnostic that the parser can give.

import { defineError } from "./diagnostic.ts";

export const UNEXPECTED_TOKEN = "E0101";

export const unexpectedToken = defineError(
  UNEXPECTED_TOKEN,
  (facts: { expected: string; found: string; hint?: string }) => ({
    message: `expected ${facts.expected}, but found ${facts.found}`,
    hint: facts.hint,
  }),
);

export const missingSemicolon = defineError("E0102", (facts: { found: string; hint?: string }) => ({
  message: `expected ';' before ${facts.found}`,
  label: "add ';' here",
  hint: facts.hint,
}));

export const strayCharacter = defineError(
  "E0103",
  (facts: { character: string; codepoint: number; hint?: string }) => ({
    message: `unexpected character '${facts.character}'`,
    label: `U+${facts.codepoint.toString(16).toUpperCase().padStart(4, "0")}`,
    hint: facts.hint,
  }),
);

export const unterminatedString = defineError("E0104", () => ({
  message: "this string is never closed",
  label: "it starts here",
  hint: "a string ends on the line where it starts; for several lines, use \\n or str { ... }",
}));

export const unterminatedInterpolation = defineError("E0105", () => ({
  message: "this interpolation, or the string around it, is never closed",
  label: "it starts here",
  hint: 'an interpolation is written "${value}", and a dollar sign "\\$"',
}));

export const unterminatedComment = defineError("E0106", () => ({
  message: "this comment is never closed",
  label: "it starts here",
  hint: "a block comment ends with */",
}));

export const UNCLOSED_BRACKET = "E0107";
export const unclosedBracket = defineError(UNCLOSED_BRACKET, (facts: { opener: string; closer: string }) => ({
  message: `this '${facts.opener}' is never closed`,
  label: `it has no matching '${facts.closer}'`,
}));

export const STRAY_BRACE = "E0108";
export const strayBrace = defineError(STRAY_BRACE, () => ({
  message: "this '}' has no matching '{'",
}));

export const bareDollar = defineError("E0109", () => ({
  message: "a '$' in a string must start an interpolation",
  hint: "write \\$ for a dollar sign, or ${value} to insert a value",
}));

export const badCharLiteral = defineError("E0110", (facts: { count: number }) => ({
  message: `a character literal holds one character, but this has ${facts.count}`,
  hint: "strings are written in double quotes",
}));

export const unterminatedChar = defineError("E0111", () => ({
  message: "this character literal is never closed",
  hint: "an apostrophe is written '\\''",
}));

export const malformedNumber = defineError("E0112", (facts: { text: string; hint: string }) => ({
  message: `'${facts.text}' is not a number`,
  hint: facts.hint,
}));

export const foreignOperator = defineError("E0113", (facts: { operator: string; hint: string }) => ({
  message: `Basic Storm has no '${facts.operator}' operator`,
  hint: facts.hint,
}));

export const stackedOperators = defineError("E0114", (facts: { first: string; second: string }) => ({
  message: `'${facts.first}' and '${facts.second}' cannot share an operand`,
  hint: "an operand takes one unary operator; put the inner one in parentheses, as in !(!x) or -(x++)",
}));

export const emptyForClause = defineError("E0115", () => ({
  message: "a for loop needs all three of its parts",
  hint: "use while (condition) { ... }, or do { ... } to loop until a break",
}));

export const lateUse = defineError("E0116", () => ({
  message: "'use' must come before all definitions",
  hint: "move it to the top of the file",
}));

export const misplacedWord = defineError("E0117", (facts: { word: string; hint: string }) => ({
  message: `'${facts.word}' cannot be used here`,
  hint: facts.hint,
}));

export const missingSpace = defineError("E0118", (facts: { after: string }) => ({
  message: `a space is needed after '${facts.after}'`,
}));

export const varWithoutValue = defineError("E0119", (facts: { name: string }) => ({
  message: `'var ${facts.name}' needs a value to take its type from`,
  hint: `write var ${facts.name} = value; or name the type`,
}));

export const globalWithoutThread = defineError("E0120", (facts: { name: string; hint?: string }) => ({
  message: `the global variable '${facts.name}' must say which thread it belongs to`,
  hint: facts.hint ?? `write ${facts.name} on Compiler`,
}));

export const badPointer = defineError("E0121", () => ({
  message: "'&' must be followed by the name of a function",
  hint: "write &name, &object.name or &name(ParameterTypes); variables have no addresses",
}));

export const mixedLambdaParams = defineError("E0122", () => ({
  message: "either all of a lambda's parameters have types, or none has",
}));

export const repeatedOption = defineError("E0123", (facts: { option: string }) => ({
  message: `'${facts.option}' is given twice`,
  hint: facts.option === "extends" ? "a type has at most one base" : undefined,
}));

export const tooDeep = defineError("E0124", (facts: { limit: number }) => ({
  message: `this is nested more than ${facts.limit} levels deep`,
  hint: "move the inner parts into variables or functions",
}));

export const unsupportedMacros = defineError("E0125", () => ({
  message: "stormc does not support macros",
  notes: ["lang:bs:macro works on the internals of Storm's own compiler"],
  hint: "only named{} and named{a:package} work, after use lang:bs:macro;",
}));

export const unsupportedGenerator = defineError("E0126", () => ({
  message: "stormc does not support generators",
  hint: "write an overload or a type for each case that the generator covers",
}));
