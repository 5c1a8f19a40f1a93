// An order book and its accounts: Long amounts, priority queues, Maybes and exceptions.
'use strict';

// Xorshift generator for the input.
class Rng {
  constructor(seed) { this.state = seed | 0; }

  next(limit) {
    let s = this.state;
    s ^= s << 13;
    s ^= s >>> 17;
    s ^= s << 5;
    this.state = s;
    return (s >>> 1) % limit | 0;
  }
}

// Amounts stay below 2^53, so plain numbers hold them exactly. This is no Error, so it records no stack.
class Rejected {
  constructor(shortfall) { this.shortfall = shortfall; }
}

class Account {
  constructor(balance) { this.balance = balance; this.shares = 0; }

  withdraw(amount) {
    if (this.balance < amount) throw new Rejected(amount - this.balance);
    this.balance -= amount;
  }
}

class Order {
  constructor(id, owner, buying, price, quantity) {
    this.id = id; this.owner = owner; this.buying = buying; this.price = price; this.quantity = quantity;
  }
}

function after(a, b) {
  if (a.price === b.price) return a.id > b.id;
  return a.buying ? a.price < b.price : b.price < a.price;
}

function push(heap, order) {
  let at = heap.push(order) - 1;
  while (at > 0) {
    const parent = (at - 1) >> 1;
    if (!after(heap[parent], order)) break;
    heap[at] = heap[parent];
    at = parent;
  }
  heap[at] = order;
}

function pop(heap) {
  const last = heap.pop(), count = heap.length;
  if (count === 0) return;
  let at = 0;
  for (let child = 1; child < count; child = 2 * at + 1) {
    if (child + 1 < count && after(heap[child], heap[child + 1])) child++;
    if (!after(last, heap[child])) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = last;
}

function best(side) {
  while (side.length > 0) {
    if (side[0].quantity > 0) return side[0];
    pop(side);
  }
  return null;
}

class Exchange {
  constructor() {
    this.bids = []; this.asks = [];
    this.open = new Map();
    this.turnover = 0; this.fees = 0;
  }

  place(order) {
    const buying = order.buying;
    if (buying) order.owner.withdraw(order.price * order.quantity);

    while (order.quantity > 0) {
      const other = best(buying ? this.asks : this.bids);
      if (other === null) break;
      const buy = buying ? order : other, sell = buying ? other : order;
      if (buy.price < sell.price) break;
      this.trade(buy, sell, other.price);
      if (other.quantity === 0) this.open.delete(other.id);
    }

    if (order.quantity > 0) {
      this.open.set(order.id, order);
      push(buying ? this.bids : this.asks, order);
    }
  }

  cancel(id) {
    const order = this.open.get(id);
    if (order === undefined) return;
    if (order.buying) order.owner.balance += order.price * order.quantity;
    order.quantity = 0;
    this.open.delete(id);
  }

  trade(buy, sell, price) {
    const quantity = Math.min(buy.quantity, sell.quantity);
    const total = price * quantity;
    const fee = Math.trunc(total * 3 / 10000);
    buy.quantity -= quantity;
    buy.owner.shares += quantity;
    buy.owner.balance += (buy.price - price) * quantity;
    sell.quantity -= quantity;
    sell.owner.shares -= quantity;
    sell.owner.balance += total - fee;
    this.turnover += total;
    this.fees += fee;
  }
}

function main() {
  const rng = new Rng(1804);
  const accounts = [];
  for (let i = 0; i < 1000; i++) accounts.push(new Account(rng.next(1000000) * 20000));

  let turnover = 0, fees = 0, shortfall = 0, rejections = 0;
  for (let day = 0; day < 40; day++) {
    const exchange = new Exchange();
    const orders = 50000;
    for (let id = 1; id <= orders; id++) {
      const owner = accounts[rng.next(accounts.length)];
      const buying = rng.next(2) === 0;
      const price = 1250000 + rng.next(400) * 25;
      try {
        exchange.place(new Order(id, owner, buying, price, 1 + rng.next(200)));
      } catch (error) {
        if (!(error instanceof Rejected)) throw error;
        rejections++;
        shortfall += error.shortfall;
      }
      exchange.cancel(id - 500);
    }
    for (let id = orders - 500; id <= orders; id++) exchange.cancel(id);
    turnover += exchange.turnover;
    fees += exchange.fees;
  }

  let largest = 0;
  for (const account of accounts) largest = Math.max(largest, account.shares);
  console.log(`${turnover} ${fees} ${rejections} ${shortfall} ${largest}`);
}

main();
