// What sockets do that only a peer outside the program can see.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { firstMatch, printed, test } from "./harness.ts";

const program = (body) => `use core:io; use core:net; void main() { ${body} }`;

test.concurrent("all that was written reaches a slow peer, though main ends at once", async ({ box, expect }) => {
  const server = createServer({ pauseOnConnect: true }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const received = once(server, "connection").then(async ([socket]) => {
    let count = 0;
    for await (const chunk of socket) {
      count += chunk.length;
      await setTimeout(1);
    }
    return count;
  });
  const source = program(`
    unless (s = connect("127.0.0.1", ${server.address().port})) return;
    Buffer b = buffer(20000000); b.filled = b.count;
    s.output.write(b);`);

  expect(await box.runSource(source)).toEqual(printed(""));
  expect(await received).toBe(20_000_000);
  server.close();
});

test.concurrent("connect gives up after its timeout", async ({ box, expect }) => {
  // A listener that is stuck leaves new connections unanswered once its queue is full.
  const stuck = box.start([
    "-e",
    `const server = net.createServer().listen({ host: "127.0.0.1", port: 0, backlog: 1 }, () => {
      fs.writeSync(1, server.address().port + "\\n");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    });`,
  ]);
  const port = await firstMatch(stuck, /(\d+)\n/);
  const fillers = Array.from({ length: 8 }, () => connect(Number(port), "127.0.0.1").on("error", () => {}));
  const result = await box.runSource(
    program(`Moment start; print("\${connect("127.0.0.1", ${port}, 100 ms).any} \${Moment() - start >= 90 ms}");`),
  );
  for (const socket of fillers) socket.destroy();
  stuck.kill();

  expect(result).toEqual(printed("false true\n"));
});
