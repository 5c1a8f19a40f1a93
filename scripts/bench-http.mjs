// The figures of the http package, on loopback. They need wrk, and Linux for the memory of a running server.
import { spawn, spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BenchError, env, node, runOnce, scratch, stormc, withMemory, writeScratch } from "./bench-measure.mjs";

const helloStorm = `use core:net;
use http;

void main() {
    RoutingServer server;
    server.route(["hello"], (request) => Response("Hello, world!"));
    print(server.start(toAddress("127.0.0.1")).port.toS);
    server.awaitClose();
}
`;

const helloScript = `const server = require("node:http").createServer((request, response) => {
  response.writeHead(200, { "content-type": "text/html; charset=utf-8", "content-length": 13 });
  response.end("Hello, world!");
});
server.listen(0, "127.0.0.1", () => console.log(String(server.address().port)));
`;

const gigabyte = `use core:io;
use core:net;
use http;

Body gigabyte() {
    Body("application/octet-stream", (OStream out) => {
        Buffer piece = ("x" * 65536).toUtf8;
        for (Nat i = 0; i < 16384; i++)
            out.write(piece);
    });
}

Str counted(IStream input) {
    Word total = 0;
    Buffer piece = buffer(65536);
    while (input.more) {
        piece.filled = 0;
        total += input.read(piece).filled.word;
    }
    total.toS;
}
`;

const workingStorm = `${gigabyte}
void main() {
    RoutingServer server;
    server.route(["nap"], (request) => { sleep(1 s); Response("rested"); });
    server.route(["down"], (request) => Response(gigabyte));
    server.routeStream(["up"], (request) => Response(counted(request.input)));
    print(server.start(toAddress("127.0.0.1")).port.toS);
    server.awaitClose();
}
`;

const streamingClient = `${gigabyte}
void main() {
    Client client;
    Url site = httpUrl("127.0.0.1:" + argv[0]);
    print(client.post(site / "up", gigabyte).text);
    print(counted(client.request(site / "down")));
}
`;

const nappingClient = `const ask = () => new Promise((resolve) => {
  const socket = require("node:net").connect(Number(process.argv[2]), "127.0.0.1");
  socket.once("data", (reply) => resolve(reply.includes("rested"))).write("GET /nap HTTP/1.0\\r\\n\\r\\n");
});
Promise.all(Array.from({ length: 1000 }, ask)).then((all) => console.log(String(all.filter(Boolean).length)));
`;

/** Calls `use` with a server that has printed its port, and stops the server afterwards. */
function withServer({ command }, use) {
  const path = join(scratch, "port");
  const output = openSync(path, "w");
  const child = spawn(command[0], command.slice(1), { env, stdio: ["ignore", output, "inherit"] });
  closeSync(output);
  try {
    for (let waited = 0; !readFileSync(path, "utf8").endsWith("\n"); waited++) {
      if (waited === 1200) throw new BenchError(`${command.join(" ")} did not start`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    }
    const port = readFileSync(path, "utf8").trim();
    const megabytes = (name) => readFileSync(`/proc/${child.pid}/status`, "utf8").match(`${name}:\\s*(\\d+)`)[1] / 1024;
    return use({ port, url: `http://127.0.0.1:${port}`, megabytes });
  } finally {
    child.kill();
  }
}

function wrk(server, seconds) {
  const words = ["-t1", "-c64", `-d${seconds}s`, `${server.url}/hello`];
  const { status, stdout, stderr } = spawnSync("wrk", words, { encoding: "utf8" });
  if (status !== 0 || /Socket errors|Non-2xx/.test(stdout)) throw new BenchError(`wrk met errors:\n${stdout}${stderr}`);
  return { count: Number(/(\d+) requests in/.exec(stdout)[1]), rate: Number(/Requests\/sec:\s*(\S+)/.exec(stdout)[1]) };
}

export const storm = (name, source, ...words) => stormc("run", writeScratch(`${name}.bs`, source), "--", ...words);
const shown = (megabytes) => `${megabytes.toFixed(0)} MB`;

/** A figure that says why it is left out where it cannot be taken. */
export function needing(label, tool, figure) {
  return (runs) => {
    if (!existsSync("/proc/self/status")) return [[label, "needs Linux"]];
    return tool && spawnSync(tool, ["--version"]).error ? [[label, `needs ${tool}`]] : figure(label, runs);
  };
}

/** The requests a second that two servers answer at /hello, taking turns. */
export function compareServers(label, runs, ownProgram, otherLabel, otherProgram) {
  return withServer(ownProgram, (own) =>
    withServer(otherProgram, (other) => {
      const best = [0, 0];
      for (const server of [own, other]) wrk(server, 1);
      for (let run = 0; run < runs; run++) {
        for (const [at, server] of [own, other].entries()) best[at] = Math.max(best[at], wrk(server, 3).rate);
      }
      return [[label, best[0].toFixed(0), otherLabel, best[1].toFixed(0), (best[0] / best[1]).toFixed(2)]];
    }),
  );
}

function serving(label, runs) {
  const bare = node(writeScratch("serving.js", helloScript));
  return compareServers(label, runs, storm("serving", helloStorm), "bare node:http", bare);
}

function endurance(label) {
  return withServer(storm("serving", helloStorm), (server) => {
    let served = 0;
    const [early, late] = [200_000, 1_200_000].map((goal) => {
      while (served < goal) served += wrk(server, 2).count;
      return server.megabytes("VmRSS");
    });
    return [[label, shown(late), "200,000 requests", shown(early), (late / early).toFixed(2)]];
  });
}

function napping(label) {
  return withServer(storm("working", workingStorm), (server) => {
    const { milliseconds } = runOnce(node(writeScratch("napping.js", nappingClient), server.port), "1000\n");
    return [[label, `${milliseconds.toFixed(0)} ms`]];
  });
}

function streaming(label) {
  return withServer(storm("working", workingStorm), (server) => {
    const client = storm("streaming", streamingClient, server.port);
    const expected = `${2 ** 30}\n`.repeat(2);
    // The first run fills the cache.
    runOnce(client, expected);
    const { milliseconds, megabytes } = runOnce(withMemory(client), expected);
    return [
      [label, `${milliseconds.toFixed(0)} ms`],
      ["The same, the server's peak", shown(server.megabytes("VmHWM"))],
      ["The same, the client's peak", shown(megabytes)],
    ];
  });
}

export const httpFigures = {
  serving: needing("HTTP requests a second", "wrk", serving),
  endurance: needing("Memory after 1,000,000 more", "wrk", endurance),
  napping: needing("1,000 requests that sleep 1 s", null, napping),
  streaming: needing("1 GB up and 1 GB down", null, streaming),
};
