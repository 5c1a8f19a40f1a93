// Queries and forms, as the URL standard reads them: a stray % stays, and bytes that are not UTF-8 become U+FFFD.
import { percentDecode, percentDecodedBytes, percentEncode } from "../io/percent.ts";
import { utf8Bytes, utf8Text } from "../io/utf8.ts";
import { charsetOf, decodeText } from "./charsets.ts";

function fieldText(written: string): string {
  if (!/[%+]/.test(written)) return written;
  const bytes: Uint8Array = utf8Bytes(written);
  return percentDecode(bytes, bytes.length, true);
}

export function escapeField(text: string): string {
  return percentEncode(text).replaceAll("%20", "+");
}

function splitField(field: string): [name: string, value: string] {
  const equals: number = field.indexOf("=");
  return equals < 0 ? [field, ""] : [field.slice(0, equals), field.slice(equals + 1)];
}

function itemsOf(text: string, read: (written: string) => string): string[] {
  const items: string[] = [];
  for (const field of text.split("&")) {
    if (field === "") continue;
    const [name, value] = splitField(field);
    items.push(read(name), read(value));
  }
  return items;
}

/** The names and values of a query, as a flat list. */
export function queryItems(query: string): string[] {
  return itemsOf(query, fieldText);
}

/** The same for the first `end` bytes of a form, whose Content-Type may name another charset. */
export function formItems(bytes: Uint8Array, end: number, type: string | null): string[] {
  const charset: string | undefined = charsetOf(type);
  if (charset === undefined || /^utf-?8$/i.test(charset)) return queryItems(utf8Text(bytes, end));
  const ascii: string[] = Array.from(bytes.subarray(0, end), (byte: number): string =>
    byte < 0x80 ? String.fromCharCode(byte) : `%${byte.toString(16)}`,
  );
  return itemsOf(ascii.join(""), (written: string): string =>
    decodeText(percentDecodedBytes(utf8Bytes(written), written.length, true), charset),
  );
}

/** Each value of a name in a flat list. */
export function valuesNamed(items: string[], name: string): string[] {
  return items.filter((_: string, at: number): boolean => at % 2 === 1 && items[at - 1] === name);
}

function lastValues(items: string[]): Map<string, string> {
  const values: Map<string, string> = new Map();
  for (let at: number = 0; at < items.length; at += 2) values.set(items[at], items[at + 1]);
  return values;
}

function nameOf(field: string): string {
  return fieldText(splitField(field)[0]);
}

/**
 * The query for `parameters`, a flat list, from its question mark on. A parameter that has the value that `written`
 * gave it keeps its place, its escapes and its repeats.
 */
export function updatedQuery(written: string, parameters: string[]): string {
  const wanted: Map<string, string> = lastValues(parameters);
  const read: Map<string, string> = lastValues(queryItems(written));
  const fields: string[] = [];
  const placed: Set<string> = new Set();
  const place = (name: string): void => {
    const value: string | undefined = wanted.get(name);
    if (value !== undefined && !placed.has(name)) fields.push(`${escapeField(name)}=${escapeField(value)}`);
    placed.add(name);
  };
  for (const field of written === "" ? [] : written.split("&")) {
    const name: string = nameOf(field);
    // A server is sent what no client should send, and must not pass that on as it is.
    if (field === "" || wanted.get(name) === read.get(name)) fields.push(field.replace(/[^!-~]+|#/g, percentEncode));
    else place(name);
  }
  for (const name of wanted.keys()) if (!read.has(name)) place(name);
  return fields.length > 0 ? `?${fields.join("&")}` : "";
}

/** The query with only the first field of a name. */
export function withoutRepeats(written: string, name: string): string {
  const fields: string[] = written.split("&");
  const isNamed = (field: string): boolean => field !== "" && nameOf(field) === name;
  const first: number = fields.findIndex(isNamed);
  return fields.filter((field: string, at: number): boolean => at === first || !isNamed(field)).join("&");
}
