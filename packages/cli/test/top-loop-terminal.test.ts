// util-linux's `script` gives the top loop a pseudo-terminal.
import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { expect, vi } from "vitest";
import { bin, test } from "./harness.ts";

const hasScript = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");
const [CTRL_C, CTRL_D, UP] = ["\x03", "\x04", "\x1b[A"];

function openTerminal(box) {
  const env = { ...process.env, TERM: "xterm", STORMC_HISTORY: box.path("history"), NODE: process.execPath, BIN: bin };
  const command = 'stty columns 200; exec "$NODE" "$BIN"';
  const child = spawn("script", ["-qec", command, "/dev/null"], { cwd: box.folder, env, timeout: 100_000 });
  let screen = "";
  child.stdout.setEncoding("utf8").on("data", (chunk) => {
    screen += chunk;
  });
  const ended = new Promise((resolve) => child.on("close", resolve));
  /** Presses keys, and waits for what is written from then on to match. */
  const press = (keys, pattern) => {
    screen = "";
    child.stdin.write(keys);
    return vi.waitFor(() => expect(stripVTControlCharacters(screen)).toMatch(pattern), {
      timeout: 30_000,
      interval: 10,
    });
  };
  return { press, ended };
}

test.runIf(hasScript)("the top loop on a terminal edits, completes, and stops at Ctrl-C", async ({ box }) => {
  const { press, ended } = openTerminal(box);
  await press("", /bs> $/);
  await press('use core:sync; Lock lock; Str greeting = "hello"\r', /=> greeting = hello\s+bs> $/);
  await press("greet", /greet$/);
  await press("\t", /ing$/);
  await press(".startsW", /W$/);
  await press("\t", /ith$/);
  await press('("he")\r', /=> true\s+bs> $/);

  await press('{ Lock:Guard held(lock); print("a" # 1); while (true) {} }\r', /a1/);
  await press(CTRL_C, /Interrupted\.\s+at top level \(<input 3>.*\s+bs> $/);
  await press('{ print("a" # 2); sleep(1 h); }\r', /a2/);
  await press(CTRL_C, /Interrupted\.\s+at top level \(<input 4>.*\s+bs> $/);
  await press('{ print("a" # 3); stdIn.readLine; }\r', /a3/);
  await press(CTRL_C, /Interrupted\..*bs> $/s);
  await press("stdIn.readLine.count\rfour\r", /=> 4\s+bs> $/);
  await press("void unfinished() {\r", /\.\.\. $/);
  await press(CTRL_C, /bs> $/);

  await press("Nat take() { Lock:Guard held(lock); greeting.count; } (spawn take()).result\r", /=> 5\s+bs> $/);
  await press('void later() { sleep(200 ms); print("a" # 4); } (spawn later()).detach\r', /a4\s+bs> $/);
  await press(CTRL_D, /\n/);
  expect(await ended).toBe(0);
  expect(readFileSync(box.path("history"), "utf8")).toContain('greeting.startsWith("he")\n');

  const next = openTerminal(box);
  await next.press("", /bs> $/);
  await next.press(UP, /void later/);
  await next.press(CTRL_C, /bs> $/);
  await next.press("exit\r", /\n/);
  expect(await next.ended).toBe(0);
});
