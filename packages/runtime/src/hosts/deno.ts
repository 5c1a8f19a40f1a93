// What takes the place of parts of the runtime on Deno.

declare const Deno: {
  env: { get(name: string): string | undefined };
  permissions: { querySync(wanted: object): { state: string } };
};

/** For stormc's own variables, which are no reason to ask for a permission. */
export function permittedVariable(name: string): string | undefined {
  return Deno.permissions.querySync({ name: "env", variable: name }).state === "granted"
    ? Deno.env.get(name)
    : undefined;
}

/** How many threads share spread work. Deno's workers cannot be polled as Node's are. */
export function oneThread(): number {
  return 1;
}
