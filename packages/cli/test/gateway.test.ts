// examples/gateway, from outside. The tokens are made here, so that they owe nothing to the code that checks them.
import { createHmac } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { makeCertificate } from "./certificate.ts";
import { bin, root, Sandbox } from "./harness.ts";
import { served } from "./web-harness.ts";

const box = new Sandbox();
const example = join(root, "examples", "gateway");
const secret = "a secret for the test";
const environment = { JWT_SECRET: secret, PORT: "0", HOST: "127.0.0.1", DATABASE_URL: "" };
const children = [];
let gateway = null;

function start(words, env = {}) {
  children.push(box.start(words, { env: { ...environment, ...env } }));
  return served(children.at(-1));
}

function token(claims, key = secret, alg = "HS256") {
  const signed = [{ alg, typ: "JWT" }, claims].map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"));
  const signature =
    alg === "none"
      ? ""
      : createHmac(`sha${alg.slice(2)}`, key)
          .update(signed.join("."))
          .digest("base64url");
  return { authorization: `Bearer ${signed.join(".")}.${signature}` };
}

const user = token({ role: "user" });
const admin = token({ role: "admin", exp: 4e9 });

async function call(path, headers, value = undefined) {
  const { status, text } = await gateway.ask(path, { headers, body: JSON.stringify(value) });
  return [status, JSON.parse(text)];
}

beforeAll(async () => {
  gateway = await start([bin, "run", example], { MAX_UPLOAD_MB: "1" });
}, 100_000);

afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
  box.remove();
});

test("the page and the health check are open", async () => {
  expect(await call("/health", {})).toMatchObject([200, { status: "ok", version: "dev", checks: { database: "ok" } }]);
  const page = await gateway.ask("/any/page", { headers: { "accept-encoding": "gzip", "x-request-id": "r-1" } });
  expect(gunzipSync(page.bytes)).toEqual(readFileSync(join(example, "public", "index.html")));
  expect(page.headers["cache-control"]).toBe("public, max-age=300, stale-while-revalidate=60");
  await gateway.appears("stdout", "[info] GET /any/page (r-1) 200 ");
  expect(await call("/api/nothing", user)).toMatchObject([404, { code: 404, message: "Not found" }]);
});

test("the API wants a good token, and a new user the role admin", async () => {
  const claims = { role: "admin" };
  const refused = [{}, token(claims, "wrong"), token(claims, secret, "none"), token(claims, secret, "HS512")];
  for (const headers of [...refused, token({ ...claims, exp: 1e9 })]) {
    expect(await call("/api/users", headers)).toMatchObject([401, { code: 401 }]);
  }
  expect(await call("/api/users", user, {})).toMatchObject([403, { message: "Requires role: admin" }]);
  const { stdout } = await box.node([bin, "run", example, "--", "token", "admin"], { env: environment });
  expect((await call("/api/users", { authorization: `Bearer ${stdout.trim()}` }, {}))[0]).toBe(400);
});

test("users are checked, stored and listed without their passwords", async () => {
  const ada = { id: 1, name: "Ada'); --", email: "ada@example.org", role: "user" };
  expect(await call("/api/users", admin, { ...ada, role: "admin", password: "hunter2" })).toEqual([201, ada]);
  await call("/api/users", admin, { name: "Bo", email: "bo@example.org" });
  expect(await call("/api/users/1", user)).toEqual([200, ada]);
  expect(await call("/api/users?per_page=1", user)).toEqual([200, [ada]]);
  expect(await call("/api/users?per_page=1&page=2", user)).toMatchObject([200, [{ name: "Bo" }]]);
  expect(await call("/api/users/3", user)).toMatchObject([404, { message: "User not found" }]);
  expect(await call("/api/users/x", user)).toMatchObject([400, { field: "id" }]);
  expect(await call("/api/users", admin, { name: 7, email: "@" })).toMatchObject([400, { field: "name" }]);
  expect(await call("/api/users", admin, { name: "Cy", email: "" })).toMatchObject([400, { field: "email" }]);
  expect(await call("/api/users", admin, "x".repeat(6e6))).toMatchObject([413, { code: 413 }]);
  expect(readFileSync(box.path("gateway.db"), "latin1")).not.toContain("hunter2");
});

test("an avatar is limited, served and remembered by the session", async () => {
  const upload = (size, type) => {
    const body = new FormData();
    body.append("file", new Blob(["x".repeat(size)], { type }), "../me.png");
    return fetch(`${gateway.url}/api/users/avatar`, { method: "POST", headers: user, body });
  };
  const response = await upload(5, "image/png");
  const saved = JSON.parse(await response.text());
  expect(saved).toMatchObject({ filename: "me.png", size: 5 });
  expect((await gateway.ask(saved.url)).text).toBe("xxxxx");
  const [cookie] = response.headers.getSetCookie()[0].split(";");
  expect(await call("/api/users/avatar", { ...user, cookie })).toEqual([200, saved.url]);
  expect(await call("/api/users/avatar", { ...user, cookie: cookie.replace("uploads", "private") })).toEqual([
    200,
    null,
  ]);
  expect([(await upload(2 ** 20 + 1, "image/png")).status, (await upload(5, "text/html")).status]).toEqual([413, 415]);
});

test("CORS grants only the listed origin", async () => {
  const preflight = async (origin) => {
    const headers = { origin, "access-control-request-method": "POST" };
    const reply = await gateway.ask("/api/users", { method: "OPTIONS", headers });
    return ["allow-origin", "allow-credentials"].map((name) => reply.headers[`access-control-${name}`]);
  };
  expect(await preflight("http://localhost:5173")).toEqual(["http://localhost:5173", "true"]);
  expect(await preflight("https://stranger.example")).toEqual([undefined, undefined]);
});

test("a build serves HTTPS, limits each address whatever it claims to be, and ends on SIGTERM", async () => {
  makeCertificate(box);
  const env = { TLS_CERT: "server.crt", TLS_KEY: "server.key", RATE_LIMIT_RPM: "2", DATABASE_URL: "sqlite::memory:" };
  const built = await start(await box.launcher("built", example), env);
  const trust = { ca: readFileSync(box.path("server.crt")), servername: "localhost" };
  const statuses = [];
  for (const at of [1, 2, 3]) {
    statuses.push((await built.ask("/", { ...trust, headers: { "x-forwarded-for": `192.0.2.${at}` } })).status);
  }
  expect(statuses).toEqual([200, 200, 429]);
  built.child.kill("SIGTERM");
  expect(await built.ended).toMatchObject({ code: 0, stderr: "" });
});
