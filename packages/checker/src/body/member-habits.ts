// Storm's spelling for the members that core's types have in TypeScript, Java and C++.

import { hintTable } from "@stormc/parser";
import { lineage, type Type } from "../model/type.ts";
import { didYouMean } from "../suggestions.ts";
import { isNumber } from "./numbers.ts";

/** These hold for any type that has the member on the right. */
const RENAMED = hintTable({
  "length size len Count Length": "count",
  "toString to_string ToString": "toS",
  isEmpty: "empty",
  hashCode: "hash",
});

const ANY_TYPE = hintTable({
  equals: "compare with ==",
  "compareTo localeCompare": "compare with < and ==",
});

const ARRAY = hintTable({
  "add push_back emplace_back": "write a.push(item), or a << item",
  "addAll concat extend": "a.append(other) adds all of another array to a",
  "get at": "write a[index]",
  set: "write a[index] = item",
  "front getFirst": "write a.first",
  "back getLast peek top": "write a.last",
  "pop_back removeLast": "write a.pop(), which gives nothing; read a.last before it",
  "shift removeFirst": "write a.remove(0), which gives nothing; read a.first before it",
  "unshift addFirst": "write a.insert(0, item)",
  "splice erase delete removeAt": "write a.remove(index) or a.insert(index, item)",
  toSorted: "write a.sorted",
  "includes contains has indexOf find findIndex some every":
    "an array has no search; write a loop: for (i, item in a) { ... }",
  "forEach map filter reduce flatMap slice subList stream entries": "write a loop: for (item in a) { ... }",
});

const MAP = hintTable({
  "set add insert emplace": "write m.put(key, value)",
  "containsKey contains includes hasOwnProperty": "write m.has(key)",
  "delete erase": "write m.remove(key)",
  getOrDefault: "write m.get(key, fallback)",
  "keys values entries keySet entrySet items forEach": "write a loop: for (key, value in m) { ... }",
});

const SET = hintTable({
  "add insert": "write s.put(key)",
  "contains includes": "write s.has(key)",
  "delete erase": "write s.remove(key)",
  "keys values forEach": "write a loop: for (key in s) { ... }",
});

const QUEUE = hintTable({
  "add offer enqueue": "write q.push(item)",
  "peek front": "write q.top",
  "poll shift dequeue remove": "write q.pop(), which gives nothing; read q.top before it",
});

const STRING = hintTable({
  "trim strip": "write s.trimWhitespace",
  includes: "write s.contains(part)",
  indexOf: "write s.find(part), which gives an iterator, and s.end if the part is missing",
  lastIndexOf: "write s.findLast(part), which gives an iterator, and s.end if the part is missing",
  "substring slice": "positions are iterators: write s.cut(s.begin + from, s.begin + to)",
  "charAt at": "a string has no index; step an iterator: (s.begin + n).v",
  "charCodeAt codePointAt": "a string has no index; step an iterator: (s.begin + n).v.codepoint",
  "toCharArray chars": "write a loop: for (c in s) { ... }",
  concat: "join strings with + or #",
  repeat: "write s * times",
  "padStart padEnd": 'a format pads: "${s,r8}" or "${s,l8}"',
  "split replace replaceAll": "core has no such function; build it from s.find(part) and s.cut(from, to)",
  "toUpperCase toLowerCase upper lower":
    "core has no such function; go through the characters, and use c.codepoint and Char(n)",
});

const NUMBER = hintTable({
  "toFixed toPrecision": 'a format sets the digits: "${x,.2}" for decimals, or "${x,d4}" in all',
  round: "write (x + 0.5).floor",
  "toInt intValue": "write x.int",
  "toDouble doubleValue": "write x.double",
  "parseDouble parseFloat parseLong": "write text.toDouble, text.toFloat or text.toLong",
  "MAX_VALUE MIN_VALUE": "a type's limits are written as in Long:min and Long:max",
});

/** By the name of a type of core, or of one of its bases. */
const BY_TYPE: ReadonlyMap<string, ReadonlyMap<string, string>> = new Map([
  ["Array", ARRAY],
  ["MapBase", MAP],
  ["SetBase", SET],
  ["Queue", QUEUE],
  ["PQueue", QUEUE],
  ["Str", STRING],
  ["StrBuf", hintTable({ append: "write buffer << piece" })],
  ["Maybe", hintTable({ "isPresent has_value get value orElse unwrap": "unwrap it with a weak cast: if (x) { ... }" })],
  [
    "Exception",
    hintTable({
      "getMessage what": "write e.message",
      "printStackTrace stack": "print(e.toS) shows the message, and the trace if one was saved",
    }),
  ],
  ["Future", hintTable({ "get then await join": "future.result waits for the result" })],
  ["Fn", hintTable({ "apply invoke run accept test": "a function object is called with .call(arguments)" })],
  ["Thread", hintTable({ sleep: "write sleep(100 ms)" })],
]);

/** `known` holds the names that the type does have. */
export function memberHabit(type: Type, name: string, known: readonly string[]): string | undefined {
  const renamed = RENAMED.get(name);
  if (renamed && known.includes(renamed)) return didYouMean(renamed);
  const tables = isNumber(type) ? [NUMBER] : lineage(type).map((at) => (at.library ? BY_TYPE.get(at.name) : undefined));
  return [...tables, ANY_TYPE].map((table) => table?.get(name)).find(Boolean);
}
