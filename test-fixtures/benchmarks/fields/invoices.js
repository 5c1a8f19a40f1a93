// Prints invoices as aligned text, with StrBuf formats, interpolation and toS on values.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Item { constructor(name, units, price) { this.name = name; this.units = units; this.price = price; } }
const two = n => n < 10 ? '0' + n : '' + n;
const date = d => `${2020 + (d / 360 | 0)}-${two((d / 30 | 0) % 12 + 1)}-${two(d % 30 + 1)}`;
function render(number, days, items) {
  let s = `Invoice ${number.toString(16).toUpperCase().padStart(8, '0')} of ${date(days)}\n${'-'.repeat(40)}\n`, total = 0;
  for (const it of items) {
    const amount = it.units * it.price;
    s += `${it.name.padEnd(14)}${('' + it.units).padStart(4)} x ${it.price.toFixed(2)} = ${amount.toFixed(2)}\n`;
    total += amount;
  }
  return s + `Total: ${total.toFixed(2)}\n`;
}
function main() {
  const names = ['bolt', 'hinge', 'paint, white', 'ladder', 'glue', 'sandpaper'];
  let sum = 0;
  for (let i = 0; i < 20000; i++) {
    const days = below(2000), items = [];
    for (let row = 0; row < 8; row++) items.push(new Item(names[below(6)], below(120) + 1, below(50000) / 100));
    const s = render(i, days, items);
    for (let j = 0; j < s.length; j++) sum = Math.imul(sum, 31) + s.charCodeAt(j) | 0;
  }
  console.log(`${sum >>> 0}`);
}
main();
