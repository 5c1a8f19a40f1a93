import { type Explanations, explained, inMain } from "./explanation.ts";

export const syntaxErrors: Explanations = {
  E0101: explained(
    "Unexpected token",
    "The grammar does not allow this word or symbol here. The mistake is often just before it.",
    inMain("Int total = 1 +«¦ 2»;"),
  ),
  E0102: explained(
    "Missing semicolon",
    "A statement ends in a semicolon. That goes for the last one of a block too, which is still the block's " +
      "value.",
    "Int double(Int n) { n * 2«¦;» }",
  ),
  E0103: explained(
    "Stray character",
    "Outside strings and comments, this character has no meaning. Text pasted from a document often has curly " +
      "quotes.",
    inMain('print(«“hello”¦"hello"»);'),
  ),
  E0104: explained(
    "Unclosed string",
    "A string ends on the line where it starts. For a line break inside one, write \\n.",
    inMain('print("hello«¦"»);'),
  ),
  E0105: explained(
    "Unclosed interpolation",
    "In a string, ${ starts an expression, which runs to the matching brace.",
    inMain('print("sum: ${1 + 2«¦}»");'),
  ),
  E0106: explained(
    "Unclosed comment",
    "A comment that starts with /* goes on until a */, and this one has none.",
    `/* Reads the logs«¦ */»
void main() {}`,
  ),
  E0107: explained(
    "Unclosed bracket",
    "This bracket has no partner. The place is that of the opening bracket, and the closing one is missing " +
      "further on.",
    inMain("Int area = (2 + 3«¦)» * 4;"),
  ),
  E0108: explained(
    "Stray closing brace",
    "This brace closes nothing. Either it is one too many, or an opening brace is missing above it.",
    `void main() {
    print("hello");
}«
}¦»`,
  ),
  E0109: explained(
    "Bare dollar sign",
    "In a string, a dollar sign starts an interpolation, which needs braces. For the sign itself, write \\$.",
    inMain('print("It costs «¦\\»$5");'),
  ),
  E0110: explained(
    "Character literal of the wrong length",
    "Single quotes hold exactly one character. Text goes between double quotes.",
    inMain("print(«'hello'¦\"hello\"»);"),
  ),
  E0111: explained(
    "Unclosed character literal",
    "A single quote starts a character literal, and another must end it.",
    inMain("Char initial = 'a«¦'»;"),
  ),
  E0112: explained(
    "Malformed number",
    "A number is decimal, or hexadecimal after 0x, and may end in one of the suffixes b, i, n, l, w, f and d.",
    inMain("Long big = 10«L¦l»;"),
  ),
  E0113: explained(
    "Operator of another language",
    "Basic Storm lacks this operator. On Bool, & and | evaluate both sides; 'use flow;' adds && and ||, which " +
      "stop early.",
    "Bool inRange(Int n) { n > 0 «&&¦&» n < 10; }",
  ),
  E0114: explained(
    "Two unary operators on one operand",
    "An operand takes one prefix or postfix operator. Parentheses make room for another.",
    "Bool same(Bool b) { !«!b¦(!b)»; }",
  ),
  E0115: explained(
    "Empty part in a for loop",
    "A for loop needs a start, a test and a step. For other loops there are while and do.",
    inMain("«for (;;)¦do» {", "    break;", "}"),
  ),
  E0116: explained(
    "Late 'use'",
    "A file lists the packages that it uses before its first definition.",
    `«¦use core:io;
»void main() {}«
use core:io;¦»`,
  ),
  E0117: explained(
    "Misplaced keyword",
    "This word has a meaning, but not in this place. The diagnostic's hint says what to write.",
    "«protected¦private» Int helper() { 1; }",
  ),
  E0118: explained(
    "Missing space",
    "A type and the name that it declares, or a keyword and what follows, have a space between them.",
    "Int[]«¦ »nothing() { Int[]; }",
  ),
  E0119: explained(
    "'var' without a value",
    "A variable declared with var takes its type from its initial value, so it must have one.",
    inMain("var count«¦ = 0»;"),
  ),
  E0120: explained(
    "Global variable without a thread",
    "Threads share no data, so each global belongs to a named thread. Compiler is the one that main runs on.",
    "Int visits«¦ on Compiler» = 0;",
  ),
  E0121: explained(
    "'&' without a function",
    "A prefix & makes a function object from a function's name. Nothing else has an address.",
    inMain("var answer = «&42¦() => 42»;"),
  ),
  E0122: explained(
    "Lambda with some parameter types",
    "Either write the type of every parameter of a lambda, or leave them all to be inferred.",
    inMain("var add = (Int a, «¦Int »b) => a + b;"),
  ),
  E0123: explained(
    "Repeated option",
    "A type has at most one base, and a type or function at most one thread.",
    `class Engine {}
class Radio {}
class Car : extends Engine«, extends Radio {}¦ { Radio radio; }»`,
  ),
  E0124: explained(
    "Nested too deeply",
    "Brackets, blocks and chained calls nest at most 256 deep. Give the inner parts names of their own.",
    `Int one() { «${"(".repeat(257)}1${")".repeat(257)}¦1»; }`,
  ),
  E0125: explained(
    "Unsupported macro",
    "Storm's macros work on the insides of its own compiler. stormc has only named{} for packages, after 'use " +
      "lang:bs:macro;'.",
    `use lang:bs:macro;

class Shape {}

void main() {
    named{«Shape¦»}.compile();
}`,
  ),
  E0126: explained(
    "Unsupported generator",
    "A generator makes definitions by running code inside Storm's compiler. Write out the ones that the " +
      "program needs.",
    "«twice : generate(params) { null; }¦Int twice(Int n) { n * 2; }»",
  ),
};
