// Storm's spelling for the names that people bring from TypeScript, Java and C. They are ordinary names, so these
// hints are given only once a name has turned out to mean nothing.

import { foreignWordHint, hintTable, type Span } from "@stormc/parser";
import { didYouMean } from "./suggestions.ts";

export const THROWING = `throw an object of a class that extends Exception, such as Error("text") after 'use flow;'`;

const RENAMED_TYPES = hintTable({
  "String string": "Str",
  "Integer short int16_t int32_t i32": "Int",
  "unsigned size_t uint uint16_t uint32_t u32 usize": "Nat",
  "uint8_t u8": "Byte",
  "int64_t i64 bigint BigInteger": "Long",
  "uint64_t u64": "Word",
  "boolean Boolean": "Bool",
  Character: "Char",
  "List ArrayList LinkedList Stack list vector Vec": "Array",
  "HashMap TreeMap LinkedHashMap Dictionary Record dict unordered_map": "Map",
  "HashSet TreeSet LinkedHashSet unordered_set": "Set",
  "Deque ArrayDeque": "Queue",
  "PriorityQueue priority_queue": "PQueue",
  "StringBuilder StringBuffer stringstream ostringstream": "StrBuf",
  "Optional Option optional": "Maybe",
  "Promise CompletableFuture": "Future",
  "any unknown": "Variant",
});

const FILES = "a file is named by a Url, which needs 'use core:io;' at the top of the file";

const TYPES = hintTable({
  "number Number": "the number types are Int, Nat, Long, Word, Byte, Float and Double; Double is JavaScript's",
  "Error Throwable RuntimeException": "the base of all that can be thrown is Exception",
  "Function Runnable Supplier Consumer Predicate": "the type of a function object is written fn(Int, Str)->Bool",
  "Scanner BufferedReader": "read the standard input with stdIn.readLine",
  "File Path FILE": FILES,
  get: "a getter is a function without parameters, as in Int size() { ... }, and a setter is declared with assign",
  "T E K V": "a program cannot define generic functions or types; write an overload for each type",
});

const PRINTING = 'write print(text), which takes one string and ends the line: print("x is ${x}")';
const NUMBER_TO_TEXT = 'turn a value into text with .toS, or inside a string: "${x}"';

/** A key with dots is looked for before the shorter ones that it starts with. */
const VALUES = hintTable({
  "console System.out Console fmt println puts putchar cout echo alert": PRINTING,
  "console.error System.err cerr perror": "write stdError.writeLine(text)",
  "printf fprintf System.out.printf": 'write print("x is ${x}"); formats follow a comma, as in ${x,8} or ${x,.2}',
  "sprintf snprintf String.format": 'a string takes values and formats: "${x} ${y,8} ${z,.2}"',
  endl: 'print ends the line by itself; elsewhere write "\\n"',
  "scanf cin input gets getline prompt Scanner System.in": "read the standard input with stdIn.readLine",
  "undefined NULL nullptr nil None": "write null, which only a Maybe such as Str? can be",
  "True TRUE": "write true",
  "False FALSE": "write false",
  self: "write this; a member can also be named without it",
  "len strlen": "write x.count",
  strcmp: "compare strings with == and <",
  "parseInt atoi stoi Integer.parseInt Integer.valueOf":
    "write text.toInt, or text.int for an Int? that is null on bad text",
  "parseFloat atof stod Number": "write text.toDouble, or text.double for a Double? that is null on bad text",
  "String str to_string itoa Integer.toString": NUMBER_TO_TEXT,
  "static_cast dynamic_cast": "convert a number with .int, .double and so on, and an object with if (x as Type)",
  sizeof: "an array or a string knows its count",
  "File FileReader fopen": FILES,
  range: "count with for (Nat i = 0; i < n; i++)",
  Math: "there is no Math; write abs(x), sqrt(x), pow(x, y), min(x, y), max(x, y), x.floor or x.ceil",
  "Math.round round": "write (x + 0.5).floor",
  "Math.random random Random": "write rand(0.0, 1.0), or rand(low, high) with two integers",
  "Math.PI M_PI PI": "write pi, which needs 'use core:geometry;' at the top of the file",
  "Math.sin Math.cos Math.tan": "sin, cos and tan take an Angle, such as x.rad, and need 'use core:geometry;'",
  "INT_MAX Integer.MAX_VALUE": "write Int:max",
  "INT_MIN Integer.MIN_VALUE": "write Int:min",
  "Infinity INFINITY": "write Double:infinity",
  JSON: "put 'use json;' at the top of the file, and write parseJson(text), or value.toS",
  "Date performance Instant System.currentTimeMillis System.nanoTime":
    "Moment() is now, and the difference between two is a Duration",
  "setTimeout setInterval": "wait with sleep(100 ms); spawn f() runs a call meanwhile",
  "exit System.exit": "the exit code is the result of Int main()",
  process: "a program's arguments are in argv, and its exit code is the result of Int main()",
  argc: "a program's arguments are in argv",
  require: "a package is brought in with use, as in use core:io;",
  "Arrays.sort Collections.sort qsort": "write items.sort()",
  "Arrays.toString": NUMBER_TO_TEXT,
  "malloc calloc": "objects are made by Type(arguments), and an array of n items by Int[](n, 0)",
  free: "there is nothing to free: memory is garbage collected",
});

export function textAfter({ file, end }: Span): string {
  return file.text.slice(end, end + 80);
}

/** For a name that is no type. Some operators of other languages read as types here: `a?`, `a??` and `a->b`. */
export function typeHabit(name: string, span: Span): string | undefined {
  const after = /^[a-z]/.test(name) ? textAfter(span).trimStart() : "";
  const known = foreignWordHint(name) ?? TYPES.get(name) ?? didYouMean(RENAMED_TYPES.get(name));
  if (known) return known;
  if (after.startsWith("?")) return foreignWordHint(after.slice(0, 2));
  if (/^->[a-z]/.test(after)) return "members are reached with a dot; K->V is the type of a map";
  return undefined;
}

/** For a name that is no variable or function, with the members that follow it, as in `System.out.println`. */
export function valueHabit(name: string, span: Span): string | undefined {
  const members = /^(\.\w+)*/.exec(textAfter(span))?.[0] ?? "";
  for (const parts = (name + members).split("."); parts.length > 0; parts.pop()) {
    const hint = VALUES.get(parts.join("."));
    if (hint) return hint;
  }
  if (/^((Type|Range)Error|(Runtime|Illegal\w+|Unsupported\w+)Exception|runtime_error)$/.test(name)) return THROWING;
  return /^[A-Z]/.test(name) ? didYouMean(RENAMED_TYPES.get(name)) : undefined;
}
