import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:https";
import { text } from "node:stream/consumers";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { expect } from "vitest";
import { WebSocketServer } from "ws";
import { makeCertificate } from "./certificate.ts";
import { test as inBrowser, patiently } from "./chromium.ts";
import { printed, test } from "./harness.ts";
import { build, startDeno, startUpstream, startWorker } from "./hosts.ts";

const packers = { gzip: gzipSync, br: brotliCompressSync, deflate: deflateSync };

/** Also serves the folder `browser`, so that a page has it as its origin. */
async function upstreamFor(box) {
  const server = await startUpstream(async (request, response) => {
    const [, name, rest] = request.url.split(/[/?]/);
    if (name === "echo") {
      const { method, url, headers } = request;
      response.writeHead(201, { "X-Seen": headers["x-sent"] ?? "" }).end(`${method} ${url} ${await text(request)}`);
    } else if (name in packers) response.writeHead(200, { "Content-Encoding": name }).end(packers[name]("packed"));
    else if (name === "moved") response.writeHead(302, { Location: "/echo/there" }).end();
    else if (name === "empty") response.writeHead(204).end();
    else if (name === "stalled") response.write("begun");
    else if (name === "cut") response.writeHead(200, { "Content-Length": 99 }).write("part", () => response.destroy());
    else if (name === "hung-up") response.destroy();
    else if (name === "page" && existsSync(box.path("browser", rest))) {
      const type = rest.endsWith(".js") ? "text/javascript" : "text/html";
      response.writeHead(200, { "Content-Type": type }).end(readFileSync(box.path("browser", rest)));
    } else if (name !== "silent") response.writeHead(404).end();
  });
  new WebSocketServer({ server, path: "/socket" }).on("connection", (socket) => {
    socket.on("message", (data, binary) =>
      String(data) === "bye" ? socket.close(4000) : socket.send(data, { binary }),
    );
  });
  return server;
}

const clientChecks = `use core:io;
use http;
use web:socket;

Str failure(fn()->Str attempt) {
    try { return "no failure: " + attempt.call(); }
    catch (HttpTimeoutError e) { return "timeout"; }
    catch (HttpConnectionError e) { return "connection"; }
    catch (HttpError e) { return "error"; }
}

Str report(Str origin) {
    var at = (Str path) => parseHttpUrl(origin + path);
    Client client;
    client.header("X-Sent", "yes");
    Response echo = client.post(at.call("/echo?a=1"), "Grüße");
    Str[] lines = ["\${echo.status.v} \${echo.header("x-seen")} \${echo.text}"];
    lines << client.put(at.call("/echo"), Body("text/plain", (OStream to) => {
        to.write("one ".toUtf8);
        sleep(5 ms);
        to.write("two".toUtf8);
    })).text;
    for (coding in ["gzip", "br", "deflate"]) {
        Response packed = client.get(at.call("/" + coding));
        lines << "\${packed.text} \${packed.header("content-encoding")}";
    }
    lines << client.get(at.call("/moved")).text;
    lines << "\${client.get(at.call("/empty")).status.v} \${client.head(at.call("/echo")).body.filled}";
    Client:Result stream = client.request(at.call("/stalled"));
    lines << stream.fill(5).fromUtf8;
    stream.close();
    for (path in ["/cut", "/hung-up"])
        lines << failure(() => client.get(at.call(path)).text);
    client.maxResponse = 4;
    lines << failure(() => client.get(at.call("/echo")).text);
    client.maxResponse = 100;
    client.followRedirects = false;
    lines << failure(() => client.get(at.call("/moved")).status.v.toS);
    Client hasty;
    hasty.timeout = 100 ms;
    for (path in ["/silent", "/stalled"])
        lines << failure(() => hasty.get(at.call(path)).text);

    WebSocket socket = connectWebSocket(origin + "/socket", ["chat"]);
    socket.send("ping");
    socket.send("bytes".toUtf8);
    socket.send("bye");
    while (message = socket.receive)
        lines << "\${message.text} \${message.isText}";
    lines << "\${socket.protocol} \${socket.closeCode}";
    lines << failure(() => connectWebSocket(origin + "/nothing").toS);
    join(lines, "\\n").toS;
}
`;

const clientReport = `201 yes POST /echo?a=1 Grüße
PUT /echo one two
packed null
packed null
packed null
GET /echo/there 
204 0
begun
connection
connection
error
no failure: 302
timeout
timeout
ping true
bytes false
chat 4000
connection`;

const throwing = "Int first(Int[] all) { all[0]; }\n";

test("a program runs under Deno as under Node, with no permission but the network", async ({ box }) => {
  const { origin } = await upstreamFor(box);
  box.write({
    "app/client.bs": clientChecks,
    "app/main.bs": `${throwing}void main() { print(report(argv[0])); first([]); }`,
  });
  await build(box, "app", "deno");
  const expected = {
    code: 1,
    stdout: `${clientReport}\n`,
    stderr: expect.stringMatching(
      /^Array error.*\n +at first \(app\/main\.bs:1:\d+\)\n +at main \(app\/main\.bs:2:\d+\)\n$/,
    ),
  };
  expect(await startDeno(box, ["--allow-net=127.0.0.1", "deno/main.js", origin]).result).toEqual(expected);
  expect(await box.stormc("run", "app", "--", origin)).toEqual(expected);
  expect(JSON.parse(readFileSync(box.path("deno/package.json"), "utf8")).dependencies).toBeUndefined();
});

test("Deno has files, SQLite, Node's modules and a server with WebSockets", async ({ box }) => {
  box.write({
    "app.bs": `use core:io;
      use js;
      use sql;
      use web;
      js "node:path" { Str basename(Str path); }
      DATABASE Zoo { TABLE animal(id INTEGER PRIMARY KEY, name TEXT); }
      void main() {
          Zoo db(openDatabase("sqlite::memory:"));
          print("\${db.animal.create("emu").name} \${basename("a/b")} \${(cwdUrl / "app.bs").exists}");
          App app;
          app.host = "127.0.0.1";
          app.webSocket("/", (request, socket) => { if (message = socket.receive) socket.send(message.text + "!"); });
          WebSocket socket = connectWebSocket("ws://127.0.0.1:\${app.start(0)}/");
          socket.send("hello");
          print("\${socket.receive}");
      }`,
  });
  await build(box, "app.bs", "deno");
  expect(await startDeno(box, ["-A", "deno/main.js"]).result).toEqual(printed("emu b true\nhello!\n"));
});

test("on Deno, HTTPS trusts the system's authorities and nothing else", async ({ box }) => {
  makeCertificate(box);
  const [key, cert] = ["server.key", "server.crt"].map((name) => readFileSync(box.path(name)));
  const server = createServer({ key, cert }, (_, response) => response.end("reached")).listen(0, "127.0.0.1");
  await once(server, "listening");
  box.write({
    "app.bs": `use crypto;
      use http;
      void main() {
          for (trust in [ClientContext:systemDefault(), ClientContext:insecure()]) {
              Client client;
              client.tls = trust;
              try { print(client.get(parseHttpUrl(argv[0])).text); } catch (SSLError e) { print(e.message); }
          }
      }`,
  });
  await build(box, "app.bs", "deno");
  const address = `https://127.0.0.1:${server.address().port}/?key=hidden`;
  const { stdout, stderr } = await startDeno(box, ["--allow-net=127.0.0.1", "deno/main.js", address]).result;
  server.close();
  expect(stdout, stderr).toMatch(/^.*TLS handshake.*certificate.*\n.*can only trust the system's.*\n$/);
  expect(stdout).not.toContain("hidden");
});

test("on Deno, spread work needs no permission, and one that is missing is named", async ({ box }) => {
  box.write({
    "app.bs": `use parallel;
      void main() {
          Nat[] all(100000, 1n);
          print(all.map((Nat n) => n * 2).count.toS);
          print("\${core:sys:getEnv("HOME")}");
      }`,
  });
  await build(box, "app.bs", "deno");
  const stderr = expect.stringMatching(/^Requires env access to "HOME".*\n +at main \(app\.bs:5:/);
  expect(await startDeno(box, ["deno/main.js"]).result).toEqual({ code: 1, stdout: "100000\n", stderr });
});

inBrowser("a page makes requests, and lives on after main", async ({ box, page }) => {
  const { origin } = await upstreamFor(box);
  box.write({
    "app/client.bs": clientChecks,
    "app/public/words.js": 'export const greeting = "hello";',
    "app/main.bs": `use js;
      js { Str origin = "location.origin"; void addEventListener(Str type, fn()->void listener); }
      js "./public/words.js" { Str greeting; }
      ${throwing}
      void later() { sleep(1 ms); print(greeting); try { first([]); } catch (Exception e) { print(e.toS); } }
      void main() { addEventListener("poke", &later()); print(report(origin)); }`,
  });
  await build(box, "app", "browser");
  await page.goto(`${origin}/page/index.html`);
  const logged = () =>
    page.heard
      .filter((line) => !line.startsWith("error:"))
      .join("\n")
      .replaceAll("log: ", "");
  await expect.poll(logged, patiently).toBe(clientReport.replace("no failure: 302", "error"));
  page.heard.length = 0;
  await page.evaluate(() => dispatchEvent(new Event("poke")));
  await expect
    .poll(logged, patiently)
    .toMatch(/^hello\nArray error.*first \(app\/main\.bs:4:.*later \(app\/main\.bs:6:/s);
});

const workerApp = `use core:io;
use core:sync;
use web;
${throwing}
class Config : settings { Str upstream; Secret key; }
class Shared { Lock lock; Nat turns; Event gate; Bool waiting; }

void afterwards() { sleep(20 ms); print("afterwards"); }

void main() {
    Config config;
    Shared shared;
    Client client;
    KeyValueStore store("notes");
    Jwt jwt(config.key);
    App app;
    app.use(RequestIds()).use(Cors(["*"])).use(RateLimit(1000, 1 min)).use(SecurityHeaders()).use(ETags());
    app.get("/report", (request) => textResponse(report(config.upstream)));
    app.get("/private", (request) => textResponse("in")).use(jwt);
    app.post("/turn", (request) => {
        Lock:Guard guard(shared.lock);
        Nat before = shared.turns;
        Str echo = client.post(parseHttpUrl(config.upstream + "/echo"), request.text).text;
        shared.turns = before + 1;
        store.put("turns", shared.turns.toS);
        textResponse(echo);
    });
    app.get("/turns", (request) => jsonResponse(store.get("turns")));
    app.get("/wait", (request) => { shared.waiting = true; shared.gate.wait(); textResponse("let in"); });
    app.get("/open", (request) => { while (!shared.waiting) yield(); shared.gate.set(); textResponse("opened"); });
    app.get("/later", (request) => { (spawn afterwards()).detach(); textResponse("soon"); });
    app.get("/broken", (request) => jsonResponse(first([])));
    app.get("/stream", (request) => Response(Body("text/plain", (OStream to) => {
        for (part in ["a", "b", "c"]) { sleep(2 ms); to.write(part.toUtf8); }
    })));
    app.run();
}`;

test("a worker serves an app in workerd", async ({ box }) => {
  const upstream = await upstreamFor(box);
  box.write({ "app/client.bs": clientChecks, "app/main.bs": workerApp });
  await build(box, "app", "worker");
  const worker = await startWorker(box, { UPSTREAM: upstream.origin, KEY: "k".repeat(32) });
  const ask = async (path, options) => (await fetch(worker.origin + path, options)).text();

  // These all arrive before main has run, and each then wakes the next from within its own request.
  const bodies = Array.from({ length: 12 }, (_, at) => `turn ${at}`);
  const answers = await Promise.all(bodies.map((body) => ask("/turn", { method: "POST", body })));
  expect(answers, worker.log).toEqual(bodies.map((body) => `POST /echo ${body}`));
  expect(await ask("/turns")).toBe('"12"');
  expect(await Promise.all([ask("/wait"), ask("/open")])).toEqual(["let in", "opened"]);
  expect(await ask("/stream")).toBe("abc");
  expect((await fetch(`${worker.origin}/private`)).status).toBe(401);
  expect(await ask("/later")).toBe("soon");
  await expect.poll(() => worker.log, patiently).toBe("afterwards\n");
  expect(await ask("/broken")).toBe('{"error":"Internal server error"}');
  await expect.poll(() => worker.log, patiently).toMatch(/Array error.*\n +at first \(app\/main\.bs:4:/);
  expect(await ask("/report"), worker.log).toBe(clientReport);

  const unset = await startWorker(box);
  for (const _ of [1, 2]) expect((await fetch(unset.origin)).status).toBe(500);
  await expect.poll(() => unset.log, patiently).toMatch(/UPSTREAM is not set.*\n +KEY is not set/);
});

/** Each case marks the lines of its errors with their codes. */
const refused = [
  ["deno", "thread Far;\nvoid far() on Far {}\nvoid main() {\n argv.count;\n far(); // E1102\n}", "no OS threads"],
  ["browser", "use sql; // E1101\nuse core:sys; // E1101\nuse web; // E1101\nuse http;\nvoid main() {}", "'sql'"],
  ["worker", "use core:net; // E1101\nuse crypto; // E1101\nuse core:sys;\nvoid main() {}", "'core:net'"],
  [
    "browser",
    'use core:io;\nvoid main() {\n Url url = parsePath("/a");\n print(url.exists.toS); // E1102\n}',
    "no files",
  ],
  ["browser", 'void main() {\n core:net:connect("localhost", 1); // E1102\n}', "no sockets"],
  ["browser", "use core:io;\nStr? ask() {\n stdIn.readLine; // E1102\n}", "standard input"],
  [
    "worker",
    `use core:sys;
    use web;
    void main() {
        App app;
        app.webSocket("/", (request, socket) => socket.close()); // E1102
        app.files("/", core:io:parsePath("/srv")); // E1102
        app.start(0); // E1102
        app.run();
    }`,
    "no WebSocket servers",
  ],
];

test.for(refused)("%s refuses case %#", async ([target, source, words], { box }) => {
  box.write({ "app.bs": source });
  const { code, stderr } = await box.stormc("build", "app.bs", "--target", target, "-o", "out");
  const marked = source
    .split("\n")
    .flatMap((line, at) => /E\d{4}$/.exec(line)?.map((mark) => `${at + 1} ${mark}`) ?? []);
  const reported = [...stderr.matchAll(/^app\.bs:(\d+):\d+: error\[(\w+)/gm)].map(
    ([, line, mark]) => `${line} ${mark}`,
  );
  expect([...new Set(reported)], stderr).toEqual(marked);
  expect(stderr).toContain(words);
  expect([code, existsSync(box.path("out"))]).toEqual([1, false]);
});

test("a use counts in the packages that a page depends on, and in no others", async ({ box }) => {
  box.write({
    "app/main.bs": "void main() { print(near:name); }",
    "app/near/near.bs": 'Str name() { "near"; }',
    "app/far/far.bs": "use sql;",
  });
  await build(box, "app", "browser");
  box.write({ "app/near/more.bs": "use sql;" });
  const { stderr } = await box.stormc("build", "app", "--target", "browser", "-o", "browser");
  expect(stderr).toMatch(/^app\/near\/more\.bs:1:5: error\[E1101\].*\n1 error\n$/s);
});
