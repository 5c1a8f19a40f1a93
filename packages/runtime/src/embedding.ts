// Storm code can be a guest in a JavaScript program. It then has no `main`, and ends nothing.

let embedded = false;
let imported = false;
let callbacks = false;

/** Says that this thread is JavaScript's, as that of an importer, a page or a workers runtime is. */
export function embed(): void {
  embedded = true;
}

export function isEmbedded(): boolean {
  return embedded;
}

/** Says that the process is another program's. This holds on all the OS threads of an imported package. */
export function markImported(): void {
  imported = true;
}

export function isImported(): boolean {
  return imported;
}

/** Says that JavaScript may run Storm code, or wake it, at any later time. */
export function expectCallbacks(): void {
  callbacks = true;
}

export function sharesThread(): boolean {
  return embedded || callbacks;
}
