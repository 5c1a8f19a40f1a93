// TLS against other implementations, on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import net from "node:net";
import { createServer } from "node:tls";
import { makeCertificate } from "./certificate.ts";
import { finished, firstMatch, printed, test } from "./harness.ts";

function openssl(box, words) {
  return spawn("openssl", words.split(" "), { cwd: box.folder, timeout: 60_000 });
}

const uses = "use core:io; use core:net; use crypto;";

const server = (setup = "") => `${uses}
void main() {
  ServerContext context(Certificate:loadPEM(cwdUrl / "server.crt").loadKeyPEM(cwdUrl / "server.key"));
  ${setup}
  unless (listener = listen(toAddress("127.0.0.1"))) return;
  print("port \${listener.local.port}");
  unless (socket = listener.accept) return;
  Session session = context.connect(socket);
  session.output.write("you said \${Utf8Input(session.input).readLine}\\n".toUtf8);
  session.close();
}`;

const client = (port, body) => `${uses}
void main() {
  unless (socket = connect("127.0.0.1", ${port})) return;
  Session session = ClientContext:systemDefault().connect(socket, "localhost");
  ${body}
}`;

async function runClient(box, source, env) {
  box.write({ "client.bs": source });
  return box.node(await box.launcher("optimised", "client.bs"), { env });
}

async function askServer(box, source, options) {
  makeCertificate(box);
  box.write({ "server.bs": source });
  const storm = box.start(await box.launcher("optimised", "server.bs"));
  const served = finished(storm);
  const port = await firstMatch(storm, /port (\d+)\n/);
  const checks = "-CAfile server.crt -verify_hostname localhost -verify_return_error";
  const peer = openssl(box, `s_client -connect 127.0.0.1:${port} -quiet ${checks} ${options}`);
  peer.stdin.on("error", () => {}).end("hello\n");
  return { asked: await finished(peer), served: await served };
}

async function reversingServer(box, version) {
  makeCertificate(box);
  const peer = openssl(box, `s_server -accept 127.0.0.1:0 -naccept 1 -rev -cert server.crt -key server.key ${version}`);
  const ended = finished(peer);
  return { port: await firstMatch(peer, /ACCEPT .*:(\d+)\n/), ended };
}

const askReversed = `session.output.write("hello\\n".toUtf8); print(Utf8Input(session.input).readLine); session.close();`;

for (const version of ["-tls1_2", "-tls1_3"]) {
  test.concurrent(`the server answers openssl s_client ${version}`, async ({ box, expect }) => {
    const { asked, served } = await askServer(box, server(), version);

    expect(asked, asked.stderr).toMatchObject({ code: 0, stdout: "you said hello\n" });
    expect(served).toMatchObject({ code: 0, stderr: "" });
  });

  test.concurrent(`the client talks to openssl s_server ${version}`, async ({ box, expect }) => {
    const { port, ended } = await reversingServer(box, version);

    expect(await runClient(box, client(port, askReversed), { SSL_CERT_FILE: "server.crt" })).toEqual(
      printed("olleh\n"),
    );
    await ended;
  });
}

test.concurrent("Node's switch for turning verification off has no effect", async ({ box, expect }) => {
  const { port, ended } = await reversingServer(box, "-tls1_3");
  const result = await runClient(box, client(port, askReversed), { NODE_TLS_REJECT_UNAUTHORIZED: "0" });

  expect(result).toMatchObject({ code: 1, stdout: "" });
  expect(result.stderr).toMatch(/certificate was refused: self.signed certificate.*client\.bs:4/s);
  await ended;
});

const weakCipher = "-tls1_2 -cipher ECDHE-RSA-AES128-SHA";

test.concurrent("a weak cipher is refused, and the client is told", async ({ box, expect }) => {
  const { asked, served } = await askServer(box, server(), weakCipher);

  expect(asked.stderr).toContain("alert handshake failure");
  expect(served.stderr).toContain("no shared cipher");
});

test.concurrent("a weak cipher can be allowed", async ({ box, expect }) => {
  const { asked } = await askServer(box, server("context.strongCiphers = false;"), weakCipher);

  expect(asked.stdout, asked.stderr).toBe("you said hello\n");
});

test.concurrent("a client that only writes loses nothing to tickets that come late", async ({ box, expect }) => {
  makeCertificate(box);
  const [cert, key] = ["server.crt", "server.key"].map((name) => readFileSync(box.path(name)));
  const sink = createServer({ cert, key }).listen(0, "127.0.0.1");
  const received = once(sink, "secureConnection").then(async ([socket]) => {
    let count = 0;
    socket.on("error", () => {}).on("data", (chunk) => (count += chunk.length));
    await new Promise((resolve) => socket.on("close", resolve));
    return count;
  });
  // Passes on the client's hello, and then takes no more for a while.
  const relay = net.createServer({ allowHalfOpen: true }, (near) => {
    const far = net.connect(sink.address().port, "127.0.0.1").on("error", () => {});
    far.pipe(near.on("error", () => far.destroy()));
    near.once("data", (hello) => {
      far.write(hello);
      near.pause();
      setTimeout(() => near.pipe(far), 300);
    });
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const body = "Buffer b = buffer(500000); b.filled = b.count; session.output.write(b);";

  expect(await runClient(box, client(relay.address().port, body), { SSL_CERT_FILE: "server.crt" })).toEqual(
    printed(""),
  );
  expect(await received).toBe(500000);
  for (const listener of [sink, relay]) listener.close();
});
