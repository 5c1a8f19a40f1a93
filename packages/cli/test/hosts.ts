// Real Deno and workerd, and a plain server for them to talk to. All of it stays on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { expect, onTestFinished } from "vitest";
import { finished, printed } from "./harness.ts";

const require = createRequire(import.meta.url);

export async function build(box, path, target, output = target) {
  expect(await box.stormc("build", path, "--target", target, "-o", output)).toEqual(printed(""));
}

/** Gives the child a `log` of all that it has written and a `result`, and ends it with the test. */
export function watched(child) {
  const result = finished(child);
  Object.assign(child, { log: "", result });
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      child.log += chunk;
    });
  }
  onTestFinished(() => {
    child.kill("SIGKILL");
  });
  return child;
}

export function startDeno(box, words, env = {}) {
  // The package's own command would stand between the test and Deno, and pass on no signal.
  const program = require("deno/install_api.cjs").runInstall();
  const settings = { DENO_DIR: box.path(".deno"), DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1", ...env };
  return watched(spawn(program, ["run", ...words], { cwd: box.folder, env: settings }));
}

/** Serves the build in the folder `worker`. */
export async function startWorker(box, env = {}, compatibilityDate = require("workerd").compatibilityDate) {
  const { default: program } = require("workerd");
  const modules = ["main.js", "program.js", "runtime.js"].map(
    (name) => `(name = "${name}", esModule = embed "worker/${name}")`,
  );
  const bindings = Object.entries(env).map(([name, text]) => `(name = "${name}", text = "${text}")`);
  box.write({
    "worker.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [
          (name = "main", worker = (modules = [${modules}], bindings = [${bindings}],
            compatibilityDate = "${compatibilityDate}")),
          (name = "internet", network = (allow = ["local"])),
        ],
        sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
      );`,
  });
  const options = { cwd: box.folder, stdio: ["ignore", "pipe", "pipe", "pipe"] };
  const child = watched(spawn(program, ["serve", "worker.capnp", "--control-fd=3"], options));
  for await (const line of createInterface(child.stdio[3])) {
    return Object.assign(child, { origin: `http://127.0.0.1:${JSON.parse(line).port}` });
  }
  throw new Error(`workerd did not start:\n${(await child.result).stderr}`);
}

export async function startUpstream(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return Object.assign(server, { origin: `http://127.0.0.1:${server.address().port}` });
}

/** Waits for a server of `stormc serve` to listen, for the time with this number. */
export async function portOf(serving, name, times = 1) {
  const ports = () => [
    ...serving.log.matchAll(new RegExp(`^${name} *\\| Listening on http://localhost:(\\d+)$`, "gm")),
  ];
  await expect.poll(() => (ports().length >= times ? "listening" : serving.log), { timeout: 60_000 }).toBe("listening");
  return Number(ports()[times - 1][1]);
}
