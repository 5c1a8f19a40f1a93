// Runs every case in test-fixtures/conformance. The README there describes them.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { modes, root, test } from "./harness.ts";
import { performIn, requestFor, warmLauncher } from "./warm-compiler.ts";

const cases = join(root, "test-fixtures", "conformance");
const spreadAreas = process.env.STORMC_TEST_SPREAD === "all" ? /./ : /^(parallel|programs)$/;
const read = (path) => readFileSync(path, "utf8");

function addCase(area, target) {
  const origin = join(cases, area, target);
  const stem = origin.replace(/\.bs$/, "");
  const main = target.endsWith(".bs") ? target : join(target, "main.bs");
  const source = read(join(cases, area, main));
  const directive = (key) => new RegExp(`^// ${key}: (.*)$`, "m").exec(source)?.[1];
  const errorLine = source.split("\n").findIndex((line) => line.includes("// ERROR")) + 1;

  if (errorLine > 0) {
    test.concurrent(`${area}/${target} is rejected`, async ({ box, expect }) => {
      cpSync(origin, box.path(target), { recursive: true });
      const { report } = performIn(box, { kind: "check", program: requestFor(target) });
      expect(/^(.*):\d+: error\[E\d+\]/.exec(report)?.[1], report).toBe(`${main}:${errorLine}`);
    });
    return;
  }

  const ownModes = modes.filter((name) => name !== "built" || !directive("run-only"));
  for (const mode of spreadAreas.test(area) ? [...ownModes, "spread"] : ownModes) {
    test.concurrent(`${area}/${target} ${mode}`, async ({ box, expect }) => {
      cpSync(origin, box.path(target), { recursive: true });
      if (existsSync(join(origin, "setup"))) execFileSync(join(origin, "setup"), { cwd: box.path("."), stdio: "pipe" });
      const input = existsSync(`${stem}.stdin`) ? read(`${stem}.stdin`) : "";
      const env = { STORMC_SPREAD: mode === "spread" || area === "parallel" ? "always" : "" };
      const result = await box.node(await warmLauncher(box, mode, target, directive("args")?.split(" ")), {
        input,
        env,
      });
      expect(result.stdout, result.stderr).toBe(read(`${stem}.out`));
      expect(result.code, result.stderr).toBe(Number(directive("exit") ?? 0));
      if (directive("stderr")) expect(result.stderr).toContain(directive("stderr"));
    });
  }
}

for (const area of readdirSync(cases, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
  for (const entry of readdirSync(join(cases, area.name), { withFileTypes: true })) {
    if (entry.isDirectory() || entry.name.endsWith(".bs")) addCase(area.name, entry.name);
  }
}
