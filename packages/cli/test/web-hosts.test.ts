// What other clients and servers send, against one app on Node, on Deno and in workerd. All of it stays on loopback.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http2 from "node:http2";
import net from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { deflateRawSync, deflateSync, gunzipSync, gzipSync } from "node:zlib";
import { expect, onTestFinished } from "vitest";
import WebSocket, { WebSocketServer } from "ws";
import { makeCertificate } from "./certificate.ts";
import { bin, root, test } from "./harness.ts";
import { build, startDeno, startUpstream, startWorker, watched } from "./hosts.ts";
import { clientOf, served } from "./web-harness.ts";

const fixture = (name) => readFileSync(join(root, "test-fixtures/web/hosts", name));
const head = (status, ...fields) => `HTTP/1.1 ${status} X\r\n${fields.map((field) => `${field}\r\n`).join("")}\r\n`;
const sized = (body, ...fields) =>
  Buffer.concat([Buffer.from(head(200, `Content-Length: ${body.length}`, ...fields)), Buffer.from(body)]);
const packed = (coding, body) => (socket) => socket.write(sized(body, `Content-Encoding: ${coding}`));
const empty = (coding) => (socket) =>
  socket.write(`${head(200, `Content-Encoding: ${coding}`, "Transfer-Encoding: chunked")}0\r\n\r\n`);

/** How a raw server answers, and what the app's client makes of it. */
const answers = {
  continue: [(socket) => socket.write(head(100) + head(103, "Link: </a>") + head(100) + sized("a")), "200 a"],
  notModified: [(socket) => socket.write(head(304, "Content-Length: 120", "Content-Encoding: gzip")), "304 "],
  emptyGzip: [empty("gzip"), "200 "],
  emptyDeflate: [empty("deflate"), "200 "],
  emptyBrotli: [empty("br"), "200 "],
  deflate: [packed("deflate", deflateSync("a")), "200 a"],
  rawDeflate: [packed("deflate", deflateRawSync("a".repeat(99_999))), `200 ${"a".repeat(99_999)}`],
  oldGzip: [packed("x-gzip", gzipSync("a")), "200 a"],
  windows: [(socket) => socket.write(sized(Buffer.of(128, 229), "Content-Type: a/b; charset=ISO-8859-1")), "200 €å"],
  untilClose: [(socket) => socket.end(`${head(200, "Connection: close")}whole`), "200 whole"],
  lateReset: [
    (socket) =>
      socket.write(`${head(200, "Connection: close")}half`, () => sleep(50).then(() => socket.resetAndDestroy())),
    "connection",
  ],
  reset: [
    (socket) => socket.write(`${head(200, "Connection: close")}half`, () => socket.resetAndDestroy()),
    "connection",
  ],
  cutChunks: [
    (socket) => socket.end(`${head(200, "Connection: close", "Transfer-Encoding: chunked")}1\r\na\r\n`),
    "connection",
  ],
  byteByByte: [
    async (socket) => {
      for (const letter of head(100) + sized("a"))
        await new Promise((sent) => socket.write(letter, () => setTimeout(sent)));
    },
    "200 a",
  ],
};

async function startRaw(answer) {
  const server = net.createServer({ noDelay: true }, (socket) => {
    let count = 0;
    socket.on("error", () => {}).on("data", (request) => answer(socket, String(request), ++count));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

const called = async (app, path, query) => (await app.ask(`${path}?${new URLSearchParams(query)}`)).text;

async function checkClient(app) {
  for (const [name, [answer, outcome]] of Object.entries(answers)) {
    expect.soft(await called(app, "/fetch", { to: await startRaw(answer) }), name).toBe(outcome);
  }

  // Several connections go stale together.
  const to = await startRaw((socket, _, count) =>
    count > 1 ? socket.resetAndDestroy() : setTimeout(() => socket.write(sized("a")), 50),
  );
  await Promise.all([1, 2, 3].map(() => called(app, "/fetch", { to })));
  expect.soft(await called(app, "/fetch", { to }), "stale").toBe("200 a");

  let tries = 0;
  const { origin } = await startUpstream(({ url, method, headers }, response) => {
    if (url === "/failing") response.writeHead(503).end(String(++tries));
    else if (url !== "/silent") response.end(`${method} ${headers["content-length"]}`);
  });
  expect.soft(await called(app, "/fetch", { to: origin, method: "PROPFIND", upload: "on" })).toBe("200 PROPFIND 8");
  expect.soft(await called(app, "/fetch", { to: `${origin}/silent`, timeout: "50ms" })).toBe("timeout");
  const failing = (query) => called(app, "/fetch", { to: `${origin}/failing`, ...query });
  expect.soft(await failing({ retries: 2 })).toBe("503 3");
  expect.soft(await failing({ retries: 0, usually: 2 })).toBe("503 4");
  expect.soft(await failing({ retries: 2, method: "LOCK" })).toBe("503 5");
}

async function checkProxy(app) {
  let heard = "";
  const cookie = "cart[0]=tea; Path=/; Partitioned";
  const to = await startRaw((socket, request) => {
    heard = request.toLowerCase();
    const fields = ["Connection: close, X-Hop", "X-Hop: 1", "Proxy-Authenticate: Basic", "Upgrade: h2", "X-End: 1"];
    socket.end(sized("a", ...fields, `Set-Cookie: ${cookie}`));
  });
  const headers = { connection: "keep-alive, x-hop, x-user", "x-hop": 1, te: "trailers", "proxy-authorization": "a" };
  const reply = await app.ask(`/pass?to=${to}`, { headers: { ...headers, "x-end": 1, cookie: "k[0]=1; k[0]=2" } });
  expect
    .soft(heard.match(/^(x-\w+|te|proxy-\w+|cookie): .*/gm).sort())
    .toEqual(["cookie: k[0]=1; k[0]=2", "x-end: 1", "x-user: ada"]);
  expect.soft(Object.keys(reply.headers).filter((name) => /^(x-|proxy-|upgrade)/.test(name))).toEqual(["x-end"]);
  expect.soft(reply.headers["set-cookie"]).toEqual([cookie]);
  expect.soft(reply.headers.connection).not.toBe("close");
}

const part = (disposition, content, ...fields) =>
  `--b\r\n${[`Content-Disposition: ${disposition}`, ...fields].join("\r\n")}\r\n\r\n${content}\r\n`;
const file = part('form-data; name="f"; filename="a.txt"', "abc", "Content-Type: text/plain");
const tags = part('form-data; name="tag"', "a") + part('form-data; name="tag"', "b");

async function posted(app, path, body, type = "multipart/form-data; boundary=b") {
  const { status, text } = await app.ask(path, {
    body: Buffer.from(body, "latin1"),
    headers: { "content-type": type },
  });
  return status === 200 ? text : status;
}

async function checkForms(app) {
  const plain = "[f a.txt text/plain abc] {} []";
  for (const [body, outcome, type] of [
    [`${file + tags}--b--\r\n`, "[f a.txt text/plain abc] {tag -> b} [a, b]"],
    [`a preamble\r\n${file}--b--\r\nan epilogue`, plain],
    [`${file}--b--`, plain, 'Multipart/Form-Data; charset=utf-8; Boundary="b"'],
    [`${part("form-data; filename=a.txt; name=f", "abc")}--b--`, plain],
    [
      `${part('Form-Data;name="f";filename="C:\\dir\\a.txt"', "YWJj", "Content-Transfer-Encoding: base64")}--b--`,
      plain,
    ],
    [`${part("form-data; name=f; filename=x; filename*=utf-8''%C3%A5", "")}--b--`, "[f å text/plain ] {} []"],
    [
      `${part('form-data; name="a%22"', "\x80", "Content-Type: text/plain; charset=windows-1252")}--b--`,
      '[] {a" -> €} []',
    ],
    [`${part('form-data; name="f"; filename=""', "", "Content-Type: application/octet-stream")}--b--`, "[] {} []"],
    ["--b--\r\n", "[] {} []"],
    [file, 400],
    [`${part("form-data", "nameless")}--b--`, 400],
    [`${part("attachment; name=a", "a")}--b--`, 400],
    [`${file}--b--`, 400, "multipart/form-data"],
  ]) {
    expect.soft(await posted(app, "/upload", body, type), body).toBe(outcome);
  }
  expect.soft(await posted(app, "/form", `${tags.repeat(5001)}--b--`)).toBe(400);
  const form = "application/x-www-form-urlencoded";
  expect.soft(await posted(app, "/form", `${file + tags}--b--`)).toBe("{tag -> b} [a, b]");
  expect.soft(await posted(app, "/form", "tag=50%&tag=%C3%A5+%", form)).toBe("{tag -> å %} [50%, å %]");
  expect.soft(await posted(app, "/form", "tag=%80\xe5", `${form}; charset=windows-1252`)).toBe("{tag -> €å} [€å]");
  expect.soft(await posted(app, "/form", '{"a":"b=c"}', "application/json")).toBe(415);
}

async function checkServer(app) {
  const { bytes } = await app.ask("/packed?a=50%off&b=%E9", { headers: { "accept-encoding": "gzip" } });
  expect.soft(String(gunzipSync(bytes))).toBe("abc".repeat(1000));
  const headers = { "content-length": 3 };
  expect.soft((await app.ask("/dav", { method: "PROPFIND", body: "xml", headers })).text).toBe("OTHER PROPFIND xml");
  expect.soft((await app.ask("/dav")).headers.allow).toBe("PROPFIND, OPTIONS");
  expect.soft((await app.ask("/dav", { headers: { x: "a".repeat(17_000) } })).status).toBe(431);
  expect.soft((await app.ask(`/${"a".repeat(17_000)}`)).status).toBe(414);
}

async function checkDialling(app) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, handleProtocols: () => "chat.v2" });
  await once(server, "listening");
  onTestFinished(() => server.close());
  let count = 0;
  server.on("connection", (socket, { url }) => {
    socket.on("message", () => socket.send(String(++count)));
    if (url === "/") return;
    for (let sent = 0; sent < 300; sent++) socket.send("x".repeat(10_000));
    socket.close(4002, "bye");
  });
  const to = `ws://127.0.0.1:${server.address().port}/`;
  expect.soft([await called(app, "/dial", { to, sends: "on" }), count]).toEqual(["chat.v2 100 4001 done", 100]);
  expect.soft(await called(app, "/dial", { to: `${to}talk` })).toBe("chat.v2 300 4002 bye");
}

async function checkEverywhere(app) {
  for (const check of [checkClient, checkProxy, checkForms, checkServer, checkDialling]) await check(app);
}

/** All that the server sends until it gives up on a client that keeps sending a byte at a time. */
async function trickle(app, start) {
  const socket = net.connect(Number(new URL(app.url).port), "127.0.0.1").on("error", () => {});
  let reply = "";
  socket.on("data", (chunk) => (reply += chunk));
  socket.write(start);
  const drip = setInterval(() => start.endsWith("\r\n\r\n") || start === "" || socket.write("a"), 100);
  await new Promise((closed) => socket.on("close", closed));
  clearInterval(drip);
  return reply;
}

async function checkTimeouts(app) {
  const [body, idle] = await Promise.all([
    trickle(app, "POST /form HTTP/1.1\r\nHost: h\r\nContent-Length: 9999\r\n\r\na"),
    trickle(app, "GET /a.txt HTTP/1.1\r\nHost: h\r\n\r\n"),
    trickle(app, "GET / HTTP/1.1\r\nHost: h\r\nX: "),
    trickle(app, ""),
  ]);
  expect.soft([body, idle]).toEqual([expect.stringMatching(/^HTTP\/1.1 408/), expect.stringContaining("0123456789")]);
}

async function checkFiles(app) {
  const long = await app.ask("/long.txt", { headers: { "accept-encoding": "gzip, br" } });
  expect.soft([long.text, long.headers.etag[0]]).toEqual([listening["public/long.txt"], '"']);
  const { etag, "last-modified": modified } = (await app.ask("/a.txt")).headers;
  const [old, range] = ["Mon, 01 Jan 2001 00:00:00 GMT", "bytes=5-"];
  for (const [headers, status] of [
    [{ "if-match": `"x", ${etag}`, range }, 206],
    [{ "if-match": "*", "if-unmodified-since": old }, 200],
    [{ "if-match": `W/${etag}` }, 412],
    [{ "if-match": '"x"', "if-none-match": etag }, 412],
    [{ "if-unmodified-since": old, range }, 412],
    [{ "if-unmodified-since": "Mon Jan  1 00:00:00 2001" }, 412],
    [{ "if-unmodified-since": "Monday, 01-Jan-01 00:00:00 GMT" }, 412],
    [{ "if-unmodified-since": modified }, 200],
    [{ "if-unmodified-since": "1" }, 200],
    [{ "if-modified-since": "2999" }, 200],
    [{ "if-none-match": `W/${etag}` }, 304],
    [{ "if-none-match": '"x"', "if-modified-since": modified }, 200],
    [{ "if-range": etag, range }, 206],
    [{ "if-range": `W/${etag}`, range }, 200],
  ]) {
    expect.soft((await app.ask("/a.txt", { headers })).status, JSON.stringify(headers)).toBe(status);
  }
}

/** It ends the app. */
async function checkSockets(app) {
  const open = async (path, protocols) => {
    const socket = new WebSocket(app.url.replace("http", "ws") + path, protocols);
    await once(socket, "open");
    return socket;
  };
  const talker = await open("/listen", ["other", "chat.v1", "chat.v2"]);
  for (let sent = 0; sent < 300; sent++) talker.send("x".repeat(10_000));
  talker.close(4003, "enough");
  (await open("/listen", ["chat.v1"])).terminate();
  (await open("/listen", ["chat.v1"])).send("x".repeat(20_001));
  await expect
    .poll(() => app.logged.stdout.match(/heard .*;/g)?.sort(), { timeout: 30_000 })
    .toEqual([
      "heard chat.v1 null 0 1006 ;",
      "heard chat.v1 null 0 1009 The message is too large;",
      "heard chat.v2 null 300 4003 enough;",
    ]);

  // Its receipts would reset a connection that the app had left.
  const slow = new WebSocket(`${app.url.replace("http", "ws")}/farewell`, ["any"]);
  let count = 0;
  slow.on("message", () => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    slow.send(String(++count));
  });
  expect([(await once(slow, "close"))[0], count, slow.protocol]).toEqual([1000, 200, "any"]);
  expect(await app.ended).toMatchObject({ code: 0, stderr: "" });
}

async function checkListening(app) {
  for (const check of [checkEverywhere, checkTimeouts, checkFiles]) await check(app);
}

const listening = {
  "app/relay.bs": fixture("relay.bs"),
  "app/main.bs": fixture("listening.bs"),
  "sockets.bs": fixture("sockets.bs"),
  "public/a.txt": "0123456789",
  "public/long.txt": "abc".repeat(1000),
};

test("on Node", async ({ box }) => {
  box.write(listening);
  await checkListening(await served(watched(box.start([bin, "run", "app"]))));
  await checkSockets(await served(watched(box.start([bin, "run", "sockets.bs"]))));
});

// A WebSocket route changes which of Deno's servers is used.
test.for(["without", "with"])("on Deno, %s a WebSocket route", async (how, { box }) => {
  const route = how === "with" ? 'app.webSocket("/socket", (r, socket) => {});' : "";
  box.write({ ...listening, "app/main.bs": String(listening["app/main.bs"]).replace("app.run", `${route} app.run`) });
  await build(box, "app", "deno");
  const start = (...words) =>
    served(startDeno(box, ["--allow-net=127.0.0.1", "--allow-read", "deno/main.js", ...words]));
  await checkListening(await start());

  makeCertificate(box);
  const secure = await start("tls");
  const session = http2.connect(secure.url, { ca: readFileSync(box.path("server.crt")), servername: "localhost" });
  expect(String(await session.request({ ":path": "/secure" }).toArray())).toBe("true 127.0.0.1");
  secure.child.kill("SIGTERM");
  expect(await secure.ended).toMatchObject({ code: 0, stderr: "" });
});

test("WebSockets on Deno", async ({ box }) => {
  box.write(listening);
  await build(box, "sockets.bs", "deno");
  await checkSockets(await served(startDeno(box, ["--allow-net=127.0.0.1", "deno/main.js"])));
});

test("in workerd", async ({ box }) => {
  box.write({ "app/relay.bs": fixture("relay.bs"), "app/main.bs": "use web; void main() { relay().run(); }" });
  await build(box, "app", "worker");
  await checkEverywhere(clientOf((await startWorker(box)).origin));

  // Without Node's streams, the host reads the forms.
  const bare = clientOf((await startWorker(box, {}, "2024-10-14")).origin);
  expect(await posted(bare, "/upload", `${file + tags}--b--\r\n`)).toBe("[f a.txt text/plain abc] {tag -> b} [a, b]");
});
