// What a program with threads does when something goes wrong, and when it ends.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "vitest";
import { modes, printed, test } from "./harness.ts";

const linux = process.platform === "linux";
const withoutColumns = (text) => text.replace(/(\.bs:\d+):\d+/g, "$1");

describe.concurrent.each(modes.filter((mode) => mode !== "unoptimised"))("%s", (mode) => {
  test("a deadlock between OS threads says where each user thread waits", async ({ box, expect }) => {
    const source = `use core:sync;
      thread Store;
      void take(Lock lock) on Store { Lock:Guard guard(lock); }
      void idle(Event event) { event.wait(); }
      void main() {
          Lock lock;
          for (Nat i = 0; i < 3; i++) spawn idle(Event());
          Lock:Guard guard(lock);
          print("before");
          take(lock);
      }`;
    const { code, stdout, stderr } = await box.runSource(source, mode);
    expect([code, stdout]).toEqual([1, "before\n"]);
    expect(withoutColumns(stderr)).toBe(`Deadlock: every thread is waiting, and none is left to wake them.
  On Compiler, a user thread waits for a call to Store:
    at main (program.bs:10)
  On Compiler, 3 user threads wait for an Event:
    at idle (program.bs:4)
    at spawn in main (program.bs:7)
  On Store, a user thread waits for a Lock:
    at take (program.bs:3)
`);
  });

  test("so does one on a single OS thread", async ({ box, expect }) => {
    const { code, stderr } = await box.runSource("void main() {\n Future<Int>().result;\n}", mode);
    expect([code, withoutColumns(stderr)]).toEqual([
      1,
      expect.stringContaining("for a Future:\n    at main (program.bs:2)"),
    ]);
  });

  test("a trace goes on through the threads that waited", async ({ box, expect }) => {
    const source = `thread A; thread B;
      void inner() on B { yield(); throw UsageError("refused"); }
      void outer() on A { inner(); }
      void main() { outer(); }`;
    const { code, stderr } = await box.runSource(source, mode);
    const trace = "    at inner (program.bs:2)\n    at outer (program.bs:3)\n    at main (program.bs:4)\n";
    expect([code, withoutColumns(stderr)]).toEqual([1, `refused\n${trace}`]);
  });

  test("the end of main stops busy threads, and loses none of what they printed", async ({ box, expect }) => {
    const source = `use core:sync;
      void chatter(Sema printed) { for (Nat i = 0; i < 5000; i++) print("\${i}"); printed.up(); while (true) {} }
      void doze() { sleep(1 h); }
      Int main() { Sema printed(0); spawn(Thread()) doze(); spawn(Thread()) chatter(printed); printed.down(); 3; }`;
    const lines = Array.from({ length: 5000 }, (_, at) => `${at}\n`).join("");
    expect(await box.runSource(source, mode)).toEqual({ code: 3, stdout: lines, stderr: "" });
  });
});

describe.concurrent("OS threads", () => {
  test("waiting for a thread that computes or sleeps is no deadlock", async ({ box, expect }) => {
    const source = `thread Far;
      void slow() on Far { Moment start; while (Moment() - start < 200 ms) {} sleep(200 ms); }
      void main() { slow(); print("done"); }`;
    expect(await box.runSource(source)).toEqual(printed("done\n"));
  });

  test("lines that threads print at once stay whole", async ({ box, expect }) => {
    const source = `void flood(Str text) { for (Nat i = 0; i < 20000; i++) print(text); }
      void main() { var other = spawn(Thread()) flood("ä" * 30); flood("b" * 30); other.result; }`;
    const lines = (await box.runSource(source)).stdout.trimEnd().split("\n");
    expect([lines.length, new Set(lines)]).toEqual([40_000, new Set(["ä".repeat(30), "b".repeat(30)])]);
  });

  test("a thread that dies fails its callers, now and later", async ({ box, expect }) => {
    box.write({
      "app.bs": `thread Deep; thread Greedy;
        Int down(Int n) { if (n == 1) throw UsageError("odd"); down(n + 2) + 1; }
        void overflow() on Deep { down(0); }
        void harmless() on Deep {}
        void hoard() on Greedy { Str[][] all; while (true) all << Array<Str>(100000, "x"); }
        void attempt(fn()->void call) { try { call.call(); } catch (ThreadDied e) { print(e.message); } }
        void main() { attempt(&overflow()); attempt(&harmless()); attempt(&hoard()); }`,
    });
    const { code, stdout, stderr } = await box.node([
      "--max-old-space-size=100",
      ...(await box.launcher("optimised", "app.bs")),
    ]);
    expect(stdout).toMatch(
      /^(The OS thread Deep has died. Stack overflow.*\n){2}The OS thread Greedy has died. Out of memory/,
    );
    expect([code, stderr]).toEqual([0, expect.stringContaining("at down (app.bs:2:")]);
  });

  test.runIf(linux)("a failed write on another thread is reported at the exit", async ({ box, expect }) => {
    const source = `use core:io; thread Far;
      void spill() on Far { parsePath("/dev/full").write().write("x".toUtf8); }
      void main() { spill(); }`;
    const { code, stderr } = await box.runSource(source);
    expect([code, stderr]).toEqual([1, expect.stringContaining("Failed to write to '/dev/full'")]);
  });

  test.runIf(linux)(
    "unreachable threads and actors are released, and reachable ones are not",
    async ({ box, expect }) => {
      const source = `use core:io;
      class Holder on ? { Byte[] data = Array<Byte>(1000000, 1b); Nat size() { data.count; } }
      Nat status(Str name) {
          for (line in parsePath("/proc/self/status").lines)
              if (line.startsWith(name)) return line.cut(line.begin + name.count, line.find("kB")).trimWhitespace.toNat;
          0;
      }
      void briefly() { Holder(Thread()).size; }
      void main() {
          Thread thread;
          Holder kept(thread);
          // The last one may linger in a temporary of main.
          Nat before = status("Threads:") + 1;
          for (Nat i = 0; i < 20; i++) briefly();
          for (Nat i = 0; i < 200 & status("Threads:") > before; i++) { gc(); sleep(50 ms); }
          print("threads: \${status("Threads:") <= before}");
          for (Nat i = 0; i < 2000; i++) Holder(thread);
          print("memory: \${status("VmHWM:") < 1000000} \${kept.size}");
      }`;
      expect(await box.runSource(source)).toEqual(printed("threads: true\nmemory: true 1000000\n"));
    },
  );

  test("a program that starts none carries no trace of them", async ({ box, expect }) => {
    box.write({
      "app.bs": `class Tally on Compiler { Int n; void add(Int[] all) { for (x in all) n += x; } }
        void main() { Tally tally; tally.add([1, 2]); print("\${tally.n} \${Thread:current.isCurrent}"); }`,
    });
    const [main] = await box.launcher("built", "app.bs");
    expect(await box.node([main])).toEqual(printed("3 true\n"));
    const code = ["program.js", "runtime.js"].map((name) => readFileSync(join(main, "..", name), "utf8")).join("");
    // These are about the messages of exceptions.
    const rest = code.replace(/\b(reportWithMessage|errorMessage|setErrorMessage)\b/g, "");
    expect(rest).not.toMatch(/function\*|Supervisor|Message/);
    // Any program that prints has these, for a Windows console and for the worker that writes what a flood has left.
    const declarations = rest.split(/^(?=function |const |var )/m);
    const namesOfThose = (word) =>
      declarations.filter((text) => text.includes(word)).map((text) => /\w+ (\w+)/.exec(text)[1]);
    expect(namesOfThose("worker_threads")).toEqual(["terminalStream", "startWorker", "workerScript"]);
    expect(namesOfThose("startWorker(")).toEqual(["startWorker", "Backlog"]);
  });
});
