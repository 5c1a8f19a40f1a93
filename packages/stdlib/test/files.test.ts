import { fstatSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { closeUnreachable, holdDescriptor, releaseDescriptor } from "../src/node/descriptors.ts";
import * as files from "../src/node/io.ts";

const folder = mkdtempSync(join(tmpdir(), "stormc-files-"));
afterAll(() => rmSync(folder, { recursive: true }));

const lease = {};
const byte = Uint8Array.of(65);
const create = (name, holder = lease) => files.openFile(join(folder, name), false, holder);

test("a descriptor closes with the last copy", () => {
  const file = create("copied");
  files.countFileCopy(file);
  files.closeFile(file);
  expect(files.writeFile(file, lease, byte, 0, 1)).toBe(1);
  files.closeFile(file);
  expect(() => fstatSync(file.number)).toThrow("EBADF");
});

test("a copy that was not counted never reaches the file that reuses its number", () => {
  const file = create("first");
  const stray = structuredClone(file);
  files.closeFile(file);
  const next = create("second");
  expect(next.number).toBe(stray.number);
  expect([files.writeFile(stray, lease, byte, 0, 1), files.systemErrorName()]).toEqual([0, "EBADF"]);
  files.closeFile(stray);
  expect(files.fileLength(next, lease)).toBe(0);
  expect(files.writeFile(next, lease, byte, 0, 1)).toBe(1);
  files.closeFile(next);
});

test("closing waits for a call that is in progress", () => {
  const file = create("held");
  expect(holdDescriptor(file)).toBe(true);
  files.closeFile(file);
  expect(fstatSync(file.number).isFile()).toBe(true);
  releaseDescriptor(file);
  expect(holdDescriptor(file)).toBe(false);
});

test("only the descriptors of unreachable leases are closed for the program", () => {
  const kept = create("kept");
  const dropped = (() => create("dropped", {}))();
  closeUnreachable();
  expect([kept, dropped].map((file) => files.writeFile(file, lease, byte, 0, 1))).toEqual([1, 0]);
  files.closeFile(kept);
});

test.each([
  ["absent", "No such file or directory"],
  ["", "Is a directory"],
  ["a\0b", "The name holds a null character"],
])("opening %j says why it failed", (name, cause) => {
  expect(files.openFile(join(folder, name), true, lease)).toBeNull();
  expect(files.systemErrorText()).toBe(cause);
});
