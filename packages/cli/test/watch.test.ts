import { readFileSync, renameSync, rmSync } from "node:fs";
import { expect, vi } from "vitest";
import { bin, finished, printing, test } from "./harness.ts";

/** Starts a watch. `next` waits for output that matches, past what has matched before, and gives its first group. */
function startWatch(box, ...words) {
  const child = box.start([bin, ...words]);
  const ended = finished(child);
  let unread = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      unread += chunk;
    });
  }
  const next = async (pattern) => {
    await vi.waitFor(() => expect(unread).toMatch(pattern), { timeout: 60_000, interval: 20 });
    const match = pattern.exec(unread);
    unread = unread.slice(match.index + match[0].length);
    return match[1];
  };
  return { child, ended, next };
}

test.concurrent("run --watch restarts, outlives errors, and leaves no program behind", async ({
  box,
  onTestFinished,
}) => {
  const looping = (text) => `void main() { print("${text} " + argv()[0]); sleep(1 ms); do {} }`;
  box.write({ "app/main.bs": looping("one") });
  const { child, ended, next } = startWatch(box, "app", "--watch", "--", "--watch");
  onTestFinished(() => child.kill());
  await next(/one --watch/);

  for (const text of ["two", "three"]) {
    box.write({ saved: looping(text) });
    renameSync(box.path("saved"), box.path("app/main.bs"));
    await next(new RegExp(`${text} --watch`));
  }
  box.write({ "app/new.bs": "void" });
  await next(/new.bs:1:5: error.*failed; waiting for changes/s);
  rmSync(box.path("app/new.bs"));
  await next(/three --watch/);

  // The program holds the same pipes, so they close only if it has ended too.
  child.kill("SIGINT");
  expect((await ended).code).toBe("SIGINT");
});

test.concurrent("build --watch waits for a missing path, and builds again", async ({ box, onTestFinished }) => {
  const { child, next } = startWatch(box, "build", "a.bs", "-o", "out", "--watch");
  onTestFinished(() => child.kill());
  await next(/cannot open 'a.bs'.*waiting for changes/s);
  for (const text of ["first", "second"]) {
    box.write({ "a.bs": printing(text) });
    await next(/done; waiting for changes/);
    expect(readFileSync(box.path("out/program.js"), "utf8")).toContain(text);
  }
});

test.concurrent("test --watch finds the tests of a new folder", async ({ box, onTestFinished }) => {
  box.write({ "app/a.bs": "use test; test A { check true; }" });
  const { child, next } = startWatch(box, "test", "app", "--watch");
  onTestFinished(() => child.kill());
  await next(/1 test passed.*ended with exit code 0/s);
  box.write({ "app/more/b.bs": "use test; test B { check false; }" });
  expect(await next(/(\d of \d) tests failed.*ended with exit code 1/s)).toBe("1 of 2");
});
