import { describe, expect } from "vitest";
import { compareSpread, spreadingProgram } from "../../compiler/test/random-programs/spreading.mjs";
import { bin, printed, test } from "./harness.ts";

const forced = { env: { STORMC_SPREAD: "always", STORMC_DEBUG: "1", STORMC_THREADS: "2" } };
const work = "Int work(Int n) { Int h = n; for (Int k = 0; k < 3; k++) h = h * 31 + k; h; }";

/** What workers did of each job. */
function jobsIn(stderr) {
  return [...stderr.matchAll(/workers did (\d+ of \d+)/g)].map((match) => match[1]);
}

test("--explain-parallel gives each candidate's place and fate", async ({ box }) => {
  box.write({
    "a.bs": `${work}
Int fib(Int n) { if (n < 2) n; else fib(n - 1) + fib(n - 2); }
Int[] keep(Int[] xs, Int n) { if (n == 0) return xs; Int[] a = keep(xs, n - 1); Int[] b = keep(xs, n - 1); b; }
Int noisy(Int n) { print("n"); work(n); }
void main() {
    Int total; Double real; Int[] xs(4, 0);
    for (Int i = 0; i < 4; i++) { total += work(i); xs << work(i); }
    for (i, x in xs) xs[i] = work(x);
    for (Nat i = 1; i < 4; i++) xs[i] = work(xs[i - 1]);
    for (x in xs) real += work(x).double;
    for (Int i = 0; i < 1; i++) total += noisy(i);
    for (x in xs) total += work(rand(0, 1));
    for (x in xs) total += work(total);
    for (Nat i = 0; i < 4; i++) xs[i] = 0;
    total = work(1) + fib(2);
    keep(xs, 1);
}`,
  });
  expect(await box.stormc("run", "a.bs", "--explain-parallel")).toEqual({
    code: 0,
    stdout: "n\n",
    stderr: `a.bs:1:30: loop in work: not taken: a turn changes 'h' for the next
a.bs:2:37: recursion in fib: taken: fib calls itself 2 times
a.bs:3:64: recursion in keep: not taken: it may give back part of its arguments
a.bs:7:5: loop in main: taken: each turn adds to 'total' and appends to 'xs'
a.bs:8:5: loop in main: taken: each turn changes its own element of 'xs'
a.bs:9:5: loop in main: not taken: a turn may use an element of 'xs' that another changes
a.bs:10:5: loop in main: not taken: 'real' is a floating-point number, whose sums are never regrouped
a.bs:11:5: loop in main: not taken: it prints, at a.bs:4:20
a.bs:12:5: loop in main: not taken: it asks for the time or a random number, at a.bs:12:19
a.bs:13:5: loop in main: not taken: a turn reads 'total', which earlier turns add to
a.bs:14:5: loop in main: not taken: a turn is too little work to repay the copying
a.bs:15:13: calls in main: taken: work and fib and keep
`,
  });
});

describe("workers really do the work", () => {
  const source = `use parallel;
${work}
Long sum(Int from, Int to) { if (to - from == 1) return work(from).long; sum(from, (from + to) / 2) + sum((from + to) / 2, to); }
void main() {
    Int[][] rows = range(0, 6).map((i) => [i]);
    for (Nat y = 0; y < 5; y++) rows[y][0] = work(y.int);
    print("\${rows} \${sum(0, 4096)}");
}`;
  const output = "[[33], [29824], [59615], [89406], [119197], [5]] 249844144128\n";

  test.concurrent("under run", async ({ box, expect }) => {
    box.write({ "a.bs": source });
    const { stdout, stderr } = await box.node([bin, "run", "a.bs", "--parallel"], forced);
    expect([stdout, jobsIn(stderr)]).toEqual([output, ["6 of 6", "5 of 5", "4096 of 4096"]]);
    expect(
      await box.node([bin, "run", "a.bs", "--parallel", "--threads", "1"], {
        env: { ...forced.env, STORMC_THREADS: "" },
      }),
    ).toEqual(printed(output));
  });

  test.concurrent("from a build, and for its exports", async ({ box, expect }) => {
    box.write({ "a.bs": source, "user.mjs": 'import { main } from "./out/index.js"; main();' });
    await box.stormc("build", "a.bs", "--parallel", "-o", "out");
    for (const script of ["out/main.js", "user.mjs"]) {
      const { stdout, stderr } = await box.node([script], forced);
      expect([stdout, jobsIn(stderr).length]).toEqual([output, 3]);
    }
  });
});

test("little work starts no worker, and a turn that never ends on a worker holds nothing up", async ({ box }) => {
  box.write({
    "small.bs": "use parallel; void main() { print([1, 2].map((x) => x + 1).toS); }",
    "endless.bs": `Int stall(Int n) { Int h; while (n > 100000) h++; for (Int k = 0; k < 100000; k++) h = h * 31 + k; h; }
void main() { Int turns; for (Int i = 0; i < 200000; i++) { if (stall(i) == 7 | i == 3000) break; turns++; } print(turns.toS); }`,
  });
  const env = { STORMC_DEBUG: "1", STORMC_THREADS: "2" };
  expect(await box.node([bin, "small.bs"], { env })).toEqual(printed("[2, 3]\n"));
  const { stdout, stderr } = await box.node([bin, "endless.bs", "--parallel"], { env });
  expect([stdout, jobsIn(stderr)]).toEqual(["3000\n", ["0 of 200000"]]);
});

test("a job ends with its loop, on every way out, and outlives an exception caught within a turn", async ({ box }) => {
  box.write({
    "exits.bs": `use core:io;
${work}
Int share(Int i) { try { work(i) / (i - 5); } catch (Exception e) { 0; } }
Int find() { for (Int i = 0; i < 20; i++) { if (work(i) == work(9)) return i; } -1; }
Int total() { Int sum; for (Int i = 0; i < 30; i++) sum += work(i) / (i - 7); sum; }
void note(Str text) { stdError.writeLine(text); stdError.flush(); }
void main() {
    note("found " + find().toS);
    try { total(); } catch (Exception e) { note("caught"); }
    try { (spawn total()).result; } catch (Exception e) { note("caught again"); }
    Int sum;
    for (Int i = 0; i < 40; i++) sum += share(i);
    note("done");
}`,
  });
  const { stderr } = await box.node([bin, "exits.bs", "--parallel"], forced);
  const events = stderr.replace(/stormc: workers did \d+ of /g, "").trim();
  expect(events.split("\n")).toEqual([
    "20 turns",
    "found 9",
    "30 turns",
    "caught",
    "30 turns",
    "caught again",
    "40 turns",
    "done",
  ]);
  expect(jobsIn(stderr).at(-1)).toBe("40 of 40");
});

test("a function object that has changed the data and then gone keeps the job on its thread", async ({ box }) => {
  box.write({
    "a.bs": `Int scale on Compiler = 1;
class Lazy { fn(Int)->Int f; init(fn(Int)->Int f) { init { f = f; } } }
Int slow(Int n) on Compiler { Int h; for (Int k = 0; k < 100000; k++) h = h * 31 + k; if (h == n) { 0; } else { scale; } }
void main() on Compiler {
    Lazy lazy((Int n) => 0);
    lazy.f = (Int n) => { scale = 2; lazy.f = &slow(Int); slow(n); };
    Int total;
    for (Int i = 0; i < 4000; i++) total += lazy.f.call(i);
    print(total.toS);
}`,
  });
  const env = { STORMC_DEBUG: "1", STORMC_THREADS: "2" };
  expect(await box.node([bin, "a.bs", "--parallel"], { env })).toEqual(printed("8000\n"));
});

test("a lambda that belongs to a thread does not hold back others of its type", async ({ box }) => {
  box.write({
    "a.bs": `use parallel;
thread Far;
Str far() on Far { range(0, 2).map((Int n) => n + 100).toS; }
void main() { Int[] keys = [2, 3, 4]; print(keys.map((Int n) => keys[0] * n).toS + far()); }`,
  });
  const { stdout, stderr } = await box.node([bin, "a.bs"], forced);
  expect([stdout, jobsIn(stderr)]).toEqual(["[4, 6, 8][100, 101]\n", ["3 of 3"]]);
});

test("--threads takes only a count", async ({ box }) => {
  const { code, stderr } = await box.stormc("run", "a.bs", "--threads", "0");
  expect([code, stderr]).toEqual([2, expect.stringContaining("--threads needs a number from 1 to 999, not '0'")]);
});

test.for([1, 2])("generated program %i gives the same when it is spread", (seed, { box }) => {
  const { problem, jobs } = compareSpread(spreadingProgram(seed), box.path("random.bs"));
  expect(problem).toBeUndefined();
  expect(jobs).toBeGreaterThan(10);
});

test("a loop that clones what it is given is spread", async ({ box }) => {
  box.write({
    "a.bs": `${work}
class Node { Int n; Node? next; }
void main() {
    Node[] nodes(4, Node()); Int[] out(4, 0);
    for (i, node in nodes) { Node copy = clone(node); out[i] = work(copy.n + i.int); }
    print(out.toS);
}`,
  });
  expect(await box.stormc("run", "a.bs", "--explain-parallel")).toMatchObject({
    stdout: "[33, 29824, 59615, 89406]\n",
    stderr: expect.stringContaining("a.bs:5:5: loop in main: taken"),
  });
});
