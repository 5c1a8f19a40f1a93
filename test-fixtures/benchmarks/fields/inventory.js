// Keeps stock in several warehouses, as nested maps of values that are read, changed and put back.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Stock { constructor(supplier, price) { this.supplier = supplier; this.onHand = 50; this.sold = 0; this.price = price; } }
class Inventory {
  constructor() { this.sites = new Map(); this.orders = new Map(); this.revenue = -0; }
  sell(site, sku, units) {
    const s = this.sites.get(site).get(sku);
    if (s === undefined) return;
    if (s.onHand < units) { this.orders.set(s.supplier, (this.orders.get(s.supplier) ?? 0) + 1); s.onHand += 100; }
    s.onHand -= units; s.sold += units; this.revenue += s.price * units;
  }
}
function main() {
  const sites = ['north', 'south', 'harbour', 'airport'], skus = [], inv = new Inventory();
  for (let i = 0; i < 2000; i++) skus.push(`SKU-${i}`);
  for (const site of sites) {
    const shelf = new Map();
    inv.sites.set(site, shelf);
    for (let i = 0; i < 2000; i++) if (below(10) > 0) shelf.set(skus[i], new Stock(`maker${i % 17}`, i % 90 + 0.5));
  }
  for (let i = 0; i < 4000000; i++) inv.sell(sites[below(4)], skus[below(2000)], below(9) + 1);
  let sold = 0;
  for (const shelf of inv.sites.values()) for (const s of shelf.values()) sold += s.sold;
  console.log(`${sold} ${Math.trunc(inv.revenue)} ${inv.orders.get('maker3') ?? 0}`);
}
main();
