import type { StandardSocket } from "../../web/socket-link.ts";
import { requirePackage } from "../packages.ts";

/** Node 20 has no WebSocket of its own. */
export function dialSocket(address: string): StandardSocket {
  return new (requirePackage<typeof import("ws")>("ws").WebSocket)(address);
}
