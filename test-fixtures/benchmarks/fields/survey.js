// Statistics of a survey, with filters and measures as lambdas, and rankings sorted by predicate.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Person { constructor(name, age, income, height) { this.name = name; this.age = age; this.income = income; this.height = height; } }
function select(people, measure) { const v = new Float64Array(people.length); for (let i = 0; i < v.length; i++) v[i] = measure(people[i]); return v; }
function fold(v, step) { let r = 0; for (let i = 0; i < v.length; i++) r = step(r, v[i]); return r; }
function deviation(v) {
  const mean = fold(v, (s, x) => s + x) / v.length;
  return Math.sqrt(fold(v, (s, x) => s + (x - mean) * (x - mean)) / v.length);
}
const median = v => v.slice().sort()[v.length >> 1];
function main() {
  const people = [];
  for (let i = 0; i < 20000; i++) people.push(new Person(`p${i}`, 18 + below(60), below(90000) / 4, 150 + below(400) / 8));
  let total = 0;
  for (let round = 0; round < 40; round++) {
    const from = 18 + round % 50, group = people.filter(p => p.age >= from && p.age < from + 10);
    total += deviation(select(group, p => p.income)) + median(select(group, p => p.height));
    group.sort((a, b) => a.income > b.income ? -1 : 1);
    total += group[10].income;
    group.sort((a, b) => a.age === b.age ? (a.name < b.name ? -1 : 1) : a.age - b.age);
    total += group[10].height;
  }
  console.log(`${Math.trunc(total)}`);
}
main();
