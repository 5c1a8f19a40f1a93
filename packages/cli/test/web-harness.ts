import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import { vi } from "vitest";
import { finished, firstMatch } from "./harness.ts";

/** Waits for a child that runs an app to listen, and gives ways to talk to it on loopback. */
export async function served(child) {
  const ended = finished(child);
  const logged = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (logged[name] += text));
  const address = await firstMatch(child, /Listening on (\S+)\n/).catch((error) => {
    throw new Error(error.message + logged.stderr);
  });
  const appears = (name, text) => vi.waitUntil(() => logged[name].includes(text), { timeout: 30_000 });
  return { child, ended, logged, appears, ...clientOf(address) };
}

export function clientOf(address) {
  const { port, protocol } = new URL(address);

  /** The path goes as it is written, and the body comes as it was sent. */
  const open = (path, options = {}) =>
    (protocol === "https:" ? https : http).request({ host: "127.0.0.1", port, path, agent: false, ...options });

  async function ask(path, { body = undefined, ...options } = {}) {
    const request = open(path, { method: body === undefined ? "GET" : "POST", ...options });
    return replyTo(request.end(body));
  }

  return { url: `${protocol}//127.0.0.1:${port}`, open, ask };
}

export async function replyTo(request) {
  const [response] = await once(request, "response");
  request.on("error", () => {});
  const bytes = Buffer.concat(await response.toArray());
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
}
