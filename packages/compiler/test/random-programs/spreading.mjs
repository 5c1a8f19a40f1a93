// Programs for --parallel: loops and calls that are independent, or only look so, over data that may be aliased.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { Random } from "./random.mjs";
import { firstDifference } from "./run/compare.mjs";

const prelude = `
value Pair {
    Int a;
    Long b;
    void bump(Int k) { a += mix(k); }
    void toS(StrBuf to) { to << a << ":" << b; }
}
class Cell {
    Int v;
    Cell? next;
    init(Int v) { init { v = v; } }
    Int weigh() { mix(v); }
    void toS(StrBuf to) : override { to << "c" << v; }
}
class Loud extends Cell {
    init(Int v) { init(v) {} }
    Int weigh() : override { mix(v) + 1; }
}
class Holder {
    Int[] ints;
    Int[] others;
    Int calls;
    init(Int[] ints, Int[] others) { init { ints = ints; others = others; } }
    Int peek(Nat at) { mix(others[at % others.count]); }
    Int counted() { mix(calls++); }
}
class Odd extends Exception {
    void message(StrBuf to) : override { to << "odd"; }
}
Int[] table on Compiler = [5, 6, 7];
Int level on Compiler = 1;

Int mix(Int n) { Int h = n; for (Int k = 0; k < 3; k++) h = h * 31 + k; (h % 1000).abs; }
Int total(Int[] xs) { Int t; for (x in xs) t += x; t; }
Int spoil(Int[] xs) { for (Nat k = 0; k < 1; k++) xs[k]++; xs[0]; }
Int spoilCopy(Int[] xs) { spoil(Int[](xs)); }
Int spoilWrapped(Int[] xs) { Holder h(xs, xs); spoil(h.others); }
Int spoilListed(Cell c) { Cell[] all; all << c; for (each in all) each.v++; c.v; }
Int keyed(Cell c) { Int->Cell m; m.put(1, c); for (Nat k = 0; k < 1; k++) m.get(1).v++; c.v; }
Int sorted(Int[] xs) { Int[] own(xs); own.sort(); mix(own[0]); }
Int texts(Int n) { StrBuf b; for (Int k = 0; k < 2; k++) b << n << "é"; b.toS.count.int; }
Int risky(Int n) { if (mix(n) % 11 == 0) throw Odd(); n; }
Int careful(Int n) { try { risky(n); } catch (Odd e) { -1; } }
Int fromTable(Int n) on Compiler { mix(table[n.nat % table.count] + level); }
Int raise(Int n) on Compiler { mix(level++); }
Cell same(Cell c) { mix(1); c; }
void fill(Int[] row, Int n) { for (k, x in row) row[k] = mix(x + n); }
Int tree(Int[] xs, Int n) { if (n < 2) return xs[n.abs.nat % xs.count]; tree(xs, n - 1) + 3 * tree(xs, n - 2); }
Int thorny(Int n) { if (n < 2) return risky(n + 40); Int a = thorny(n / 2); Int b = thorny(n - 1 - n / 2); risky(a + b + n); }
Int[] spans(Int from, Int to) {
    if (to - from < 2) return [mix(from)];
    Int third = (to - from + 2) / 3;
    Int[] a = spans(from, from + third);
    Int[] b = spans(from + third, from + 2 * third);
    Int[] c = spans(from + 2 * third, to);
    a.append(b).append(c);
}
Int eating(Int[] xs, Int n) { if (n < 1) return spoil(xs); Int[] own(xs); eating(own, n - 1) + 2 * eating(own, n - 1); }
`;

function number(random) {
  const array = () => random.pick(["a", "b", "h.ints", "h.others", "table", "rows[0]"]);
  const index = () => random.pick(["i.nat", "i.nat", "(i + 1).nat", "(i * 7).nat % 12", "0n"]);
  const cell = () => `cells[${index()}]`;
  return random.attempt([
    [8, () => "mix(i)"],
    [4, () => `mix(${array()}[${index()}])`],
    [2, () => `total(${array()})`],
    [2, () => `${random.pick(["spoil", "spoilCopy", "spoilWrapped", "sorted"])}(${array()})`],
    [1, () => `${random.pick(["spoilListed", "keyed"])}(${random.pick([cell(), "Cell(i)"])})`],
    [3, () => `${random.pick(["texts", "risky", "careful", "fromTable", "raise", "thorny", "f.call"])}(i)`],
    [2, () => random.pick([`${cell()}.weigh`, "h.peek(i.nat)", "h.counted", "mix(pair.a)", "mix(pairs[i.nat].a)"])],
    [1, () => random.pick(["mix(sum)", "mix(a.count.int)", "mix(out.count.int)", "mix(100 / (i - 6))", "tree(a, i)"])],
  ]);
}

function statement(random) {
  const array = () => random.pick(["a", "a", "b", "h.ints", "table"]);
  const value = () => number(random);
  return random.attempt([
    [
      4,
      () => random.pick([`sum += ${value()};`, `sum = sum - ${value()};`, `wide += ${value()}.long * 99999999999l;`]),
    ],
    [3, () => `${random.pick(["out", "out", array()])} << ${value()}${random.chance(0.2) ? " << i" : ""};`],
    [4, () => `${array()}[i.nat] ${random.pick(["=", "+="])} ${value()};`],
    [2, () => `${array()}[${value()}.abs.nat % 12] = i;`],
    [2, () => random.pick([`pairs[i.nat].bump(${value()});`, `pairs[i.nat].b = ${value()}.long;`, "pair.bump(i);"])],
    [2, () => random.pick([`rows[i.nat][0] += ${value()};`, "fill(rows[i.nat], i);", `rows[i.nat] << ${value()};`])],
    [1, () => random.pick([`rows[i.nat] = [${value()}];`, `rows[i.nat] = ${array()};`, "fill(rows[0], i);"])],
    [
      2,
      () =>
        random.pick(["kept << same(cells[i.nat]);", `cells[i.nat] = Cell(${value()});`, "cells[i.nat].v = mix(i);"]),
    ],
    [2, () => `if (${value()} % 5 == 0) ${random.pick(["break", "continue", "return"])};`],
    [2, () => `if (${value()} % 2 == 0) { ${statement(random)} }`],
    [1, () => `try { ${statement(random)} } catch (Odd e) { sum++; }`],
    [1, () => `for (Int j = 0; j < 3; j++) { if (j == i) break; ${statement(random)} }`],
  ]);
}

function work(random) {
  const body = () => `{ ${random.several(1, 3, () => statement(random)).join(" ")} }`;
  const range = () => random.pick(["a", "b", "h.ints"]);
  return random.attempt([
    [
      6,
      () =>
        `for (Int i = ${random.between(0, 2)}; i ${random.pick(["< 11", "<= 11", "< 13", "!= 10"])}; i++) ${body()}`,
    ],
    [2, () => `for (Int i = 11; i >= 0; i -= ${random.between(1, 3)}) ${body()}`],
    [2, () => `for (k, x in ${range()}) { if (k > 20) break; Int i = k.int; sum += x; ${body()} }`],
    [2, () => `Int i = 3; Int x = ${number(random)}; Int y = ${number(random)} - ${number(random)}; sum = x * 7 + y;`],
    [1, () => random.pick([`out = spans(0, ${random.between(1, 99)});`, "sum = eating(a, 4);", "sum = tree(b, 14);"])],
  ]);
}

function scenario(random, name) {
  const array = (...earlier) => (random.chance(0.25) ? random.pick(earlier) : "numbers()");
  return `void ${name}() on Compiler {
    table = numbers();
    Int[] a = ${array("table")};
    Int[] b = ${array("a", "table")};
    Int[] out = ${random.chance(0.1) ? "b" : "Int[]()"};
    Holder h(${array("a", "b")}, ${array("a", "b")});
    Int[][] rows;
    Cell[] cells;
    Cell[] kept;
    for (n in numbers()) { rows << ${array("a", "b")}; cells << if (n % 3 == 0) { Loud(n); } else { Cell(n); }; }
    Pair[] pairs(12, Pair());
    Pair pair;
    Int sum;
    Long wide;
    Int state;
    fn(Int)->Int f = ${random.pick(["(Int n) => mix(n + b[1])", "(Int n) => mix(state += n)", "(Int n) => spoil(a)"])};
    try { ${work(random)} } catch (Exception e) { print(e.message); }
    print("${name} \${a} \${b} \${out} \${h.ints} \${h.calls} \${table} \${level} \${rows} \${cells} \${pairs} \${pair} \${sum} \${wide}");
    print("\${kept} \${if (kept.any) { kept.last is cells[10]; } else { false; }} \${rows[5] is a}");
}`;
}

export function spreadingProgram(seed, scenarios = 40) {
  const random = new Random(seed);
  const names = Array.from({ length: scenarios }, (_, at) => `case${at}`);
  return `${prelude}
Int[] numbers() { Int[] all; while (all.count < 12) all << all.count.int * 5 % 12; all; }
${names.map((name) => scenario(random, name)).join("\n")}
void main() on Compiler { ${names.map((name) => `${name}();`).join(" ")} }
`;
}

const launcher = fileURLToPath(new URL("../../../../bin/stormc.cjs", import.meta.url));

/** Runs a program as it is, and with all that can be spread handed to workers. It counts the jobs that they did. */
export function compareSpread(source, path) {
  writeFileSync(path, source);
  const run = (env, ...flags) => {
    const options = {
      encoding: "utf8",
      env: { ...process.env, STORMC_CACHE: dirname(path), ...env },
      timeout: 100_000,
    };
    const { stdout, stderr, status } = spawnSync(process.execPath, [launcher, "run", path, ...flags], options);
    const report = /^stormc: workers did (\d+) .*\n/gm;
    const jobs = [...stderr.matchAll(report)].filter(([, turns]) => turns !== "0").length;
    return { output: stdout, errors: stderr.replace(report, ""), exitCode: status, jobs };
  };
  const serial = run({ STORMC_DEBUG: "1" });
  if (/error\[E|stormc: warning/.test(serial.errors))
    return { jobs: 0, problem: { kind: "rejected", details: serial.errors } };
  const spread = run({ STORMC_DEBUG: "1", STORMC_SPREAD: "always" }, "--parallel", "--threads", "3");
  const details = firstDifference(serial, spread, ["output", "exitCode", "errors"]);
  return { jobs: spread.jobs, problem: details && { kind: "differs when spread", details } };
}
