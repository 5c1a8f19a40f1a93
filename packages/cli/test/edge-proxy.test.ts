import { join } from "node:path";
import { expect } from "vitest";
import { patiently } from "./chromium.ts";
import { firstMatch, root, test } from "./harness.ts";
import { build, startDeno, startUpstream } from "./hosts.ts";

test("examples/edge-proxy caches an upstream in Deno KV", async ({ box }) => {
  const asked = [];
  const upstream = await startUpstream((request, response) => {
    const url = new URL(request.url, "http://upstream");
    const { key, q, days = "now" } = Object.fromEntries(url.searchParams);
    asked.push(`${url.pathname} ${key} ${q} ${days}`);
    response.writeHead(q === "atlantis" ? 500 : 200).end(`${q} ${days} #${asked.length}`);
  });
  await build(box, join(root, "examples", "edge-proxy"), "deno");
  const words = ["--allow-net", "--allow-env", "--unstable-kv", "deno/main.js"];
  const key = "weather-key-1234";
  const start = async (env) => {
    const proxy = startDeno(box, words, {
      PORT: "0",
      UPSTREAM_URL: `${upstream.origin}/v1`,
      WEATHER_API_KEY: key,
      ...env,
    });
    const origin = `http://127.0.0.1:${await firstMatch(proxy, /Listening on .*:(\d+)\n/)}`;
    const ask = async (path, { token = "my-token", method } = {}) => {
      const response = await fetch(origin + path, { method, headers: token ? { "X-API-Token": token } : {} });
      return { status: response.status, ...(await response.json()) };
    };
    return Object.assign(proxy, { ask });
  };
  const fresh = (data) => ({ status: 200, source: "upstream", data, cached: false });
  const cached = (data) => ({ status: 200, source: "cache", data, cached: true });
  const failure = (status, error, path) => ({ status, error, path, timestamp: expect.any(Number) });

  const unset = await startDeno(box, words, { CACHE_TTL: "soon" }).result;
  expect(unset).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/CACHE_TTL is malformed.*WEATHER_API_KEY is not set/s),
  });

  const proxy = await start();
  const london = "/api/weather/london";
  expect(await proxy.ask(london, { token: null })).toEqual(failure(401, "Missing API token", london));
  expect(await proxy.ask(london)).toEqual(fresh("london now #1"));
  expect(await proxy.ask(london)).toEqual(cached("london now #1"));
  expect(await proxy.ask("/api/forecast/S%C3%A3o%20Paulo%26key%3Dx/3")).toEqual(fresh("São Paulo&key=x 3 #2"));
  expect(asked).toEqual([`/v1/current.json ${key} london now`, `/v1/forecast.json ${key} São Paulo&key=x 3`]);
  expect(await proxy.ask("/api/cache/weather:london", { method: "DELETE" })).toEqual({
    status: 200,
    deleted: "weather:london",
  });
  expect(await proxy.ask(london)).toEqual(fresh("london now #3"));
  expect(await proxy.ask("/api/forecast/london/many")).toMatchObject({ status: 400 });
  expect(await proxy.ask("/api/stats")).toEqual({ status: "ok", target: "deno", timestamp: expect.any(Number) });
  for (const _ of [1, 2]) {
    expect(await proxy.ask("/api/weather/atlantis")).toEqual(
      failure(502, "The weather service gave no answer", "/api/weather/atlantis"),
    );
  }
  proxy.kill("SIGTERM");
  expect(await proxy.result).toMatchObject({ code: 0, stderr: "" });
  expect(proxy.log).toMatch(/^\[\d+ms\] GET \/api\/weather\/london$/m);

  // The cache outlives the process, and its entries expire.
  const again = await start({ CACHE_TTL: "1", API_TOKEN: "my-token" });
  expect(await again.ask(london)).toEqual(cached("london now #3"));
  expect(await again.ask(london, { token: "another" })).toEqual(failure(401, "Wrong API token", london));
  expect(await again.ask("/api/weather/oslo")).toEqual(fresh("oslo now #6"));
  await expect.poll(() => again.ask("/api/weather/oslo"), patiently).toEqual(fresh("oslo now #7"));

  upstream.close();
  upstream.closeAllConnections();
  expect(await again.ask("/api/weather/lima")).toMatchObject({ status: 502 });
  await expect.poll(() => again.log, patiently).toContain("GET /api/weather/lima");
  expect(proxy.log + again.log).not.toContain(key);
});
