/** Truncates. Like Storm, gives the least Int for what does not fit. */
export function intFromDouble(value: number): number {
  return value > -2147483649 && value < 2147483648 ? value | 0 : -2147483648;
}

/** Generated code keeps a Nat as the Int with the same bits. These two convert a `Nat?` for an extern. */
export function signedOrNull(value: number | null): number | null {
  return value === null ? null : value | 0;
}

export function unsignedOrNull(value: number | null): number | null {
  return value === null ? null : value >>> 0;
}
