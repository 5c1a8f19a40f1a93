// The web package: without a socket through its own TestClient, and on loopback.
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, inflateSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import WebSocket from "ws";
import { makeCertificate } from "./certificate.ts";
import { bin, printed, root, Sandbox } from "./harness.ts";
import { replyTo, served } from "./web-harness.ts";

const box = new Sandbox();
const secret = "open sesame/1";
const script = "let a = 1;\n".repeat(20_000);
const children = [];
let app = null;

function start(env = {}) {
  children.push(box.start([bin, "run", "server"], { env: { PORT: "0", API_KEY: secret, ...env } }));
  return served(children.at(-1));
}

beforeAll(async () => {
  cpSync(join(root, "test-fixtures/web"), box.folder, { recursive: true });
  box.write({
    "public/index.html": "<p>home",
    "public/docs/index.html": "<p>docs",
    "public/app.js": script,
    "public/.env": "hidden",
    "public-not/secret.txt": "outside",
  });
  symlinkSync("../public-not", box.path("public/link"));
  app = await start();
}, 100_000);

afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
  box.remove();
});

test("routes, middleware and their safe defaults, called without a socket", async () => {
  const { code, stdout, stderr } = await box.stormc("test", "suite");
  expect({ code, stdout, stderr }).toMatchObject({ code: 0, stdout: expect.stringContaining("19 tests passed") });
});

describe("bodies", () => {
  test("are read whole or as a stream, up to the route's limit", async () => {
    expect((await app.ask("/echo", { body: "å".repeat(50_000) })).text).toBe("å".repeat(50_000));
    expect((await app.ask("/count", { body: Buffer.alloc(3_000_000) })).text).toBe("3000000");
  });

  test("one that is announced as too large gets 413 before any of it is sent", async () => {
    for (const path of ["/echo", "/count", "/upload"]) {
      const headers = { "content-length": 5e9, expect: "100-continue", "content-type": "multipart/form-data; b=x" };
      const request = app.open(path, { method: "POST", headers });
      request.on("continue", () => request.destroy(new Error("the server asked for the body")));
      expect((await replyTo(request)).status).toBe(413);
      request.destroy();
    }
  });

  test("one that never ends gets 413 once it has passed the limit", async () => {
    for (const path of ["/echo", "/count"]) {
      const request = app.open(path, { method: "POST" });
      request.write(Buffer.alloc(3_000_001));
      expect((await replyTo(request)).status).toBe(413);
      request.destroy();
    }
  });

  test("an offer of another protocol does not lose the body", async () => {
    const headers = { connection: "upgrade", upgrade: "h2c" };
    expect((await app.ask("/echo", { body: "whole", headers })).text).toBe("whole");
  });

  test("an upload is saved in its folder, whatever it is called", async () => {
    const body = new FormData();
    body.append("file", new Blob(["pixels"], { type: "image/png" }), "../public/index.html");
    const name = await (await fetch(`${app.url}/upload`, { method: "POST", body })).text();
    expect(name).toMatch(/^[\da-f-]{36}\.png$/);
    expect(readdirSync(box.path("uploads"))).toEqual([name]);
    expect(readFileSync(box.path("uploads", name), "utf8")).toBe("pixels");
    expect((await app.ask("/")).text).toBe("<p>home");
  });
});

test("compression follows Accept-Encoding, and leaves small and live bodies alone", async () => {
  const taking = (codings, path = "/text?times=1000") => app.ask(path, { headers: { "accept-encoding": codings } });
  const packed = await taking("br, gzip");
  expect(gunzipSync(packed.bytes).toString()).toBe("abc".repeat(1000));
  expect(packed.headers).toMatchObject({ vary: "accept-encoding, origin", etag: expect.stringMatching(/^W\/"/) });
  expect((await app.ask("/text?times=1000", { headers: { "if-none-match": packed.headers.etag } })).status).toBe(304);
  expect(inflateSync((await taking("gzip;q=0, *")).bytes).length).toBe(3000);
  expect((await taking("br")).text.length).toBe(3000);
  expect((await taking("gzip", "/text")).text).toBe("abc");
  expect(gunzipSync((await taking("gzip", "/app.js")).bytes).toString()).toBe(script);

  const [live] = await once(app.open("/ticks", { headers: { "accept-encoding": "gzip" } }).end(), "response");
  expect(String(await once(live, "data"))).toContain("tick 0");
  live.destroy();
});

test("a 304 has the ETag and the Vary of the response that it stands for, compressed or not", async () => {
  for (const path of ["/text?times=1000", "/text", "/app.js", "/docs/"]) {
    for (const codings of ["gzip", "identity"]) {
      const headers = { "accept-encoding": codings };
      const { etag, vary } = (await app.ask(path, { headers })).headers;
      const again = await app.ask(path, { headers: { ...headers, "if-none-match": etag } });
      expect([again.status, again.headers.etag, again.headers.vary], `${path} ${codings}`).toEqual([304, etag, vary]);
      expect(again.headers["content-encoding"]).toBeUndefined();
    }
  }
});

describe("static files", () => {
  test("have types, validators and ranges", async () => {
    const { text, headers } = await app.ask("/app.js");
    expect([text, headers["content-type"]]).toEqual([script, "text/javascript; charset=utf-8"]);
    const withHeaders = (given) => app.ask("/app.js", { headers: given });
    expect((await withHeaders({ "if-none-match": headers.etag })).status).toBe(304);
    expect((await withHeaders({ "if-modified-since": headers["last-modified"] })).status).toBe(304);
    expect(await withHeaders({ range: "bytes=4-8" })).toMatchObject({ status: 206, text: "a = 1" });
    expect((await withHeaders({ range: "bytes=-3" })).text).toBe("1;\n");
    expect((await withHeaders({ range: "bytes=999999-" })).status).toBe(416);
    expect((await withHeaders({ range: "bytes=0-1", "if-range": '"old"' })).status).toBe(200);
    expect((await app.ask("/app.js", { method: "HEAD" })).headers["content-length"]).toBe(String(script.length));
  });

  test("the fallback is for pages only", async () => {
    expect((await app.ask("//docs?a")).headers.location).toBe("/docs/?a");
    expect((await app.ask("/docs/")).text).toBe("<p>docs");
    expect((await app.ask("/some/page")).text).toBe("<p>home");
    for (const path of ["/missing.js", "/api/unknown"]) expect((await app.ask(path)).status).toBe(404);
    expect((await app.ask("/some/page", { body: "" })).status).toBe(404);
    expect((await app.ask("/echo")).status).toBe(405);
  });

  test("no path leaves the folder or shows a hidden file", async () => {
    const ways = ["/..", "/%2e%2e", "/docs/../..", "/%252e%252e", "/..%2f", "/..%5c", "/%00"];
    for (const path of [...ways.map((way) => `${way}/public-not/secret.txt`), "/link/secret.txt", "/.env"]) {
      expect([400, 404], path).toContain((await app.ask(path)).status);
    }
  });
});

describe("WebSockets", () => {
  function dial(path, options = {}, server = app) {
    const socket = new WebSocket(server.url.replace("http", "ws") + path, options);
    const heard = [];
    socket.on("message", (data, binary) => heard.push(binary ? [...data] : String(data)));
    const closed = new Promise((resolve) => {
      socket.on("close", (code, reason) => resolve(`${code} ${reason}`.trim()));
      socket.on("error", (error) => resolve(error.message));
    });
    return { socket, heard, closed, greeted: new Promise((resolve) => socket.once("message", resolve)) };
  }

  test("a broadcast reaches the others, and a closed socket leaves its group", async () => {
    const first = dial("/chat", { origin: "http://127.0.0.1:1" });
    expect((await once(first.socket, "upgrade"))[0].headers["x-request-id"]).toHaveLength(36);
    await first.greeted;
    const second = dial("/chat", { origin: "https://friend.example" });
    await second.greeted;
    for (const message of ["hå", Buffer.of(0, 255), "bye"]) second.socket.send(message);
    expect(await second.closed).toBe("4000 as asked");
    const third = dial("/chat");
    await third.greeted;
    third.socket.send("x".repeat(1001));
    expect(await third.closed).toBe("1009");
    first.socket.send("crash");
    expect(await first.closed).toBe("1011 Internal server error");
    expect([first.heard, second.heard, third.heard]).toEqual([
      ["welcome 1", "hå", [0, 255]],
      ["welcome 2"],
      ["welcome 2"],
    ]);
  });

  test("send waits for a client that is behind, and broadcast cuts it off", async () => {
    const patient = dial("/flood?wait=yes");
    expect([await patient.closed, patient.heard.length]).toEqual(["1000", 400]);
    const hasty = dial("/flood");
    await once(hasty.socket, "open");
    hasty.socket.pause();
    expect((await app.ask("/text")).text).toBe("abc");
    hasty.socket.resume();
    expect(await hasty.closed).toBe("1006");
  });

  test("middleware and the origin are checked first", async () => {
    expect(await dial("/private").closed).toContain("401");
    expect(await dial("/chat", { origin: "https://stranger.example" }).closed).toContain("403");
    expect((await app.ask("/chat")).status).toBe(426);
    expect((await app.ask("/chat", { headers: { connection: "upgrade", upgrade: "websocket" } })).status).toBe(400);
  });

  test("over TLS, SIGTERM lets running requests finish and closes the sockets", async () => {
    makeCertificate(box);
    const trust = { ca: readFileSync(box.path("server.crt")), servername: "localhost" };
    const server = await start({ TLS_CERT: "server.crt" });
    expect((await server.ask("/who", trust)).text).toBe("127.0.0.1 true {} null");
    const guest = dial("/chat", trust, server);
    await guest.greeted;
    const slow = server.ask("/slow", trust);
    await server.appears("stdout", "slow began");
    server.child.kill("SIGTERM");
    expect(await guest.closed).toBe("1001 The server is closing");
    expect((await slow).text).toBe("slow ended");
    expect(await server.ended).toMatchObject({ code: 0, stdout: expect.stringMatching(/closed\n$/), stderr: "" });
  });
});

test("a request that outlasts the grace is cut", async () => {
  const server = await start({ GRACE: "50ms" });
  const slow = server.ask("/slow?for=1h").catch((error) => error.code);
  await server.appears("stdout", "slow began");
  server.child.kill("SIGINT");
  expect([await slow, (await server.ended).code]).toEqual(["ECONNRESET", 0]);
});

test("other OS threads can answer requests and share the store, and SIGTERM still arrives", async () => {
  box.write({
    "threads.bs": `use web;
      thread Worker;
      Response work(Request r) on Worker { KeyValueStore("s").put("k", r.text); textResponse(r.param("name")); }
      void main() {
        App app;
        app.host = "127.0.0.1";
        app.post("/:name", &work);
        app.run(0);
        print(KeyValueStore("s").get("k").toS);
      }`,
  });
  children.push(box.start([bin, "run", "threads.bs"]));
  const server = await served(children.at(-1));
  expect((await server.ask("/ada", { body: "stored" })).text).toBe("ada");
  server.child.kill("SIGTERM");
  expect(await server.ended).toMatchObject({ code: 0, stdout: expect.stringMatching(/stored\n$/), stderr: "" });
});

describe("settings", () => {
  test("a secret reaches neither the client nor the log", async () => {
    expect((await app.ask("/leak")).text).toBe('{"error":"Internal server error"}');
    await app.appears("stderr", "the key is [secret]");
    expect(app.logged.stderr).not.toContain(secret);
  });

  test("are typed, and all that are wrong are reported together", async () => {
    box.write({
      "config.bs": `use web;
        class Config : settings {
          Nat port = 3000; Str databaseUrl; Secret jwtKey; Int? maxUploadMB; Bool debug = false;
          Str[] origins = ["a"]; Duration idle = 1 s; Double ratio = 0.5; Secret? spare;
        }
        void main() {
          Config c;
          print("\${c.port} \${c.databaseUrl} \${c.jwtKey} \${c.maxUploadMB} \${c.debug} \${c.origins} \${c.idle} \${c.ratio}");
        }`,
    });
    const good = { DATABASE_URL: "db", JWT_KEY: secret, PORT: "", DEBUG: "" };
    await box.node([bin, "build", "config.bs", "-o", "out"], { env: good });
    for (const file of readdirSync(box.path("out"), { withFileTypes: true }).filter((entry) => entry.isFile())) {
      expect(readFileSync(box.path("out", file.name), "utf8")).not.toContain(secret);
    }
    const run = (env) => box.node(["out/main.js"], { env });
    expect(await run(good)).toEqual(printed("3000 db [secret] null false [a] 1.00 s 0.5\n"));
    const given = { PORT: "80", MAX_UPLOAD_MB: "-2", DEBUG: "on", ORIGINS: "x, y", IDLE: "1.5min", RATIO: "2" };
    expect(await run({ ...good, ...given })).toEqual(printed("80 db [secret] -2 true [x, y] 1.50 min 2\n"));
    expect(await run({ PORT: secret, DATABASE_URL: "", DEBUG: "", IDLE: "5" })).toEqual({
      code: 1,
      stdout: "",
      stderr: `The environment lacks valid settings:
  PORT is malformed: expected a whole number from 0 to 4294967295
  DATABASE_URL is not set: expected text
  JWT_KEY is not set: expected a secret
  IDLE is malformed: expected a time such as 500ms, 30s, 5min, 12h or 7d
`,
    });
  });
});

test("an html literal refuses a value where escaping would not help", async () => {
  const places = [
    "<$>",
    "</$>",
    "<a $>",
    "<a b=$>",
    "<a b = x$>",
    "<!-- > $ -->",
    "<script>'$'</script>",
    "<STYLE a='>'>$</style>",
  ];
  places.push("<a onClick='f($)'>", "<iframe srcdoc='$'></iframe>", "<a href='javascript:$'>", "<a href='$://x'>");
  const fine = "<script>a < b</script>$<!-- -->$<a b=c d='$'>1 < $</a><title>$</title>";
  const lines = [...places, fine].map(
    (markup, at) => `Html f${at}(Str v) { html"${markup.replaceAll("$", "${v}")}"; }`,
  );
  box.write({ "markup.bs": `use web:html;\n${lines.join("\n")}` });
  const { stderr } = await box.stormc("check", "markup.bs");
  const found = [...stderr.matchAll(/markup.bs:(\d+):\d+: error\[(\w+)\]/g)].map(([, line, code]) => `${line} ${code}`);
  expect(found).toEqual(places.map((_, at) => `${at + 2} E1004`));
});

test("an app is a standard fetch handler, also where there is no Node", async () => {
  box.write({
    "edge/portable.bs": readFileSync(box.path("server/portable.bs")),
    "edge/handler.bs": 'use js; use web; JsObject handler() { portableApp(Secret("key")).fetchHandler; }',
    "host.mjs": `
      new Response(""), new FormData(), new CompressionStream("gzip"), crypto.subtle;
      delete process.getBuiltinModule;
      const fetch = await (await import("./edge-out/index.js")).handler();
      const ask = (path, init, info) => fetch(new Request("https://edge.example" + path, init), info);
      const headers = { cookie: "a=1", "x-name": "\\xC3\\xA5", "x-forwarded-for": "192.0.2.1" };
      console.log(await (await ask("/who", { headers }, { remoteAddr: { hostname: "::ffff:10.0.0.1" } })).text());
      console.log(await (await ask("/echo", { method: "POST", body: "echo" })).text());
      let sent = 0;
      const endless = () => new ReadableStream({ pull: (to) => to.enqueue(new Uint8Array(1000, sent++)) });
      for (const path of ["/echo", "/count"]) {
        console.log(String((await ask(path, { method: "POST", body: endless(), duplex: "half" })).status));
      }
      console.log(String(sent < 3200), String((await ask("/text", { method: "HEAD" })).body));
      for await (const piece of (await ask("/ticks")).body) {
        console.log(new TextDecoder().decode(piece).trim());
        break;
      }`,
  });
  expect(await box.stormc("build", "edge", "-o", "edge-out")).toMatchObject({ code: 0, stderr: "" });
  expect(await box.node(["host.mjs"])).toEqual(
    printed("10.0.0.1 true {a -> 1} å\necho\n413\n413\ntrue null\ntick 0\n"),
  );
});
