// The HTTP server against curl and raw sockets, on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import net from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { makeCertificate } from "./certificate.ts";
import { finished, firstMatch, root, Sandbox } from "./harness.ts";

const box = new Sandbox();
const logged = { stdout: "", stderr: "" };
let server = null;
let ended = null;
let ports = null;

beforeAll(async () => {
  makeCertificate(box);
  box.write({
    "server.bs": readFileSync(join(root, "test-fixtures/http/server.bs")),
    "big.bin": Buffer.alloc(30_000_000, "abcdefg"),
    "spy.cjs": `process.on("exit", () => console.log("undici", Object.keys(require.cache).some((f) => /undici/.test(f))));`,
  });
  server = box.start(["--require", "./spy.cjs", ...(await box.launcher("optimised", "server.bs"))]);
  ended = finished(server);
  for (const name of ["stdout", "stderr"]) server[name].on("data", (text) => (logged[name] += text));
  ports = JSON.parse(await firstMatch(server, /ports (.*)\n/));
}, 100_000);

afterAll(() => {
  server?.kill();
  box.remove();
});

function runCurl(words) {
  return finished(spawn("curl", ["-q", "-s", "--noproxy", "*", ...words], { cwd: box.folder, timeout: 60_000 }));
}

const at = (path, name = "plain") => `http://127.0.0.1:${ports[name]}${path}`;

/** The body, and then the status. */
const curl = async (...words) => (await runCurl(["-w", " %{http_code}", ...words])).stdout;

function dial(name) {
  const socket = net.connect({ port: ports[name], host: "127.0.0.1" }).on("error", () => {});
  const chunks = [];
  socket.on("data", (chunk) => chunks.push(chunk));
  const reply = new Promise((resolve) => socket.on("close", () => resolve(Buffer.concat(chunks).toString())));
  return { socket, reply };
}

/** All that the server sends before it closes the connection. */
function raw(text, name = "plain") {
  const { socket, reply } = dial(name);
  socket.write(text);
  return reply;
}

const head = (line, ...headers) => `${line} HTTP/1.1\r\n${["Host: h", ...headers].join("\r\n")}\r\n\r\n`;
const statuses = (reply) => [...reply.matchAll(/HTTP\/1\.1 (\d+) /g)].map((match) => Number(match[1]));
const appears = (name, text) => vi.waitFor(() => expect(logged[name]).toContain(text), { timeout: 30_000 });

describe("requests", () => {
  test("a handler sees the method, the path, headers, cookies and the client", async () => {
    const words = ["-X", "PATCH", "-H", "Host: h", "-H", "X-Tag: å", "-H", "x-tag:b", "-H", "cookie: k=1; k=2; e="];
    expect(await curl(...words, "--path-as-is", at("/../x/..//describe/a%20b/?a&b=&c=1&c=2"))).toBe(
      "PATCH http://h/describe/a b?a=&b=&c=2 /../x/..//describe/a%20b/?a&b=&c=1&c=2 [å, b] {k -> 1, e -> } 127.0.0.1 200",
    );
    expect(await raw(head("GET http://far:1/describe/x", "Connection: close"))).toContain(
      "GET http://far:1/describe/x",
    );
  });

  test("routes fall back on wildcards, and can depend on the host", async () => {
    expect(await curl(at("/a/b"), at("/a/c"))).toBe("a/b 200*/c 200");
    expect(await curl("-H", "Host: other.example", at("/who", "hosts"))).toBe("other 200");
    expect(await raw("GET /who HTTP/1.0\r\n\r\n", "hosts")).toMatch(/main$/);
    expect(await curl("-i", at("/%3Cb%3E"))).toMatch(/^HTTP\/1.1 404 Not Found.*text\/plain.*<b> does not exist/s);
  });

  test("headers are set and added, and cookies have their attributes", async () => {
    const reply = await curl("-i", at("/header?value=%E2%82%AC"));
    expect(reply).toContain("x-one: €\r\nX-Many: a\r\nX-Many: b\r\nContent-Disposition: €\r\nContent-Length: 2\r\n");
    expect(reply).not.toMatch(/replaced|: 99/);
    expect(await curl("-i", at("/cookie?value=7"))).toContain("Set-Cookie: id=7; Max-Age=5; SameSite=Lax\r\n");
  });

  test("HEAD and 204 have no body", async () => {
    const reply = await raw(head("HEAD /hello") + head("HEAD /ticks") + head("GET /status/204", "Connection: close"));
    expect(statuses(reply)).toEqual([200, 200, 204]);
    expect(reply.match(/Content-Length: \d+|hello|tick|body/g)).toEqual(["Content-Length: 5"]);
  });

  test("forms and JSON are read, and a bad one is a 400", async () => {
    expect(await curl("-d", "a=1&b=x+%C3%A5", at("/form"))).toBe("{a -> 1, b -> x å} 200");
    expect(await curl("-d", '{"name":"Rex","age":3}', at("/pet"))).toBe('[{"name":"Rex","age":3}] 201');
    for (const body of ["{", '{"name":1,"age":3}']) expect(await curl("-d", body, at("/pet"))).toMatch(/ 400$/);
    expect(await curl("-d", "a=%z", at("/form"))).toBe("{a -> %z} 200");
  });

  test("connections are kept, and pipelined requests are answered in order", async () => {
    expect((await runCurl(["-w", " %{num_connects} ", at("/hello"), at("/hello")])).stdout).toBe("hello 1 hello 0 ");
    const reply = await raw(head("GET /nap/30") + head("GET /hello") + head("GET /a/b", "Connection: close"));
    expect(reply).toMatch(/slept 30.*hello.*a\/b$/s);
  });

  test("a client may close its output before the answer", async () => {
    const { socket, reply } = dial("plain");
    socket.end(head("GET /nap/31"));
    expect(await reply).toMatch(/slept 31$/);
  });

  test("handlers block without holding each other up", async () => {
    const replies = await Promise.all(Array.from({ length: 200 }, () => raw("GET /meet/200 HTTP/1.0\r\n\r\n")));
    expect(replies.filter((reply) => reply.endsWith("met"))).toHaveLength(200);
  });

  test("TLS, which a plain client does not disturb", async () => {
    expect(await raw(head("GET /hello"), "secure")).not.toContain("hello");
    const host = `localhost:${ports.secure}`;
    const words = ["--cacert", "server.crt", "--resolve", `${host}:127.0.0.1`];
    expect(await curl(...words, `https://${host}/describe/x`)).toContain(`GET https://${host}/describe/x`);
    expect(await curl(...words, `https://${host}/%zz`)).toMatch(/ 400$/);
  });
});

describe("bodies", () => {
  test("late, chunked, and after a 100", async () => {
    const { socket, reply } = dial("plain");
    socket.write(`${head("POST /echo", "Content-Length: 4", "Connection: close")}ab`);
    await sleep(30);
    socket.write("cd");
    expect(await reply).toMatch(/abcd$/);
    expect(await curl("-H", "Transfer-Encoding: chunked", "-d", "pieces", at("/echo"))).toBe("pieces 200");
    expect(await curl("-i", "-H", "Expect: 100-continue", "-d", "x", at("/echo"))).toMatch(/^HTTP\/1.1 100.*x 200$/s);
  });

  test("streamed in, past the limit, also on another OS thread", async () => {
    expect(await curl("-T", "big.bin", at("/count"))).toBe("30000000 200");
    expect(await curl("-d", "abc", at("/far"))).toBe("3 200");
    expect(await curl("-H", "Expect:", "-T", "big.bin", at("/ignore"))).toBe(" 403");
  });

  test("streamed out, in chunks or with a known length", async () => {
    expect(await curl("-i", at("/ticks"))).toMatch(/Transfer-Encoding: chunked.*tick 0\ntick 1\ntick 2\n 200$/s);
    expect(await raw("GET /ticks HTTP/1.0\r\n\r\n")).toMatch(/\r\n\r\ntick 0\ntick 1\ntick 2\n$/);
    const file = readFileSync(box.path("server.crt"), "utf8");
    const reply = await curl("-i", at("/file"));
    expect(reply).toContain(`Content-Length: ${file.length}\r\n`);
    expect(reply).toContain(file);
  });

  test("streamed both ways at once", async () => {
    expect(await curl("-T", "big.bin", "-o", "back.bin", at("/mirror"))).toBe(" 200");
    expect(readFileSync(box.path("back.bin")).equals(readFileSync(box.path("big.bin")))).toBe(true);
  });

  test("a stream that fails or falls short does not pass for a whole one", async () => {
    for (const path of ["/torn", "/short"]) expect((await runCurl([at(path)])).code).toBe(18);
    await appears("stderr", "ended after 21 bytes, but its Content-Length is 100");
  });
});

describe("failing handlers", () => {
  test("an exception is a 500 that reveals nothing, and is logged with its trace", async () => {
    expect(await curl(at("/fail"))).toBe("Internal server error 500");
    await appears("stderr", "the secret is 42\n    at failing (server.bs:");
  });

  test("so is a stack overflow, and a status that cannot be sent", async () => {
    expect(await curl(at("/dive"), at("/status/100"), at("/hello"))).toBe(" 500Internal server error 500hello 200");
    await appears("stderr", "Server error: Stack overflow");
  });

  test.each([
    "/header?value=a%0D%0AEvil:+1",
    "/header?value=a%0AEvil",
    "/cookie?value=a%0D%0AEvil:+1",
    "/cookie?value=a;Evil",
  ])("%s is refused", async (path) => {
    const reply = await curl("-i", at(path));
    expect(statuses(reply)).toEqual([500]);
    expect(reply).not.toContain("Evil");
  });
});

describe("bad input", () => {
  const chunked = head("POST /echo", "Transfer-Encoding: chunked");

  test.concurrent.for([
    ["no request", "what is this\r\n\r\n", 400],
    ["a header without a colon", head("GET /hello", "Broken"), 400],
    ["no host", "GET /hello HTTP/1.1\r\n\r\n", 400],
    ["two hosts", head("GET /hello", "Host: i"), 400],
    ["a host with a path", "GET /hello HTTP/1.1\r\nHost: h/admin\r\n\r\n", 400],
    ["two lengths", head("POST /echo", "Content-Length: 1", "Transfer-Encoding: chunked"), 400],
    ["a negative length", head("POST /echo", "Content-Length: -1"), 400],
    ["a broken chunk", `${chunked}zz\r\n`, 400],
    ["a bad escape", head("GET /a%zz"), 400],
    ["a bad escape with a request behind it", head("GET /a%zz") + head("GET /hello"), 400],
    ["a late refusal with a request behind it", head("GET /nap/1") + head("GET /%") + head("GET /hello"), 200, 400],
    ["an escape that is not UTF-8", head("GET /%ff"), 400],
    ["an escaped slash", head("GET /describe/..%2Fsecret"), 400],
    ["no end to the headers", "GET /hello HTTP/1.1\r\nHo", 408],
    ["no end to the body", `${head("POST /echo", "Content-Length: 9")}abc`, 408],
    ["no end to a streamed body", `${head("POST /count", "Content-Length: 9")}abc`, 408],
    ["too long a body", head("POST /echo", "Content-Length: 101"), 413],
    ["too long a body, before a 100", head("POST /echo", "Content-Length: 99999999999", "Expect: 100-continue"), 413],
    ["too many chunks", chunked + "a\r\n0123456789\r\n".repeat(11), 413],
    ["too long a target", head(`GET /${"a".repeat(600)}`), 414],
    ["an unknown expectation", head("GET /hello", "Expect: wonders"), 417],
    ["too long a header", head("GET /hello", `X: ${"a".repeat(600)}`), 431],
    ["a method that the parser lacks", head("BREW /hello"), 501],
    ["a tunnel", head("CONNECT h:1"), 501],
    ["an unknown coding", head("POST /echo", "Transfer-Encoding: gzip, chunked"), 501],
    ["another version", "GET /hello HTTP/2.0\r\nHost: h\r\n\r\n", 505],
  ])("%s", async ([, text, ...expected], { expect }) => {
    const reply = await raw(text, "strict");
    expect(statuses(reply)).toEqual(expected);
    expect(reply).toMatch(/Connection: close\r\n\r\nERROR: \w+$/);
  });

  test("curl gets its 413 and 431 while it is still sending", async () => {
    expect(await curl("-H", "Expect:", "-T", "big.bin", at("/echo"))).toBe("ERROR: Request_Entity_Too_Large 413");
    expect(await curl("-H", `X: ${"a".repeat(100_000)}`, at("/hello"))).toMatch(/ 431$/);
    expect(await curl("-d", "a".repeat(100), at("/echo", "strict"))).toMatch(/^a{100} 200$/);
  });

  test("good requests before a malformed one are answered first", async () => {
    expect(statuses(await raw(`${head("GET /nap/32")}${head("GET /hello")}?\r\n`))).toEqual([200, 200, 400]);
  });

  test.concurrent("silent and idle connections are closed", async ({ expect }) => {
    expect(await raw("", "strict")).toBe("");
    expect(statuses(await raw(head("GET /hello"), "strict"))).toEqual([200]);
  });

  test.concurrent.for(["GET /hello HTTP/1.1\r\nX: ", head("POST /echo", "Content-Length: 100")])(
    "a trickle is cut off: %j",
    async (start, { expect }) => {
      const { socket, reply } = dial("strict");
      socket.write(start);
      const drip = setInterval(() => socket.write("a"), 50);
      expect(statuses(await reply.finally(() => clearInterval(drip)))).toEqual([408]);
    },
  );

  test.concurrent("a client that stops reading is dropped", async ({ expect }) => {
    const [streamed, whole] = ["/endless/deaf", "/large"].map((path) => {
      const client = dial("strict");
      client.socket.pause().write(head(`GET ${path}`));
      return client;
    });
    await appears("stdout", "deaf stopped");
    streamed.socket.destroy();
    // A write to a connection that the server has let go of is what shows it.
    await vi.waitFor(() => expect(whole.socket.destroyed || !whole.socket.write("\r\n")).toBe(true), 30_000);
  });

  test("vanishing clients end their handlers, and are not logged", async () => {
    const before = logged.stderr;
    const reader = dial("plain").socket;
    reader.write(head("GET /endless/gone"));
    await once(reader, "data");
    reader.resetAndDestroy();
    await appears("stdout", "gone stopped");
    for (const text of [
      head("GET /nap/1"),
      ...["/echo", "/count"].map((to) => head(`POST ${to}`, "Content-Length: 9")),
    ]) {
      const { socket } = dial("plain");
      await new Promise((resolve) => socket.write(text, resolve));
      socket.resetAndDestroy();
    }
    const half = dial("plain");
    half.socket.end(`${head("POST /count", "Content-Length: 9")}abc`);
    expect(statuses(await half.reply)).toEqual([400]);
    expect(await curl(at("/nap/33"))).toBe("slept 33 200");
    expect(logged.stderr).toBe(before);
  });

  test("connections past the limit are closed", async () => {
    const { socket } = dial("single");
    socket.write(head("GET /hello"));
    await once(socket, "data");
    expect(await raw(head("GET /hello"), "single")).toBe("");
    socket.destroy();
  });
});

describe("closing", () => {
  test("running requests finish, idle connections end and new ones are refused", async () => {
    const [idle, slow] = [dial("patient"), dial("patient")];
    slow.socket.write(head("GET /large"));
    await once(slow.socket, "data");
    slow.socket.pause();
    const running = raw(`${head("GET /meet/1")}${head("GET /nap/300")}`, "patient");
    await appears("stdout", "nap 300");
    expect(await curl(at("/close/60000", "patient"))).toBe("closing 200");
    expect(await idle.reply).toBe("");
    expect((await runCurl([at("/hello", "patient")])).code).toBe(7);
    expect(await running).toMatch(/slept 300$/);
    expect(logged.stdout).not.toContain("patient ended");
    slow.socket.resume();
    expect((await slow.reply).split("\r\n\r\n")[1].length).toBe(20_000_000);
    await appears("stdout", "patient ended");
  });

  test("the deadline cuts off what is left", async () => {
    const running = raw(head("GET /nap/600000"), "hasty");
    await appears("stdout", "nap 600000");
    await curl(at("/close/50", "hasty"));
    expect(await running).toBe("");
    await appears("stdout", "hasty ended");
  });

  test("the program ends well, and has never loaded undici", async () => {
    expect(await curl(at("/close/1000"))).toBe("closing 200");
    const { code, stdout } = await ended;
    expect(code).toBe(0);
    expect(stdout).toContain("undici false");
    expect(stdout).not.toContain("undici true");
  });
});
