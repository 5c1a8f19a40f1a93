// The HTTP client against plain Node servers, on loopback.
import { once } from "node:events";
import { readFileSync, renameSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import zlib from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { makeCertificate } from "./certificate.ts";
import { root, Sandbox } from "./harness.ts";

const box = new Sandbox();
const servers = [];
/** The times at which each path was asked for. */
const visits = {};
const meeting = [];
let openClosed = null;
let ports = null;
let seen = null;

const packers = { gzip: zlib.gzipSync, deflate: zlib.deflateSync, br: zlib.brotliCompressSync };

const routes = {
  "": (_, response) => response.end("root"),
  async echo(request, response) {
    const { method, url, headers } = request;
    const body = (await buffer(request)).toString();
    response.setHeader("x-method", method).end(JSON.stringify({ method, url, headers, body }));
  },
  async parts(request, response) {
    const form = await new Response(await buffer(request), { headers: request.headers }).formData();
    const parts = [...form].map(async ([key, part]) => [key, part.name ? [part.name, await part.text()] : part]);
    response.end(JSON.stringify({ sized: "content-length" in request.headers, parts: await Promise.all(parts) }));
  },
  mirror: (request, response) => request.pipe(response),
  refuse: (_, response) => response.writeHead(413).end(),
  details(_, response) {
    const cookies = ["a=1; path=/x; HttpOnly; Max-Age=9", "b=; Max-Age=0"];
    response.writeHead(404, {
      "content-type": "text/plain; charset=latin1",
      "x-many": ["1", "2"],
      "set-cookie": cookies,
    });
    response.end(Buffer.from("blå", "latin1"));
  },
  packed(_, response, coding) {
    response.setHeader("content-encoding", coding in packers ? coding : "gzip");
    response.end(packers[coding]?.("unpacked") ?? "this is not gzip");
  },
  bomb: (_, response) => response.setHeader("content-encoding", "gzip").end(zlib.gzipSync(Buffer.alloc(5_000_000))),
  open(_, response) {
    openClosed = once(response, "close");
    response.write("first");
  },
  "was-closed": (_, response) => openClosed.then(() => response.end("closed")),
  port: (request, response) => response.end(String(request.socket.remotePort)),
  meet: (_, response) => meeting.push(response) === 20 && meeting.map((waiting) => waiting.end("m")),
  to: ({ url }, response, code) =>
    response.writeHead(Number(code), { location: url.slice(url.indexOf("?") + 1) }).end("moved"),
  loop: (_, response) => response.writeHead(302, { location: "/loop" }).end(),
  flaky(request, response, name, count) {
    if (count < 3 && name === "drop") request.socket.resetAndDestroy();
    else response.writeHead(count < 3 ? 503 : 200).end(`try ${count}`);
  },
  later(_, response, wait, count) {
    const after = wait === "date" ? new Date(Date.now() + 7_200_000).toUTCString() : wait;
    response.writeHead(count === 1 ? 429 : 200, { "retry-after": after }).end(`try ${count}`);
  },
  cut: (request, response) =>
    response.writeHead(200, { "content-length": 9 }).write("abc", () => request.socket.destroy()),
  garbage: (request) => request.socket.end("hello\r\n\r\n"),
  huge: (_, response) => response.setHeader("x", "a".repeat(100_000)).end(),
  silent() {},
  stall: (_, response) => response.write("a"),
  trickle(_, response) {
    const drip = setInterval(() => response.write("a"), 20);
    response.on("close", () => clearInterval(drip));
  },
};

async function handle(request, response) {
  const [path] = request.url.split("?");
  const [, route, detail] = path.split("/");
  visits[path] = [...(visits[path] ?? []), performance.now()];
  try {
    await routes[route](request, response, detail, visits[path].length);
  } catch {
    response.destroy();
  }
}

beforeAll(async () => {
  makeCertificate(box);
  renameSync(box.path("server.crt"), box.path("other.crt"));
  makeCertificate(box);
  box.write({ "client.bs": readFileSync(join(root, "test-fixtures/http/client.bs")), "small.txt": "in a file" });
  const identity = { key: readFileSync(box.path("server.key")), cert: readFileSync(box.path("server.crt")) };
  servers.push(
    http.createServer(handle),
    http.createServer(handle),
    https.createServer(identity, handle),
    http.createServer(),
  );
  new WebSocketServer({ server: servers[2] }).on("connection", (socket) => socket.on("error", () => {}));
  await Promise.all(servers.map((server) => once(server.listen(0, "127.0.0.1"), "listening")));
  ports = servers.map((server) => String(server.address().port));
  const launcher = await box.launcher("optimised", "client.bs", ports);
  servers[3].close();
  const { code, stdout, stderr } = await box.node(launcher, {
    env: { NODE_TLS_REJECT_UNAUTHORIZED: "0", NODE_NO_WARNINGS: "1" },
  });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  seen = JSON.parse(stdout);
}, 100_000);

afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
  box.remove();
});

const echoed = (name) => JSON.parse(seen[name]);
const sent = (name) => [echoed(name).headers["content-type"], echoed(name).body];

test("verbs, addresses and headers", () => {
  expect(seen.root).toBe("root");
  expect(seen.verbs).toBe("[GET, HEAD, OPTIONS, DELETE, POST, PUT, PATCH]");
  expect(echoed("query").url).toBe("/echo/%C3%A5%20b?q=1%262");
  expect(echoed("spelled").url).toBe("/echo//a%2Fb?x=1&x=2&y");
  expect(echoed("respelled").url).toBe("/echo?x=1&y=2");
  expect(echoed("plain text address")).toMatchObject({ url: "/echo?a=%2F", body: "b" });
  const both = Buffer.from("request €").toString("latin1");
  expect(echoed("headers").headers).toMatchObject({
    authorization: "Bearer secret",
    "x-both": both,
    cookie: "a=1; b=2",
  });
  expect(echoed("raw").headers.host).toBe("named.example");
});

test("bodies of each kind", () => {
  expect(sent("bytes")).toEqual(["application/octet-stream", "raw"]);
  expect(sent("json")).toEqual(["application/json", '{"a":[1,true]}']);
  expect(sent("form")).toEqual(["application/x-www-form-urlencoded", "a=x+y&a=%26"]);
  expect(echoed("multipart").parts).toEqual(Object.entries({ 'a"\r\n': "å", f: ["n.txt", "abc"] }));
  expect(echoed("multipart file")).toEqual({ sized: true, parts: [["f", ["c", "in a file"]]] });
});

test("streamed uploads", () => {
  expect(echoed("file")).toMatchObject({ headers: { "content-length": "9" }, body: "in a file" });
  expect(echoed("chunked")).toMatchObject({ headers: { "transfer-encoding": "chunked" }, body: "ab".repeat(150_000) });
  expect(seen["both ways"]).toBe("30000000");
  expect(seen["refused upload"]).toBe("Request_Entity_Too_Large");
  expect(seen["failing upload"]).toMatch(/^other: .*no disk/);
});

test("responses", () => {
  expect([seen.typed, seen.untyped]).toEqual(["Rex", "GET"]);
  expect(seen.mistyped).toMatch(/^other: JSON access error: .* at age/);
  const cookies = "[a=1; Path=/x; Max-Age=9; HttpOnly, b=; Expires=Thu, 01 Jan 1970 00:00:00 GMT]";
  expect(seen.details).toBe(`404 blå [1, 2] ${cookies}`);
  expect(seen["not ok"]).toMatch(/^status: .*\/details has the status 404/);
  expect(seen.streamed).toBe("OK first closed");
});

test("decompression", () => {
  expect([seen.gzip, seen.deflate, seen.br, seen["packed stream"]]).toEqual(Array(4).fill("unpacked"));
  expect([seen["packed head"], seen["left packed"]]).toEqual(["200 ", "gzip"]);
  expect(seen.damaged).toMatch(/^http: .*cannot be decompressed/);
  expect(seen.bomb).toMatch(/^http: .*larger than the limit of 100000 bytes/);
});

test("connections are pooled, and requests run at once", () => {
  // A request may set out just before the connection of the one before it is free.
  expect(Number(seen.pooled)).toBeLessThanOrEqual(2);
  expect(seen.together).toBe("m".repeat(20));
});

test("redirects", () => {
  expect(echoed("same origin").headers).toMatchObject({ authorization: "Bearer secret", "x-api-key": "key" });
  for (const name of ["other origin", "and back"]) {
    expect(Object.keys(echoed(name).headers).sort()).toEqual(["accept-encoding", "connection", "host", "user-agent"]);
  }
  expect(Object.values(echoed("conditions").headers).filter((value) => value === "kept")).toHaveLength(5);
  expect(seen["final url"]).toBe(`http://127.0.0.1:${ports[0]}/echo`);
  expect(echoed("303")).toMatchObject({ method: "GET", body: "" });
  expect(echoed("307")).toMatchObject({ method: "POST", body: "body" });
  expect(seen["307 of a stream"]).toBe("Temporary_Redirect");
  expect(seen.loop).toMatch(/^http: .*more than 10 redirects/);
  expect(visits["/loop"]).toHaveLength(11);
  expect(seen["to a file"]).toMatch(/^http: .*not an HTTP or HTTPS address/);
  expect(seen["not followed"]).toBe("/echo");
});

test("retries", () => {
  expect(seen).toMatchObject({
    "no retries": "503 try 1",
    retried: "200 try 3",
    "own retries": "200 try 3",
    "retried drop": "200 try 3",
    post: "503 try 1",
    "post when asked": "200 try 3",
    stream: "503 try 1",
    "given up": "503 try 2",
    "retry after": "200 try 2",
    "retry after a date": "429 try 1",
    "retry much later": "429 try 1",
  });
  // Only lower bounds, which no load on the machine can break.
  const gap = (path, index) => visits[path][index] - visits[path][index - 1];
  expect(gap("/flaky/b", 2)).toBeGreaterThanOrEqual(40);
  expect(gap("/later/1", 1)).toBeGreaterThanOrEqual(1000);
});

test.each([
  ["default timeout", /^30.00 s$/],
  ["no answer", /^timeout: .*GET http:\/\/127.0.0.1:\d+\/silent failed/],
  ["trickle", /^timeout: /],
  ["stalled stream", /^timeout: /],
  ["refused", /^connection: .*ECONNREFUSED/],
  ["cut short", /^connection: /],
  ["stream cut short", /^connection: /],
  ["not http", /^http: /],
  ["huge header", /^http: .*Overflow/],
  ["line break", /^http: .*line break/],
  ["cookie break", /^http: .*line break/],
  ["bad host", /^http: .*is not a host/],
  ["not a web address", /^http: .*not an HTTP or HTTPS address/],
  ["insecure", /^root$/],
  ["pinned", /^root$/],
  ["untrusted", /^tls: .*self-signed/],
  ["wrong pin", /^tls: /],
  ["wrong name", /^tls: .*is for another host/],
  ["untrusted socket", /^connection: .*self-signed/],
  ["wrongly pinned socket", /^connection: /],
  ["pinned socket", /^true$/],
  ["no address", /^http: .*not an address that starts with http/],
  ["plain server", /^tls: /],
])("%s", (name, outcome) => {
  expect(seen[name]).toMatch(outcome);
});
