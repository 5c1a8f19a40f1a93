// Parses a CSV file of sales, with quoted fields, into records and totals them by city.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Sale { constructor(f) { this.city = f[0]; this.product = f[1]; this.units = +f[2] | 0; this.price = +f[3]; } }
function parse(text) {
  const sales = [], fields = ['', '', '', ''];
  let field = '', quoted = false, n = 0;
  for (let i = 0; i < text.length; i++) {
    const c = text.charCodeAt(i);
    if (c === 34) quoted = !quoted;
    else if (!quoted && (c === 44 || c === 10)) {
      fields[n++] = field; field = '';
      if (c === 10) { sales.push(new Sale(fields)); n = 0; }
    } else field += String.fromCharCode(c);
  }
  return sales;
}
function main() {
  const cities = ['Oslo', 'Lund', '"Paris, Texas"', 'Lisbon', 'Nairobi', 'Osaka'], lines = [], totals = new Map();
  for (let i = 0; i < 20000; i++) lines.push(`${cities[below(6)]},item${below(500)},${below(40)},${below(900)}.25\n`);
  const text = lines.join('');
  for (let pass = 0; pass < 10; pass++)
    for (const s of parse(text)) if (!s.product.endsWith('7')) {
      let t = totals.get(s.city);
      if (t === undefined) totals.set(s.city, t = { sum: -0 });
      t.sum += s.units * s.price;
    }
  console.log(`${totals.size} ${Math.trunc(totals.get('Oslo').sum)} ${Math.trunc(totals.get('Paris, Texas').sum)}`);
}
main();
