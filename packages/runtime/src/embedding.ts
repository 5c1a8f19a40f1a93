// Storm code can be a guest in a JavaScript program. It then has no `main`, and ends nothing.

let embedded = false;
let callbacks = false;

export function embed(): void {
  embedded = true;
}

export function isEmbedded(): boolean {
  return embedded;
}

/** Says that JavaScript may run Storm code, or wake it, at any later time. */
export function expectCallbacks(): void {
  callbacks = true;
}

export function sharesThread(): boolean {
  return embedded || callbacks;
}
