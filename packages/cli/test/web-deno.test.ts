// What the web package does in its own way on Deno: the store, WebSockets and closing.
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import WebSocket from "ws";
import { root, test } from "./harness.ts";
import { build, startDeno } from "./hosts.ts";
import { served } from "./web-harness.ts";

test("on Deno the store outlives the process, and sockets are closed with it", async ({ box }) => {
  await build(box, join(root, "test-fixtures/web/server"), "deno");
  const start = () => served(startDeno(box, ["-A", "--unstable-kv", "deno/main.js"], { PORT: "0", API_KEY: "a key" }));
  let app = await start();
  const store = async (key, options = {}) => JSON.parse((await app.ask(`/store/${key}`, options)).text);
  const put = (key, body) => store(key, { method: "PUT", body });

  const long = `a${"🌧".repeat(50_000)}`;
  expect(await put("long", long)).toBe(long);
  await put("shrunk", long);
  expect(await put("shrunk", "b")).toBe("b");
  expect(await store("shrunk", { method: "DELETE" })).toBe(null);
  expect(await put("huge", "x".repeat(300_001))).toEqual({ error: "Internal server error" });
  await put("brief?for=20ms", "c");
  await sleep(30);
  expect(await store("brief")).toBe(null);
  expect((await app.ask("/who")).text).toBe("127.0.0.1 false {} null");

  const guests = [];
  for (const count of [1, 2]) {
    guests.push(new WebSocket(`${app.url.replace("http", "ws")}/chat`));
    expect(String((await once(guests.at(-1), "message"))[0])).toBe(`welcome ${count}`);
  }
  guests[1].send(Buffer.of(0, 255));
  expect(await once(guests[0], "message")).toEqual([Buffer.of(0, 255), true]);
  guests[1].send("x".repeat(1001));
  expect((await once(guests[1], "close"))[0]).toBe(1009);

  const closed = once(guests[0], "close");
  const slow = app.ask("/slow");
  await app.appears("stdout", "slow began");
  app.child.kill("SIGTERM");
  expect([(await closed)[0], (await slow).text, (await app.ended).code]).toEqual([1001, "slow ended", 0]);

  app = await start();
  expect(await store("long")).toBe(long);
});
