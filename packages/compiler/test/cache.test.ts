import {
  chmodSync,
  closeSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { ProgramCache } from "../src/cache.ts";
import { InputReader } from "../src/inputs.ts";

const executable = { body: "return 1;", lineOffset: 2, traces: "{}", modules: [], deferredErrors: 0 };
const request = (path = "a.bs", optimize = true) => ({ imports: [{ path, searchMain: true }], optimize });
const posix = process.platform !== "win32";

let folder = "";
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "stormc-cache-"));
});
afterEach(() => rmSync(folder, { recursive: true }));

test("an entry belongs to one build and one set of options", () => {
  new ProgramCache(folder, "one").store(request(), [], executable);
  expect(new ProgramCache(folder, "one").find(request())).toEqual(executable);
  expect(new ProgramCache(folder, "two").find(request())).toBeUndefined();
  expect(new ProgramCache(folder, "one").find(request("a.bs", false))).toBeUndefined();
});

test("a file that changes during the compilation is not taken for compiled", () => {
  const [cache, reader, path] = [new ProgramCache(folder, "one"), new InputReader(), join(folder, "a.bs")];
  writeFileSync(path, "old");
  reader.file(path);
  writeFileSync(path, "new");
  cache.store(request(), reader.inputs, executable);
  expect(cache.find(request())).toBeUndefined();
});

test("damage to any byte, and a cut at any length, is a miss", () => {
  const cache = new ProgramCache(folder, "one");
  cache.store(request(), [], executable);
  const path = join(folder, "programs", readdirSync(join(folder, "programs"))[0]);
  const whole = readFileSync(path);
  for (let at = 0; at < whole.length; at++) {
    for (const damaged of [whole.subarray(0, at), whole.with(at, whole[at] ^ 1)]) {
      writeFileSync(path, damaged);
      expect(cache.find(request())).toBeUndefined();
    }
  }
});

test("a long entry is found, and damage to it is a miss too", () => {
  const cache = new ProgramCache(folder, "one");
  const long = { ...executable, body: "1;".repeat(500_000) };
  cache.store(request(), [], long);
  expect(cache.find(request())).toEqual(long);
  const path = join(folder, "programs", readdirSync(join(folder, "programs"))[0]);
  const whole = readFileSync(path);
  writeFileSync(path, whole.with(600_000, whole[600_000] ^ 1));
  expect(cache.find(request())).toBeUndefined();
});

test("modules are read from the file that was found, and damage to one is a miss", () => {
  const cache = new ProgramCache(folder, "one");
  cache.store(request(), [], { ...executable, modules: ["first é", "", "last"] });
  const { traces, modules } = cache.find(request());
  const path = join(folder, "programs", readdirSync(join(folder, "programs"))[0]);
  const whole = readFileSync(path);
  cache.clear();
  const textOf = ({ descriptor, position, length }) => {
    const bytes = Buffer.alloc(length);
    readSync(descriptor, bytes, 0, length, position);
    return bytes.toString();
  };
  expect([traces, ...modules].map(textOf)).toEqual(["{}", "first é", "", "last"]);
  closeSync(traces.descriptor);
  for (const damaged of [whole.subarray(0, -1), whole.with(-1, 0)]) {
    writeFileSync(path, damaged);
    utimesSync(path, 1, 1);
    expect(cache.find(request())).toBeUndefined();
  }
  writeFileSync(path, whole);
  expect(cache.find(request()).modules).toHaveLength(3);
});

test("the cache stays within its limits", () => {
  const byCount = new ProgramCache(join(folder, "count"), "one", { entries: 3, bytes: 1e6 });
  const bySize = new ProgramCache(join(folder, "size"), "one", { entries: 100, bytes: 25_000 });
  for (let index = 0; index < 8; index++) {
    for (const cache of [byCount, bySize])
      cache.store(request(`${index}.bs`), [], { ...executable, body: "x".repeat(10_000) });
  }
  expect([byCount.size().entries, bySize.size().entries]).toEqual([3, 2]);
});

test.runIf(posix)("the folder is private, and is not used once others can write to it", () => {
  const cache = new ProgramCache(folder, "one");
  cache.store(request(), [], executable);
  expect(statSync(join(folder, "programs")).mode & 0o777).toBe(0o700);
  chmodSync(join(folder, "programs"), 0o777);
  expect(cache.find(request())).toBeUndefined();
});

test("clearing leaves other files alone", () => {
  const cache = new ProgramCache(folder, "one");
  cache.store(request(), [], executable);
  writeFileSync(join(folder, "programs", "notes.txt"), "mine");
  cache.clear();
  expect(readdirSync(join(folder, "programs"))).toEqual(["notes.txt"]);
});
