// What core:io does with the world around a program, which a conformance case cannot set up.
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { describe, expect } from "vitest";
import { finished, printed, test } from "../../cli/test/harness.ts";

const program = (body, rest = "") => `use core:io;\n${rest}\nvoid main() {\n${body}\n}`;
const recursion = "Nat deep(Nat n) { if (n == 0) { 0n; } else { deep(n - 1) ^ deep(n / 2); } }";

async function throughShell(box, source, script) {
  box.write({ "program.bs": source });
  const words = [process.execPath, ...(await box.launcher("built", "program.bs"))];
  return finished(spawn("sh", ["-c", script, "sh", ...words], { cwd: box.folder }));
}

describe.runIf(existsSync("/dev/full"))("a full disk", () => {
  const failure = "Failed to write to '/dev/full': No space left on device";
  const open = 'OStream out = parsePath("/dev/full").write;';

  test("makes text throw", async ({ box }) => {
    const result = await box.runSource(program(`${open} Utf8Output(out).writeLine("x");`));
    expect(result.code).toBe(1);
    expect(result.stderr.split(failure)).toHaveLength(2);
    expect(result.stderr).toContain("program.bs:4");
  });

  test("is left to a program that asks", async ({ box }) => {
    const body = `${open} print(out.write("x".toUtf8).toS); out.close(); print(out.error.toS);`;
    expect(await box.runSource(program(body))).toEqual(printed("0\noutOfSpace\n"));
  });

  test.for(["", "deep(argv.count);"])("fails a program that does not (%s)", async (extra, { box }) => {
    const result = await box.runSource(program(`${open} out.write("x".toUtf8); out.close(); ${extra}`, recursion));
    expect(result).toEqual({
      code: 1,
      stdout: "",
      stderr: `${failure}. The program did not check the stream's 'error'.\n`,
    });
  });
});

describe.runIf(process.platform === "linux")("files", () => {
  test("that are never closed do not use up the descriptors, and those in use stay open", async ({ box }) => {
    const body = `Url file = cwdUrl / "program.bs";
      OStream kept = (cwdUrl / "kept").write;
      Nat sum = 0;
      for (Nat i = 0; i < 1000; i++) sum += kept.write(file.read.read(1));
      print(sum.toS);`;
    expect(await throughShell(box, program(body), 'ulimit -n 100; "$@"')).toEqual(printed("1000\n"));
  });

  test("without a length, or that cannot seek, are read to the end", async ({ box }) => {
    const body = `IStream status = parsePath("/proc/self/status").read;
      print(status.more.toS + " " + status.readAllText.startsWith("Name:").toS + " " + status.more.toS);
      RIStream piped = parsePath("/dev/stdin").read.randomAccess;
      piped.seek(4);
      print(piped.peek(3).fromUtf8);
      piped.seek(0);
      print(piped.readAllText);`;
    const result = await throughShell(box, program(body), 'printf "one two" | "$@"');
    expect(result).toEqual(printed("true true false\ntwo\none two\n"));
  });

  test("deleteTree deletes links, and not what they lead to", async ({ box }) => {
    box.write({ "outside/precious": "kept", "tree/back\\slash": "x" });
    mkdirSync(box.path("tree/inner"));
    symlinkSync("../outside", box.path("tree/link"));
    symlinkSync("nowhere", box.path("tree/inner/dangling"));
    const body = `Url tree = cwdUrl / "tree";
      for (child in tree.children) print(child.relative(tree).toS + " " + child.exists.toS);
      print(tree.deleteTree.toS + " " + tree.exists.toS);`;
    const listing = "./back\\slash true\n./inner/ true\n./link/ true\n";
    expect(await box.runSource(program(body))).toEqual(printed(`${listing}true false\n`));
    expect(readFileSync(box.path("outside/precious"), "utf8")).toBe("kept");
  });

  test("userConfigUrl creates the folder", async ({ box }) => {
    const body = 'Url folder = userConfigUrl("app"); print(folder.relative(cwdUrl).toS + " " + folder.exists.toS);';
    const result = await throughShell(box, program(body), 'XDG_CONFIG_HOME="$(pwd -P)/a/b" "$@"');
    expect(result).toEqual(printed("./a/b/app/ true\n"));
  });

  test("standard output and standard error keep their order with print", async ({ box }) => {
    const body = `for (Nat i = 0; i < 3000; i++) {
        stdOut.write("a"); core:io:std:out.write("b".toUtf8); core:io:std:out.write("é".toUtf8);
        stdError.write("c"); core:io:std:error.write("xd".toUtf8, 1); print("e");
      }
      stdError(stdOut);
      stdError.write("no line ending");`;
    const result = await throughShell(box, program(body), '"$@" 2>&1');
    expect(result).toEqual(printed(`${"abécde\n".repeat(3000)}no line ending`));
  });
});

test("a program that uses only files has no generators", async ({ box }) => {
  const body =
    'Utf8Output((cwdUrl / "a").write).writeLine("x"); for (line in (cwdUrl / "a").lines) stdOut.writeLine(line);';
  expect(await box.runSource(program(body), "built")).toEqual(printed("x\n"));
  expect(readFileSync(`${box.top}/built/program.js`, "utf8")).not.toContain("function*");
});

test.for(["", "deep(argv.count);"])(
  "main goes on, and ends, while a thread waits for input (%s)",
  async (extra, { box }) => {
    const body = `var first = spawn stdIn.readLine();
    sleep(10 ms);
    print("waiting");
    print(first.result);
    spawn stdIn.readLine();
    sleep(10 ms);
    ${extra}`;
    box.write({ "program.bs": program(body, recursion) });
    const child = box.start(await box.launcher("optimised", "program.bs"));
    // The input stays open, so only the end of main can end the program.
    child.stdout.once("data", () => child.stdin.write("typed\n"));
    expect(await finished(child)).toEqual(printed("waiting\ntyped\n"));
  },
);
