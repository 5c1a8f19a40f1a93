const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** A number that stays with an object, in place of an address. */
export function identityOf(object: object): number {
  const known = identities.get(object);
  if (known !== undefined) return known;
  identities.set(object, ++lastIdentity);
  return lastIdentity;
}

/** The number of the `clone` that began last on this OS thread, and the slots that the last to end has used. */
export const cloneTurns = { latest: 1, used: 0 };
