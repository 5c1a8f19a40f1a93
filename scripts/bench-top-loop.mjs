// Loops typed at the top loop, against the same under `run`. Each times itself.
import { outputOf, stormc, timeRow, writeScratch } from "./bench-measure.mjs";

const loops = {
  values: `value Vec { Double x; Double y; init(Double x, Double y) { init { x = x; y = y; } }
    Vec +(Vec o) { Vec(x + o.x, y + o.y); } Vec *(Double k) { Vec(x * k, y * k); } }
Long work() { Vec[] all(1000, Vec(1d, 2d)); Vec total(0d, 0d);
    for (Int i = 0; i < 200000; i++) for (Nat j = 0; j < all.count; j++) {
        all[j] = all[j] * 0.5d + Vec(1d, j.double); total = total + all[j]; }
    (total.x + total.y).long; }`,
  "virtual calls": `class Shape { Int area() : abstract; }
class Square extends Shape { Int side; init(Int s) { init { side = s; } } Int area() : override { side * side; } }
class Box extends Shape { Int a; Int b; init(Int s) { init { a = s; b = s + 1; } } Int area() : override { a * b; } }
class Pair extends Shape { Shape l; Shape r; init(Shape l, Shape r) { init { l = l; r = r; } }
    Int area() : override { l.area + r.area; } }
Long work() { Shape[] all; for (Int i = 0; i < 300; i++) all << Square(i) << Box(i) << Pair(Square(i), Box(2));
    Int sum; for (Int i = 0; i < 100000; i++) for (shape in all) sum += shape.area; sum.long; }`,
};

const main = 'void main() { Moment start; Long result = work(); print(result # " " # (Moment() - start).inUs); }';

function compare(name, definitions, runs) {
  const run = stormc("run", writeScratch("typed.bs", `${definitions}\n${main}\n`));
  const typed = { ...stormc("repl"), input: `${definitions}\n${main}\nmain()\n` };
  const [result] = outputOf(run, /^-?\d+ \d+\n$/).split(" ");
  const timeOf = (contender) => Number(outputOf(contender, new RegExp(`^${result} \\d+\\n$`)).split(" ")[1]) / 1000;
  const times = Array.from({ length: runs }, () => [typed, run].map(timeOf));
  const [first, second] = [0, 1].map((at) => ({ milliseconds: Math.min(...times.map((pair) => pair[at])) }));
  return timeRow(`The top loop: ${name}`, first, "stormc run", second);
}

export const topLoopFigures = {
  typed: (runs) => Object.entries(loops).map(([name, definitions]) => compare(name, definitions, runs)),
};
