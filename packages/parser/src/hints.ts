// Advice for what people write out of habit from other languages.

import type { Token } from "./token.ts";

const CONDITIONAL = "there is no ?: operator; if is an expression: if (test) { a; } else { b; }";
const CONSTRUCTION = "objects are made without 'new': Type(arguments)";

/** For words that, followed by a name, look like the type in a declaration. */
export const MISPLACED_WORDS: ReadonlyMap<string, string> = new Map([
  ["new", CONSTRUCTION],
  ["else", "'else' must directly follow the branch of an if; a branch with several statements needs braces"],
  ["catch", "'catch' must directly follow the body of a try, and is written catch (Type name)"],
  ["return", "'return' is a statement; inside an expression it needs a block: { return value; }"],
  ["throw", "'throw' is a statement; inside an expression it needs a block: { throw value; }"],
]);

export const FOREIGN_OPERATORS: ReadonlyMap<string, string> = new Map([
  ["&&", "write '&', which always evaluates both sides; or put 'use flow;' at the top of the file"],
  ["||", "write '|', which always evaluates both sides; or put 'use flow;' at the top of the file"],
  ["::", "the parts of a name are joined by one colon, as in core:Str"],
]);

const OPTION = "options follow the parameters, as in Int f() : static { ... }";
const FUNCTION = "a function starts with its result type, as in Int twice(Int x) { ... }";
const VARIABLE = "a variable is declared as Type name = value; or var name = value;";
const IMPORT = "a package is brought in with use, as in use core:io;";
const RANGE_LOOP = "a loop over a container is written for (item in container)";
const INHERITANCE = "a type has one base: class Name extends Base, or class Name : extends Base, final";

/** By a word that stands shortly before the error. */
const WORD_HINTS: ReadonlyMap<string, string> = new Map([
  ...MISPLACED_WORDS,
  ...["static", "abstract", "override", "final", "inline"].map((word) => [word, OPTION] as const),
  ...["function", "def", "func", "fun"].map((word) => [word, FUNCTION] as const),
  ...["const", "let"].map((word) => [word, VARIABLE] as const),
  ...["import", "using", "include"].map((word) => [word, IMPORT] as const),
  ...["switch", "case"].map((word) => [word, "there is no switch; use if and else if"] as const),
  ...["elif", "elsif", "elseif"].map((word) => [word, "write 'else if'"] as const),
  ...["if", "while", "for", "unless"].map((word) => [word, `'${word}' is followed by parentheses`] as const),
  ["foreach", RANGE_LOOP],
  ["virtual", "every member function can be overridden, so there is no 'virtual'"],
  ["struct", "a type that is copied is declared with value, as in value Point { ... }"],
  ["interface", "there are no interfaces; use a class with abstract functions"],
  ["finally", "'finally' needs 'use flow;' at the top of the file"],
  ["init", "an init block belongs directly in the body of a constructor"],
  ["and", "'and' is written '&'"],
  ["or", "'or' is written '|'"],
  ["not", "'not' is written '!'"],
]);

/** By the token at which the error was found. */
const TOKEN_HINTS: ReadonlyMap<string, string> = new Map([
  ["?", CONDITIONAL],
  ["=>", "a lambda's parameters always have parentheses: (x) => x + 1"],
  ["->", "members are reached with a dot, and a lambda is written (x) => x + 1"],
  ["as", "'as' only works in a condition, as in if (name = value as Type); numbers convert with .int, .nat and so on"],
  ["instanceof", "test the type with a weak cast: if (value as Type)"],
  ["of", RANGE_LOOP],
  ["extends", INHERITANCE],
  ["implements", INHERITANCE],
  ["and", "'and' is written '&'"],
  ["or", "'or' is written '|'"],
]);

/** How far back from an error a telling word is looked for. */
const LOOK_BACK = 8;

function pairHint(previous: Token, token: Token): string | undefined {
  const glued = previous.end === token.start;
  if (previous.text === "?") return CONDITIONAL;
  if (previous.text === "[" && token.text === "]") return "an array type is written without a space: Int[]";
  if (glued && token.text === "=" && previous.text === "==") return "compare values with '==', and identity with 'is'";
  if (glued && token.text === "=" && previous.text === "!=") return "compare values with '!=', and identity with '!is'";
  if (glued && token.text === "*" && previous.text === "*") return "there is no power operator; call pow";
  if (token.text === "." && previous.text === ".") return "there are no ranges; count with for (Nat i = 0; i < n; i++)";
  if (token.text === "(" && (previous.text === ")" || previous.text === "]")) {
    return "a function object is called with .call(arguments)";
  }
  return undefined;
}

/** A hint for an error at `tokens[index]`, from the token itself or from the start of its statement. */
export function habitHint(tokens: readonly Token[], index: number): string | undefined {
  const token = tokens[index];
  const direct = TOKEN_HINTS.get(token.text) ?? (index > 0 ? pairHint(tokens[index - 1], token) : undefined);
  if (direct !== undefined) return direct;
  if (token.text === "." && tokens[index + 1].kind === "number") return "a fraction starts with a digit, as in 0.5";

  for (let at = index - 1; at >= 0 && at >= index - LOOK_BACK; at--) {
    const { text } = tokens[at];
    if (text === ";" || text === "{" || text === "}") break;
    if (token.text === ":" && text === "?") return CONDITIONAL;
    if (token.text === ":" && text === "for") return RANGE_LOOP;
    // These two are right when a parenthesis follows, and 'else' and 'return' usually are.
    const wellFormed = tokens[at + 1].text === "(" && /^(if|while|for|unless|catch|init)$/.test(text);
    const leadsStatement = /^(else|return|throw)$/.test(text) && at < index - 1;
    if (WORD_HINTS.has(text) && !wellFormed && !leadsStatement) return WORD_HINTS.get(text);
  }
  return undefined;
}

export function characterHint(character: string): string | undefined {
  if (/[“”„‘’`]/.test(character)) return "strings use plain double quotes, and characters plain single quotes";
  if (character === "$") return "interpolation only works inside a string";
  if (character === "@") return OPTION;
  if (/\s/.test(character)) return "only spaces, tabs and line breaks separate words";
  if (/\p{L}/u.test(character)) return "a name is made of the letters A to Z, digits and underscores";
  return undefined;
}
