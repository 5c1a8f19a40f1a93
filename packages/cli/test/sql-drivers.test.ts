// Servers that misbehave and drivers that are too old, which only stand-ins can show.
import { once } from "node:events";
import { cpSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { printed, root, test } from "./harness.ts";

const opener = `use sql;
void main() {
    for (url in argv) {
        try { openDatabase(url).close(); print("closed"); } catch (SQLConnectionError e) { print(e.msg); }
    }
}`;

async function listen(serve) {
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    onTestFinished(() => void socket.destroy());
    serve(socket.on("error", () => {}));
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}

/** A PostgreSQL that says it is ready so many times, and then never speaks or hangs up. */
const frozenAfter = (answers) =>
  listen((socket) => {
    const [loggedIn, ready] = ["R\0\0\0\b\0\0\0\0", "Z\0\0\0\x05I"];
    let left = answers;
    socket.on("data", () => left-- > 0 && socket.write(left === answers - 1 ? loggedIn + ready : ready));
  });

test("a frozen server holds up neither connecting nor closing, and MySQL is asked for its key", async ({ box }) => {
  const packet = (number, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    return Buffer.concat([Buffer.from([body.length, 0, 0, number]), body]);
  };
  let lastWords: number[] = [];
  // A MySQL 8 without TLS, which does not have the account in its cache.
  const mysql = await listen((socket) => {
    const capabilities = [0xdf, 0xf7, 255, 2, 0, 0x0f, 0, 21, ...Buffer.alloc(10)];
    const greeting = [[10], "8.4.0\0", [1, 0, 0, 0], "abcdefgh\0", capabilities, "ijklmnopqrst\0"];
    socket.write(packet(0, ...greeting, "caching_sha2_password\0"));
    socket.on("data", (data) => {
      lastWords = [...data.subarray(4)];
      if (data[3] === 1) socket.write(packet(2, [1, 4]));
      else socket.destroy();
    });
  });
  box.write({ "open.bs": opener });
  const urls = [
    `postgres://u@${await frozenAfter(2)}/d?sslmode=disable`,
    `postgres://u@${await frozenAfter(1)}/d?sslmode=disable&connect_timeout=1`,
    `mysql://u:example@${mysql}/d`,
  ];
  const { stdout } = await box.stormc("run", "open.bs", "--", ...urls);
  expect(stdout).toMatch(/^closed\nCannot connect to PostgreSQL .*timeout expired\nCannot connect to MySQL .*\n$/);
  expect(lastWords).toEqual([2]);
});

test("a driver that is too old is named", async ({ box }) => {
  for (const part of ["bin", "dist", "package.json"]) {
    cpSync(join(root, part), box.path(join("stormc", part)), { recursive: true });
  }
  box.write({
    "open.bs": opener,
    "node_modules/pg/index.js": "exports.Client = class {};",
    "node_modules/mysql2/index.js": "exports.createConnection = () => {};",
  });
  const urls = ["postgres", "mysql"].map((scheme) => `${scheme}:///d?socket=${box.path("none")}`);
  const lines = `The npm package 'pg' is too old: 8.7 or later is needed. Update it with: npm install pg@latest
The npm package 'mysql2' is too old: 3.24 or later is needed. Update it with: npm install mysql2@latest
`;
  const words = [box.path("stormc/bin/stormc.cjs"), "run", "open.bs", "--", ...urls];
  expect(await box.node(words, { env: { NODE_PATH: "" } })).toEqual(printed(lines));
});
