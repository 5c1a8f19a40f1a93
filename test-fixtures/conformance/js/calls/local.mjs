export const echo = (x) => x;
export const nothing = () => null;
export const later = (ms, x) => new Promise((resolve) => setTimeout(resolve, ms, x));
export const call = (f, x) => f(x);
export const callAndWait = async (f, x) => (await f(x)) + 1;
export const show = (x) => JSON.stringify(x, (_, item) => (typeof item === "bigint" ? `${item}n` : item));
export const cyclic = () => {
  const list = [];
  list.push(list);
  return list;
};

export async function reject() {
  throw Object.assign(new RangeError("no"), { code: "E_NO" });
}

export function throwNull() {
  throw null;
}

export class Counter {
  static limit = 3;

  constructor(n) {
    this.n = n;
  }

  add(step) {
    this.n += step;
    return this;
  }

  static zero() {
    return new Counter(0);
  }
}

export class Doubler extends Counter {
  double() {
    this.n *= 2;
  }
}
