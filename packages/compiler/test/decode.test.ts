import { expect, test } from "vitest";
import { decodeSource } from "../src/decode.ts";

const text = "one\n\u00e5\u{1F600}\ufffd\n";
const utf16 = (source) => Buffer.from(source, "utf16le");

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
  ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
  ["UTF-16LE", utf16(`\ufeff${text}`)],
  ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
  ["UTF-16LE without a mark", utf16(text)],
  ["UTF-16BE without a mark", utf16(text).swap16()],
])("%s is read", (_, bytes) => {
  expect(decodeSource("a.bs", bytes)).toEqual({ file: { path: "a.bs", text } });
});

test("an empty file is read", () => {
  expect(decodeSource("a.bs", Buffer.alloc(0))).toEqual({ file: { path: "a.bs", text: "" } });
});

test("invalid UTF-8 is found past a mark, CRLF and a real U+FFFD", () => {
  const { error } = decodeSource("a.bs", Buffer.concat([Buffer.from("\ufeffa\r\n\ufffdb"), Buffer.of(0xe9, 0x20)]));
  expect(error).toMatchObject({ code: "E0002", message: expect.stringContaining("0xE9"), span: { start: 4, end: 5 } });
});

test.each([
  ["a lone surrogate", utf16("\ufeffab\ud800c"), "E0003", 2],
  ["an odd length", utf16("\ufeffabc").subarray(0, 7), "E0003", 2],
  ["UTF-32", Buffer.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0), "E0004", 0],
])("%s is refused", (_, bytes, code, start) => {
  expect(decodeSource("a.bs", bytes).error).toMatchObject({ code, span: { start } });
});
