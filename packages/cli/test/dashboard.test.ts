import { join } from "node:path";
import { expect } from "vitest";
import WebSocket from "ws";
import { patiently, test } from "./chromium.ts";
import { bin, root } from "./harness.ts";
import { portOf, watched } from "./hosts.ts";

test("examples/dashboard works in two tabs", async ({ box, page }) => {
  const env = { PORT: "0", API_TOKEN: "rest-token", TMPDIR: box.top };
  const serving = watched(box.start([bin, "serve", join(root, "examples", "dashboard")], { env }));
  const origin = `http://127.0.0.1:${await portOf(serving, "api")}`;
  const events = `ws://127.0.0.1:${await portOf(serving, "events")}/ws`;
  const rest = async (path, body, token = "rest-token") => {
    const options = {
      method: body ? "POST" : "GET",
      body: JSON.stringify(body),
      headers: { Authorization: `Bearer ${token}` },
    };
    const response = await fetch(`${origin}/api${path}`, options);
    return [response.status, await response.json()];
  };
  const first = { id: 1, name: "First user", email: "first@example.org" };
  expect(await rest("/users", { name: first.name, email: first.email })).toEqual([201, first]);
  expect(await rest("/users/1")).toEqual([200, first]);
  expect(await rest("/users/2")).toEqual([404, { error: "No such user" }]);
  expect(await rest("/users", undefined, "guess")).toEqual([401, { error: "Wrong token" }]);
  const preflight = { Origin: "https://example.org", "Access-Control-Request-Method": "POST" };
  const allowed = await fetch(`${origin}/api/users`, { method: "OPTIONS", headers: preflight });
  expect(allowed.headers.get("access-control-allow-origin")).toBe("*");

  const other = await page.context().browser().newPage();
  const shows = (tab, selector) => expect.poll(() => tab.locator(selector).allInnerTexts(), patiently);
  await other.goto(`${origin}/index.html`);
  await shows(other, "#problem").toEqual(["Wrong token"]);
  for (const tab of [page, other]) {
    await tab.goto(`${origin}/#rest-token`);
    await shows(tab, "#users li").toEqual(["First user (first@example.org)"]);
    await shows(tab, "#status").toEqual(["Connected"]);
  }
  const add = async (name, email) => {
    await page.getByLabel("Name").fill(name);
    await page.getByLabel("Email").fill(email);
    await page.getByRole("button", { name: "Add" }).click();
  };
  await add("<i>Second</i>", "second@example.org");
  for (const tab of [page, other]) {
    await shows(tab, "#users li").toEqual([expect.any(String), "<i>Second</i> (second@example.org)"]);
    await shows(tab, "#events li").toEqual([expect.stringContaining("[user] <i>Second</i> has joined")]);
  }
  expect(page.heard).toEqual([]);
  await add("Third", "second@example.org");
  await shows(page, "#problem").toEqual(["That email address is taken"]);

  const send = (message) => {
    const socket = new WebSocket(events).on("open", () => socket.send(message));
    return new Promise((resolve) => socket.on("close", resolve));
  };
  expect(await send("no event")).toBe(4000);
  const closed = send(JSON.stringify({ kind: "deploy", payload: "Version 2", timestamp: new Date().toISOString() }));
  await shows(other, "#events li b").toEqual(["[deploy]", "[user]"]);

  serving.kill("SIGINT");
  expect([await closed, (await serving.result).code]).toEqual([1001, 0]);
  await shows(other, "#status").toEqual(["Disconnected"]);
  expect(serving.log).toMatch(/^api {4}\| POST \/api\/calls\/create 200 /m);
});
