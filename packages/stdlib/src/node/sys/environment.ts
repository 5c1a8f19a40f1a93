export function readVariable(name: string): string | null {
  // Node would cut the name at a NUL, and `process.env` also inherits Object's members.
  return !name.includes("\0") && Object.hasOwn(process.env, name) ? (process.env[name] ?? null) : null;
}

/** Removes the variable if `value` is null. */
export function writeVariable(name: string, value: string | null): void {
  if (value === null) delete process.env[name];
  else process.env[name] = value;
}

export function variableNames(): string[] {
  return Object.keys(process.env);
}
