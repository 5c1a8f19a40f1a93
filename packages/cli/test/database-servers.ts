// Private database servers on loopback, in temporary folders.
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import mysql from "mysql2/promise";
import pg from "pg";
import { makeCertificate } from "./certificate.ts";

export const password = "p@ss/word";

const debianPostgres = "/usr/lib/postgresql";
const folders = [
  ...(process.env.PATH ?? "").split(delimiter),
  "/usr/sbin",
  ...(existsSync(debianPostgres) ? readdirSync(debianPostgres).map((each) => join(debianPostgres, each, "bin")) : []),
];

export function findProgram(name) {
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** Whether the programs are there. If not it says what is skipped, or fails where nothing may be. */
export function isInstalled(what, ...programs) {
  const missing = programs.filter((name) => !findProgram(name));
  if (missing.length === 0) return true;
  const message = `the tests that need ${what}, since there is no ${missing.join(" or ")}`;
  if (process.env.STORMC_TEST_DATABASES === "required") throw new Error(`Cannot run ${message}.`);
  console.warn(`Skipping ${message}.`);
  return false;
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await promisify(server.close).call(server);
  return port;
}

/** A folder with a certificate, and the options that run a program there. Neither server runs as root. */
function makeHome() {
  const folder = mkdtempSync(join(tmpdir(), "stormc-db-"));
  makeCertificate({ folder });
  writeFileSync(join(folder, "password"), password);
  chmodSync(join(folder, "server.key"), 0o600);
  if (process.getuid?.() !== 0) return { cwd: folder };
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" })));
  for (const name of ["", ...readdirSync(folder)]) chownSync(join(folder, name), uid, gid);
  return { cwd: folder, uid, gid };
}

async function start({ scheme, install, serve, socket, connect, stopSignal }) {
  const home = makeHome();
  const port = await freePort();
  const [installer, ...installWords] = install(home.cwd);
  await promisify(execFile)(findProgram(installer), installWords, home);
  const [program, ...words] = serve(home.cwd, port);
  const child = spawn(findProgram(program), words, { ...home, stdio: ["ignore", "ignore", "pipe"] });
  const ended = once(child, "exit");
  const kill = () => child.kill(stopSignal);
  process.once("exit", kill);
  let log = "";
  child.stderr.on("data", (chunk) => {
    log += chunk;
  });
  const stop = async () => {
    kill();
    await ended;
    rmSync(home.cwd, { recursive: true, force: true });
  };

  let admin: { query(sql: string): unknown; end(): unknown } | undefined;
  for (const deadline = Date.now() + 60_000; !admin; ) {
    try {
      admin = await connect(home.cwd, port);
    } catch (error) {
      if (child.exitCode !== null || Date.now() > deadline) {
        await stop();
        throw new Error(`${program} did not start: ${error.message}\n${log}`);
      }
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
  return {
    port,
    socket: socket(home.cwd, port),
    certificate: join(home.cwd, "server.crt"),
    /** Makes an empty database, and gives its URL. */
    async create(name) {
      await admin.query(`CREATE DATABASE ${name}`);
      return `${scheme}://storm:${encodeURIComponent(password)}@127.0.0.1:${port}/${name}`;
    },
    async stop() {
      await admin.end();
      await stop();
    },
  };
}

export function startPostgres() {
  const settings = (home) => [
    "listen_addresses=127.0.0.1",
    "fsync=off",
    "deadlock_timeout=50ms",
    "ssl=on",
    `ssl_cert_file=${home}/server.crt`,
    `ssl_key_file=${home}/server.key`,
  ];
  return start({
    scheme: "postgres",
    install: () => "initdb -D data -U storm --pwfile password -A scram-sha-256 -E UTF8 --locale C --no-sync".split(" "),
    serve: (home, port) => ["postgres", "-D", "data", "-p", port, "-k", home, ...settings(home).map((s) => `--${s}`)],
    socket: (home, port) => join(home, `.s.PGSQL.${port}`),
    stopSignal: "SIGQUIT",
    async connect(_, port) {
      const client = new pg.Client({ host: "127.0.0.1", port, user: "storm", password, database: "postgres" });
      await client.connect();
      return client;
    },
  });
}

export function startMariaDb() {
  const common = (home) => ["--no-defaults", `--datadir=${home}/data`, "--innodb-log-file-size=8M"];
  const socket = (home) => join(home, "socket");
  return start({
    scheme: "mysql",
    install: (home) => [
      "mariadb-install-db",
      ...common(home),
      "--auth-root-authentication-method=normal",
      "--skip-test-db",
    ],
    serve: (home, port) => [
      "mariadbd",
      ...common(home),
      `--port=${port}`,
      `--socket=${socket(home)}`,
      `--ssl-cert=${home}/server.crt`,
      `--ssl-key=${home}/server.key`,
      "--bind-address=127.0.0.1",
      "--innodb-flush-log-at-trx-commit=0",
    ],
    socket,
    stopSignal: "SIGKILL",
    async connect(home) {
      const admin = await mysql.createConnection({ socketPath: socket(home), user: "root" });
      await admin.query("GRANT ALL ON *.* TO storm@'%' IDENTIFIED BY ?", [password]);
      return admin;
    },
  });
}
