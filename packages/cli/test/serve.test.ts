import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:net";
import { expect } from "vitest";
import { patiently } from "./chromium.ts";
import { bin, firstMatch, printed, test } from "./harness.ts";
import { portOf, watched } from "./hosts.ts";

const application = `use js;
use web;

js { Nat pid = "process.pid"; }

class Config : settings { Nat patience = 1; }

class Point : jsonSerializable {
    Int x;
    Str? label;
}

service Geometry {
    Point[] shifted(Point[] points, Int by);
    Long? widest(Str->Long sizes);
    Str whoAmI();
    void refuse(Bool politely);
}

class Plane extends Geometry {
    Point[] shifted(Point[] points, Int by) : override {
        for (point in points)
            point.x += by;
        points;
    }
    Long? widest(Str->Long sizes) : override { sizes.at("wide"); }
    Str whoAmI() : override { sleep(1 ms); caller.getHeader("authorization"); }
    void refuse(Bool politely) : override {
        if (politely)
            throw FieldError("politely", "No, thank you");
        throw NotSupported("an inner secret");
    }
}

Str outcome(fn()->void call) {
    try { call.call(); return "fine"; }
    catch (ServiceError e) { return "\${e.status.v} \${e.reason} \${e.field}"; }
}

server one(App app) {
    Config config;
    app.offer("/geometry", Plane());
    app.get("/pid", (request) => jsonResponse(pid));
    app.get("/slow", (request) => { print("begun"); sleep(300 ms); textResponse("finished"); });
}

server second(App app) {
    app.get("/pid", (request) => jsonResponse(pid));
    app.get("/", (request) => {
        GeometryClient geometry("http://127.0.0.1:\${serverPort("one")}/geometry");
        geometry.client.bearer = "me";
        Str->Long sizes;
        Long? none = geometry.widest(sizes);
        sizes.put("wide", 9007199254740993l);
        Point point = geometry.shifted([Point()], 5)[0];
        Str[] lines = ["\${point.x} \${point.label} \${none} \${geometry.widest(sizes)} \${geometry.whoAmI}"];
        for (politely in [true, false])
            lines << outcome(() => geometry.refuse(politely));
        jsonResponse(lines);
    });
}
`;

const ask = async (port, path, options) => (await fetch(`http://127.0.0.1:${port}${path}`, options)).text();

function serve(box, env, ...words) {
  return watched(
    box.start([bin, "serve", "app.bs", ...words], { env: { TMPDIR: box.path("tmp"), ...env }, detached: true }),
  );
}

async function isGone(port) {
  return fetch(`http://127.0.0.1:${port}/pid`).then(
    () => false,
    () => true,
  );
}

test("serve runs each server, starts a crashed one again, and stops all at one Ctrl-C", async ({ box }) => {
  box.write({ "app.bs": application, "tmp/.keep": "" });
  const serving = serve(box, { PORT: "0" });
  const [one, second] = [await portOf(serving, "one"), await portOf(serving, "second")];

  const expected = [
    "5 null null 9007199254740993 Bearer me",
    "400 No, thank you politely",
    "500 Internal server error null",
  ];
  expect(JSON.parse(await ask(second, "/"))).toEqual(expected);
  await expect
    .poll(() => serving.log, patiently)
    .toMatch(/^one {4}\| .*an inner secret.*\none {4}\| +at Plane.refuse/m);
  const post = (name, body, type = "application/json") =>
    ask(one, `/geometry/${name}`, { method: "POST", body, headers: { "Content-Type": type } }).then(JSON.parse);
  expect(await post("shifted", '{"points":[{"x":"1","label":null}],"by":1}')).toMatchObject({ field: "points[0].x" });
  expect(await post("shifted", '{"points":[]}')).toMatchObject({ field: "by" });
  expect(await post("toS", "{}")).toEqual({ error: "The service has no such function" });
  expect(await post("whoAmI", "{}", "text/plain")).toEqual({ error: "Expected application/json" });

  const pids = [await ask(one, "/pid"), await ask(second, "/pid")];
  expect(new Set([...pids, String(serving.pid)]).size).toBe(3);
  process.kill(Number(pids[0]), "SIGKILL");
  expect(await portOf(serving, "one", 2)).toBe(one);
  expect(serving.log).toContain("one    | stormc: ended by SIGKILL; starting again in 100 ms\n");
  expect(await ask(second, "/pid")).toBe(pids[1]);

  const slow = ask(one, "/slow");
  await expect.poll(() => serving.log, patiently).toContain("one    | begun\n");
  // As a terminal does, to the whole process group.
  process.kill(-serving.pid, "SIGINT");
  expect(await slow).toBe("finished");
  expect((await serving.result).code).toBe(0);
  expect([await isGone(one), await isGone(second), readdirSync(box.path("tmp"))]).toEqual([true, true, [".keep"]]);
});

const small = (text) => `use web;
class Config : settings { Nat patience = 1; }
server one(App app) { Config config; app.get("/", (request) => textResponse("${text}")); }
server two(App app) { app.get("/", (request) => jsonResponse(serverPort("one"))); }
`;

/** Holds a port, and the one after it too. */
async function holdTwoPorts() {
  for (;;) {
    const first = createServer().listen(0);
    await once(first, "listening");
    const second = createServer().listen(first.address().port + 1);
    if (await once(second, "listening").catch(() => false)) return [first, second];
    first.close();
  }
}

test("ports are consecutive, and a server that cannot start stops the rest", async ({ box }) => {
  box.write({ "app.bs": small("hello"), "tmp/.keep": "" });
  const [first, second] = await holdTwoPorts();
  const { port } = first.address();
  first.close();
  const blocked = await serve(box, { PORT: String(port) }).result;
  second.close();
  expect(blocked.stderr).toMatch(new RegExp(`^two \\| .*port ${port + 1}.*^two \\| stormc: could not start`, "ms"));
  expect([blocked.code, await isGone(port)]).toEqual([1, true]);

  const clash = await serve(box, { PORT: String(port), PORT_TWO: String(port) }).result;
  expect(clash).toEqual({
    code: 1,
    stdout: "",
    stderr: `stormc: error: the servers 'one' and 'two' would both get port ${port}\n`,
  });
});

test("serve --watch keeps the ports, and its servers do not outlive it", async ({ box }) => {
  box.write({ "app.bs": small("hello"), "tmp/.keep": "" });
  const serving = serve(box, { PORT: "0" }, "--watch");
  const port = await portOf(serving, "one");
  box.write({ "app.bs": small("edited") });
  await portOf(serving, "one", 2);
  expect(await ask(port, "/")).toBe("edited");
  serving.kill("SIGKILL");
  await expect.poll(() => isGone(port), patiently).toBe(true);
});

test("build writes an entry file for each server", async ({ box }) => {
  box.write({ "app.bs": small("hello"), "plain.bs": "void main() {}" });
  expect(await box.stormc("build", "app.bs", "-o", "out")).toEqual(printed(""));
  for (const [name, env, answer] of [
    ["one", { PORT: "0" }, "hello"],
    ["two", { PORT_TWO: "0", PORT: "unused" }, "3000"],
  ]) {
    const server = watched(box.start([`out/${name}/main.js`], { env }));
    expect(await ask(await firstMatch(server, /:(\d+)\n/), "/")).toBe(answer);
  }
  expect((await box.stormc("run", "app.bs")).stderr).toContain("start them with stormc serve");
  expect(await box.stormc("serve", "plain.bs")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no named server"),
  });
});
