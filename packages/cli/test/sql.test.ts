// The programs in test-fixtures/sql, which print the same on every database.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect } from "vitest";
import { isInstalled, password, startMariaDb, startPostgres } from "./database-servers.ts";
import { bin, printed, root, Sandbox, test } from "./harness.ts";

const fixture = (name) => join(root, "test-fixtures", "sql", name);
const portable = [
  "queries",
  "compound",
  "connections",
  "contention",
  "transactions",
  "migration",
  "types",
  "constraints",
  "foreign-tables",
  "counters",
];

// One cache, so that each program is compiled once.
const shared = new Sandbox();
afterAll(() => shared.remove());

const run = (name, ...args) => shared.stormc("run", fixture(`${name}.bs`), "--", ...args);
const expected = (name) => printed(readFileSync(fixture(`${name}.out`), "utf8"));

describe("SQLite", () => {
  test.for([...portable, "odd-tables-sqlite"])("%s", async (name, { box }) => {
    expect(await run(name, `sqlite:${box.path("test.db")}`)).toEqual(expected(name));
  });

  test.for([
    ["transactions", "unoptimised"],
    ["queries", "built"],
  ])("%s, %s", async ([name, mode], { box }) => {
    expect(await box.node(await box.launcher(mode, fixture(`${name}.bs`), ["sqlite:test.db"]))).toEqual(expected(name));
  });
});

for (const [product, start, programs] of [
  ["PostgreSQL", startPostgres, ["initdb", "postgres"]],
  ["MariaDB", startMariaDb, ["mariadb-install-db", "mariadbd"]],
]) {
  describe.skipIf(!isInstalled(product, ...programs))(product, () => {
    let server: Awaited<ReturnType<typeof start>>;
    beforeAll(async () => {
      server = await start();
    }, 120_000);
    afterAll(() => server?.stop(), 60_000);

    test.for([...portable, "server", product.toLowerCase(), `odd-tables-${product.toLowerCase()}`])(
      "%s",
      async (name) => {
        expect(await run(name, await server.create(name.replaceAll("-", "_")), String(server.port))).toEqual(
          expected(name),
        );
      },
    );

    test.runIf(product === "PostgreSQL")("the variables of PostgreSQL's own client", async () => {
      const url = await server.create("variables");
      const hostless = "postgres:///variables";
      const login = { PGPORT: String(server.port), PGUSER: "storm", PGPASSWORD: password };
      for (const [env, target, answer] of [
        [{ PGSSLMODE: "verify-full" }, url, /self.signed certificate/],
        [{ PGSSLMODE: "verify-full" }, `${url}?sslmode=disable`, /^plain/],
        [{ PGSSLMODE: "verify-ca", PGSSLROOTCERT: server.certificate }, url, /^encrypted/],
        [{ PGSSLMODE: "verify_full" }, url, /PGSSLMODE is not valid/],
        [{ PGCHANNELBINDING: "require" }, url, /PGCHANNELBINDING is set/],
        [{ ...login, PGHOST: "127.0.0.1" }, hostless, /^encrypted/],
      ]) {
        const { stdout } = await shared.node([bin, "run", fixture("connect.bs"), "--", target], { env });
        expect(stdout).toMatch(answer);
      }
    });

    test("TLS, sockets and refusals", async () => {
      const url = await server.create("secure");
      const named = url.replace("127.0.0.1", "localhost");
      const roots = `sslrootcert=${server.certificate}`;
      const cases = [
        [url, /^encrypted$/],
        [`${url}?sslmode=disable`, /^plain$/],
        [`${url}?sslmode=require`, /^encrypted$/],
        [`${url}?sslmode=verify-ca&${roots}`, /^encrypted$/],
        [`${named}?sslmode=verify-full&${roots}`, /^encrypted$/],
        [`${named}?sslmode=verify-full`, /self.signed certificate/],
        [`${url}?sslmode=verify-full&${roots}`, /does not match|needs the server's name/],
        [`${url}?sslrootcert=nowhere`, /Cannot read sslrootcert/],
        [`${url}?socket=${server.socket}`, /^plain$/],
        [`${url}?socket=${shared.path("none")}`, /Cannot connect to \w+ at .*none.*ENOENT/],
        [url.replace("word@", "word2@"), /Cannot connect to \w+ at 127.0.0.1, port \d+: .*(authentication|denied)/],
        [`${url}2`, /secure2/],
        [url.replace("%2F", "/"), /URL is not valid: write/],
        [url.replace("%2F", "%"), /URL is not valid: a %/],
        [`${url}?sslmode=yes`, /sslmode is one of/],
        [`${url}?ssl=true`, /its options are/],
        [`x${url}`, /it must start with/],
      ];
      const { stdout, stderr } = await run("connect", ...cases.map(([text]) => text));
      expect(stderr).toBe("");
      expect(stdout.trimEnd().split("\n")).toEqual(cases.map(([, answer]) => expect.stringMatching(answer)));
      for (const part of [password, "p@ss", "p%40ss"]) expect(stdout).not.toContain(part);
    });
  });
}
