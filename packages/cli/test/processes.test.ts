// Starting programs, with scripts in the place of the desktop's own.
import { chmodSync } from "node:fs";
import { printed, test } from "./harness.ts";

const program = (body) => `use core:io; use core:sys; void main() { ${body} }`;

/** Runs `body` with nothing in PATH but `scripts`. */
async function runWith(box, scripts, body, env = {}) {
  for (const [name, text] of Object.entries(scripts)) {
    box.write({ [`bin/${name}`]: `#!/bin/sh\n${text}\n` });
    chmodSync(box.path("bin", name), 0o755);
  }
  box.write({ "program.bs": program(body) });
  const environment = { PATH: box.path("bin"), STORM_TERM_COMMAND: "", ...env };
  return box.node(await box.launcher("optimised", "program.bs"), { env: environment });
}

const echoing = (name) => ({ [name]: `printf '%s|' ${name} "$@"` });

test.concurrent("a child's output comes after all that was printed", async ({ box, expect }) => {
  const source = program(`for (Nat i = 0; i < 3000; i++) print("x"); Execute("echo", ["child"]).run(); print("end");`);

  expect(await box.runSource(source)).toEqual(printed(`${"x\n".repeat(3000)}child\nend\n`));
});

test.concurrent("a detached program outlives its parent", async ({ box, expect }) => {
  const script = "while kill -0 \\$PPID 2>/dev/null; do sleep 0.05; done; echo later";
  const source = program(`execute(parsePath("sh"), ["-c", "${script}"]); print("first");`);

  expect(await box.runSource(source)).toEqual(printed("first\nlater\n"));
});

test.concurrent("only newGroup makes the child lead a group", async ({ box, expect }) => {
  const probe = `Execute("sh", ["-c", "kill -0 -\\$\\$ 2>/dev/null"])`;
  const source = program(`print("\${leads(${probe})} \${leads(${probe}.newGroup())}");`);

  expect(await box.runSource(`${source} Bool leads(Execute e) { e.run() == 0; }`)).toEqual(printed("false true\n"));
});

const opener = process.platform === "darwin" ? "open" : "xdg-open";

test.concurrent("open gives the opener a whole path, which cannot pass for an option", async ({ box, expect }) => {
  const { stdout } = await runWith(box, echoing(opener), `open(parsePath("-a b.txt"));`);

  expect(stdout).toMatch(/open\|\/.*\/work\/-a b\.txt\|$/);
});

test.concurrent("open throws if there is no opener, or it fails", async ({ box, expect }) => {
  expect((await runWith(box, {}, "open(cwdUrl);")).stderr).toContain(`Failed to execute ${opener}: No such file`);
  expect((await runWith(box, { [opener]: "exit 4" }, "open(cwdUrl);")).stderr).toContain("exited with code 4");
});

test.concurrent("newTerminal takes the best terminal that there is", async ({ box, expect }) => {
  const run = (scripts, env) => runWith(box, scripts, `Execute("top", ["a b"]).newTerminal().detach();`, env);
  const chosen = { STORM_TERM_COMMAND: "own  -x" };

  expect((await run({})).stderr).toContain("No terminal was found");
  expect(await run(echoing("xterm"), chosen)).toEqual(printed("xterm|-e|top|a b|"));
  expect(await run(echoing("own"), chosen)).toEqual(printed("own|-x|top|a b|"));
  expect(await run(echoing("xdg-terminal-exec"), chosen)).toEqual(printed("xdg-terminal-exec|--|top|a b|"));
});
