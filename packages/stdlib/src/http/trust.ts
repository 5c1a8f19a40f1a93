/** Whom a client trusts: the part of a ClientContext that counts on every target. */
export interface Trust {
  readonly verifyCertificate: boolean;
  readonly verifyHostname: boolean;
  readonly pinned: string | null;
}

/** Why the host's `fetch` or `WebSocket` cannot reach this address with this trust, or null. */
export function trustProblem(address: string, { verifyCertificate, verifyHostname, pinned }: Trust): string | null {
  if (!/^(https|wss):/i.test(address) || (verifyCertificate && verifyHostname && pinned === null)) return null;
  return "this target can only trust the system's certificate authorities";
}
