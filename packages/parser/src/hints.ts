// Advice for what people write out of habit from other languages.

import type { Token } from "./token.ts";

const CONDITIONAL = "there is no ?: operator; if is an expression: if (test) { a; } else { b; }";
const CONDITIONAL_ACCESS = "there is no ?. operator; unwrap a Maybe with a weak cast: if (x) { x.member; }";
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

/** Each key of `rows` lists words, with spaces between them, that get the same text. */
export function hintTable(rows: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(rows).flatMap(([words, text]) => words.split(" ").map((word) => [word, text] as const)),
  );
}

const OPTION = "options follow the parameters, as in Int f() : static { ... }";
const FUNCTION = "a function starts with its result type, as in Int twice(Int x) { ... }";
const VARIABLE = "a variable is declared as Type name = value; or var name = value;";
const GLOBAL =
  "a global variable has a type and a thread: Int limit on Compiler = 10; a constant is a function: Int limit() { 10; }";
const IMPORT = "a package is brought in with use, as in use core:io;";
const RANGE_LOOP = "a loop over a container is written for (item in container)";
const INHERITANCE = "a type has one base: class Name extends Base, or class Name : extends Base, final";
const FALLBACK = "there is no ?? operator; unwrap a Maybe with a weak cast: if (x) { x; } else { fallback; }";
const ASYNC = "there is no async or await: a call waits by itself, and spawn f() gives a Future, which has a result";
const INSTANCEOF = "test the type with a weak cast: if (value as Type)";

const DECLARING_WORDS = { "function def func fun": FUNCTION, "const let": VARIABLE, "import using include": IMPORT };
const LOGIC_WORDS = { and: "'and' is written '&'", or: "'or' is written '|'" };

/** Keywords and operators of other languages that can read as types, so that it is the checker that meets them. */
const FOREIGN_WORDS = hintTable({
  ...DECLARING_WORDS,
  fn: FUNCTION,
  "auto val": VARIABLE,
  "async await": ASYNC,
  typeof: INSTANCEOF,
  delete: "there is nothing to delete: memory is garbage collected, and a map has remove(key)",
  goto: "there is no goto; use break, continue or return",
  raise: "write 'throw'",
  yield: "yielding a value needs 'use flow;' at the top of the file",
  check: "'check' needs 'use test;' at the top of the file",
  server: "'server' needs 'use web;' at the top of the file",
  "??": FALLBACK,
  "?.": CONDITIONAL_ACCESS,
});

export function foreignWordHint(word: string): string | undefined {
  return FOREIGN_WORDS.get(word);
}

/** By a word that stands shortly before the error. */
const WORD_HINTS: ReadonlyMap<string, string> = new Map([
  ...MISPLACED_WORDS,
  ...["if", "while", "for", "unless"].map((word) => [word, `'${word}' is followed by parentheses`] as const),
  ...hintTable({
    "static abstract override final inline": OPTION,
    ...DECLARING_WORDS,
    "switch case": "there is no switch; use if and else if",
    "elif elsif elseif": "write 'else if'",
    foreach: RANGE_LOOP,
    virtual: "every member function can be overridden, so there is no 'virtual'",
    struct: "a type that is copied is declared with value, as in value Point { ... }",
    interface: "there are no interfaces; use a class with abstract functions",
    finally: "'finally' needs 'use flow;' at the top of the file",
    init: "an init block belongs directly in the body of a constructor",
    ...LOGIC_WORDS,
    not: "'not' is written '!'",
  }),
]);

/** By the statement's outline, in which `@` stands before the token where the error was found. */
const OUTLINE_HINTS: readonly (readonly [RegExp, string])[] = [
  [/\? \? @|@ \? \?|\? @ \?/, FALLBACK],
  [/\? @ \.|@ \? \./, CONDITIONAL_ACCESS],
  [
    /^(public )?static void @ main/,
    "a program starts at void main() { ... }, outside any class; its arguments are in argv",
  ],
  [/^(\w+ )*static (final )?(@ )?(\w+ )*(@ )?\w+ [=;]/, `there are no static variables; ${GLOBAL}`],
  [/^(public )?abstract class/, "a class is abstract if a function of it is, as in Int area() : abstract;"],
  [/^final (@ )?\w+ (@ )?\w+ =/, `there is no 'final' for variables; ${VARIABLE}`],
  [/^(const|let|var) \w+ @ :/, "the type goes before the name: Type name = value; or var name = value;"],
  [/^(\w+ )?\w+ : \w+( \[\])? @ [;=]/, "the type goes before the name: Type name;"],
  [/^\w+ @ : =/, VARIABLE],
  [
    /^(unsigned|signed|long) @ (int|long|char|short)/,
    "the integer types are Int and Long, and the unsigned Byte, Nat and Word",
  ],
  [/\( void @ \)/, "a function without parameters has empty parentheses"],
  [/^[A-Z]\w* (@ )?\w+ (@ )?\[/, "the brackets belong to the type: Int[] items; or Int[] items(10, 0) for ten zeros"],
  [/new (@ )?\w+ (@ )?\[ /, "an array is made without 'new': Int[](10, 0) has ten zeros"],
  [/= \{ \S+ @ ,/, "an array literal has square brackets: [1, 2]"],
  [
    /= \{ \S+ @ :|= \{ \w+ : @/,
    "there are no map or object literals; declare Str->Int m; and m.put(key, value), or define a class",
  ],
  [/^[A-Z]\w*( \[\])? \w+ (= [^(]*)?@ ,/, "each variable needs a declaration of its own"],
  [/catch \( @ \./, "to catch everything, write catch (Exception e)"],
  [/^(var|let|const) (@ )?\[/, "there is no destructuring; declare each variable by itself"],
  [/(if|while) \( \S+ @ in /, "to test for a key, write container.has(key)"],
  [/^@ # (?!include|define|if|pragma)/, "a comment starts with //"],
  [/@ throws/, "a function does not declare what it throws"],
  [/\) @ const/, "member functions are not marked 'const'"],
  [/> > @ >/, "there is no >>>; >> on a Nat or a Word shifts in zeros"],
  [/[\w)] @ ! [;.),]/, "unwrap a Maybe with a weak cast: if (x) { ... }, or unless (x) return;"],
  [/@ else/, "the branch before 'else' ends with a semicolon, or has braces"],
  [/^@ # include/, IMPORT],
  [/^@ # define/, `there is no preprocessor; ${GLOBAL}`],
  [/^(package \w+ @ [.;]|(namespace|module) \w+ @ \{)/, "a folder is a package, and its files do not declare that"],
  [/^export (?!function)/, "definitions are public unless they are marked private or package, so there is no 'export'"],
  [/^async /, ASYNC],
  [/^(typedef \w+|type \w+ @ =)/, "there are no type aliases; write the type, or define a class or a value"],
  [
    /^(template <|(public |static )*@ < \w+|\S+( \[\])? \w+ @ < \w+ [>,])/,
    "a program cannot define generic functions or types; write an overload for each type",
  ],
  [/^@ ~ \w+ \(/, "there are no destructors: memory is garbage collected"],
  [/^class \w+ : (public|private) @/, INHERITANCE],
];

/** By the token at which the error was found. */
const TOKEN_HINTS: ReadonlyMap<string, string> = new Map([
  ["?", CONDITIONAL],
  ["=>", "a lambda's parameters always have parentheses: (x) => x + 1"],
  ["->", "members are reached with a dot, and a lambda is written (x) => x + 1"],
  ["as", "'as' only works in a condition, as in if (name = value as Type); numbers convert with .int, .nat and so on"],
  ["instanceof", INSTANCEOF],
  ["of", RANGE_LOOP],
  ["extends", INHERITANCE],
  ["implements", INHERITANCE],
  ...Object.entries(LOGIC_WORDS),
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

/** The tokens from the start of the statement to a little past the error. A brace after `=` starts no statement. */
function outlineAt(tokens: readonly Token[], index: number): string {
  const endsStatement = (at: number): boolean => /^[;{}]$/.test(tokens[at].text) && tokens[at - 1]?.text !== "=";
  let start = index;
  while (start > 0 && start > index - 2 * LOOK_BACK && !endsStatement(start - 1)) start--;
  const texts = (from: number, to: number): string[] => tokens.slice(from, to).map(({ text, kind }) => text || kind);
  return [...texts(start, index), "@", ...texts(index, index + 4)].join(" ");
}

/** For `(Type) value`, where the error is found at the value. */
function castHint(outline: string): string | undefined {
  const type = /(?:^|\W |return )\( ([A-Z]\w*|int|long|float|double|byte|char|unsigned) \) @ [\w(]/.exec(outline)?.[1];
  if (type === undefined) return undefined;
  const start = "there are no casts in parentheses";
  if (/^(byte|int|nat|long|word|float|double)$/i.test(type))
    return `${start}; convert a number with x.${type.toLowerCase()}`;
  if (type === "unsigned") return `${start}; convert a number with x.nat`;
  if (/^Str(ing)?$/.test(type)) return `${start}; x.toS gives text, and if (name = x as Str) tests an object`;
  if (/^char$/i.test(type)) return `${start}; Char(n) is the character with the code point n`;
  return `${start}; use a weak cast: if (name = x as ${type}) { ... }`;
}

/** A hint for an error at `tokens[index]`, from the token itself or from the start of its statement. */
export function habitHint(tokens: readonly Token[], index: number): string | undefined {
  const token = tokens[index];
  const outline = outlineAt(tokens, index);
  const known = castHint(outline) ?? OUTLINE_HINTS.find(([pattern]) => pattern.test(outline))?.[1];
  if (known !== undefined) return known;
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

/** For a variable outside a function that names no thread, whose `=` or `;` is `tokens[index]`. */
export function globalHint(tokens: readonly Token[], index: number): string | undefined {
  return /^(const|let|var)$/.test(tokens[index - 2].text) ? GLOBAL : habitHint(tokens, index);
}

export function characterHint(character: string): string | undefined {
  if (character === "`") return 'strings use plain double quotes, and any of them may hold values: "x is ${x}"';
  if (/[“”„‘’]/.test(character)) return "strings use plain double quotes, and characters plain single quotes";
  if (character === "$") return "interpolation only works inside a string";
  if (character === "@") return OPTION;
  if (/\s/.test(character)) return "only spaces, tabs and line breaks separate words";
  if (/\p{L}/u.test(character)) return "a name is made of the letters A to Z, digits and underscores";
  return undefined;
}
