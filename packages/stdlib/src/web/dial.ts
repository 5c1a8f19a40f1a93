// The client's end of a WebSocket, and addresses as a page writes them.
import type { UserThread } from "@stormc/runtime";
import { trustProblem } from "../http/trust.ts";
import { startTimeout } from "../net/waiters.ts";
import type { ClientSettings } from "../node/crypto/tls-options.ts";
import { dialSocket } from "../node/web/dial.ts";
import { SocketLink, type StandardSocket } from "./socket-link.ts";

declare const WebSocket: new (address: string, protocols: string[]) => StandardSocket;

export interface Dialing {
  readonly address: string;
  readonly protocols: string[];
  readonly timeout: number;
  readonly trust: ClientSettings;
}

const longestMessage: number = 100 * 2 ** 20;

/** Takes the place of `dialSocket` on the targets other than Node. */
export function dialStandardSocket({ address, protocols, trust }: Dialing): StandardSocket {
  const problem: string | null = trustProblem(address, trust);
  if (problem !== null) throw new Error(problem);
  const socket: StandardSocket = new WebSocket(address, protocols);
  const close: StandardSocket["close"] = socket.close.bind(socket);
  // The standard keeps the other codes below 3000 from a client.
  socket.close = (code: number, reason: string): void => close(code < 3000 ? 1000 : code, reason);
  return socket;
}

export function addressFromPage(address: string): string {
  const base: string | undefined = (globalThis as { document?: { baseURI: string } }).document?.baseURI;
  return base !== undefined && URL.canParse(address, base) ? new URL(address, base).href : address;
}

/** Null if it is no address of a WebSocket. */
export function socketAddress(text: string): string | null {
  const address: string = addressFromPage(text).replace(/^http/i, "ws");
  return /^wss?:\/\/[^#]+$/i.test(address) && URL.canParse(address) ? address : null;
}

/** Gives the reason if it cannot. */
export function* connectSocket(dialing: Dialing): UserThread<SocketLink | string> {
  let socket: StandardSocket;
  try {
    socket = dialSocket(dialing);
  } catch (error) {
    return (error as Error).message;
  }
  // A browser does not tell why.
  let reason: string | undefined;
  socket.addEventListener("error", ({ message }): void => {
    reason ||= message;
  });
  const link: SocketLink = new SocketLink(socket, longestMessage);
  const timer: ReturnType<typeof setTimeout> | undefined = startTimeout(dialing.timeout, (): void => {
    reason = "the time ran out";
    socket.close(1000, "");
  });
  let opened: boolean = false;
  socket.addEventListener("open", (): void => {
    opened = true;
  });
  yield* link.connected();
  clearTimeout(timer);
  return opened ? link : reason || "the server could not be reached, or refused";
}
