import type { ClientOptions } from "ws";
import type { Dialing } from "../../web/dial.ts";
import type { StandardSocket } from "../../web/socket-link.ts";
import { clientTlsOptions } from "../crypto/tls-options.ts";
import { requirePackage } from "../packages.ts";

/** `ws` cuts a connection this long after it has begun to close, and has no value for never. */
export function closeTimeoutFor(timeout: number): number {
  return timeout || 2 ** 31 - 1;
}

/** Node 20 has no WebSocket of its own. */
export function dialSocket({ address, protocols, timeout, trust }: Dialing): StandardSocket {
  const { protocol, hostname } = new URL(address);
  const tls = protocol === "wss:" ? clientTlsOptions(trust, hostname.replace(/^\[|\]$/g, "")) : {};
  const options = { ...tls, closeTimeout: closeTimeoutFor(timeout) } as ClientOptions;
  return new (requirePackage<typeof import("ws")>("ws").WebSocket)(address, protocols, options);
}
