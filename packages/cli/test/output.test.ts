import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { describe, expect } from "vitest";
import { finished, printing, test } from "./harness.ts";

const lines = 60_000;
const flood = `for (Int i = 0; i < ${lines}; i++) print("line \${i} \u00e5");`;
const flooded = Array.from({ length: lines }, (_, index) => `line ${index} \u00e5\n`).join("");

/** Node makes a pipe non-blocking when it sets up process.stdout, and then a full pipe refuses writes. */
const nonBlocking = ["--require", "./touch-stdout.cjs"];

describe.each(["optimised", "built"])("output (%s)", (mode) => {
  test.for([
    ["returns", "0;", 0],
    ["returns a failure", "3;", 3],
    ["throws", 'throw InternalError("x");', 1],
    ["leaves a thread asleep", "(spawn nap()).detach(); yield(); 0;", 0],
    ["recurses for ever", "forever(0);", 1],
  ])("all arrives through a slow pipe when main %s", async ([, ending, code], { box }) => {
    box.write({
      "touch-stdout.cjs": "process.stdout;",
      "app.bs": `void nap() { sleep(1 h); }
Int forever(Int n) { forever(n + 1) + 1; }
Int main() { ${flood} ${ending} }`,
    });
    const child = box.start([...nonBlocking, ...(await box.launcher(mode, "app.bs"))]);
    const result = finished(child);
    await once(child.stdout, "data");
    child.stdout.pause();
    await delay(300);
    child.stdout.resume();
    const { stdout, code: exitCode } = await result;
    expect([exitCode, stdout.length, stdout === flooded]).toEqual([code, flooded.length, true]);
  });

  test("a closed pipe ends the program quietly", async ({ box }) => {
    box.write({ "app.bs": 'void main() { do { print("again"); } }' });
    const child = box.start(await box.launcher(mode, "app.bs"));
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await finished(child)).toMatchObject({ code: 0, stderr: "" });
  });

  test.for([
    ["computes", 'print("last"); do {}'],
    ["sleeps", `${flood} print("last"); sleep(1 h);`],
  ])("is not held back while the program %s", async ([, body], { box }) => {
    box.write({ "app.bs": `void main() { ${body} }` });
    const child = box.start(await box.launcher(mode, "app.bs"));
    let seen = "";
    child.stdout.on("data", (text) => {
      seen = (seen + text).slice(-5);
      if (seen === "last\n") child.kill();
    });
    await finished(child);
    expect(seen).toBe("last\n");
  });

  test.runIf(existsSync("/dev/full"))("a full disk is reported", async ({ box }) => {
    box.write({ "app.bs": printing("x") });
    const full = openSync("/dev/full", "w");
    const result = await box.node(await box.launcher(mode, "app.bs"), { stdio: ["ignore", full, "pipe"] });
    closeSync(full);
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Cannot write to standard output.*\n$/) });
  });
});
