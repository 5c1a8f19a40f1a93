// The server's end of a WebSocket on Deno.
import type { UserThread } from "@stormc/runtime";
import { deno } from "./deno.ts";
import { appendFields, type FetchExchange } from "./fetch-handler.ts";
import { type Acceptance, SocketLink, type StandardSocket } from "./socket-link.ts";

/** In milliseconds: how long a client has to be silent before a socket is closed, and the most that this may take. */
const quietTime: number = 200;
export const longestLinger: number = 2000;

/**
 * Deno hangs up at the first message that arrives after `close`. That resets the connection, and the client loses what
 * it has not read yet. So the socket stays open until a client that is answering its messages has fallen silent.
 */
function lingerOnClose(socket: StandardSocket): void {
  const close: StandardSocket["close"] = socket.close.bind(socket);
  socket.close = (code: number, reason: string): void => {
    const deadline: number = performance.now() + longestLinger;
    let heard: boolean = false;
    socket.addEventListener("message", (): void => {
      heard = true;
    });
    const watch: ReturnType<typeof setInterval> = setInterval((): void => {
      if (!heard || performance.now() + quietTime > deadline) {
        clearInterval(watch);
        close(code, reason);
      }
      heard = false;
    }, quietTime);
  };
}

export function* acceptDenoSocket(
  exchange: FetchExchange,
  { fields, protocol, maxMessage }: Acceptance,
): UserThread<SocketLink | null> {
  let upgrade: { socket: StandardSocket; response: Response };
  try {
    upgrade = deno().upgradeWebSocket(exchange.fetched);
  } catch {
    exchange.send(new Response(null, { status: deno() === undefined ? 501 : 400 }));
    return null;
  }
  lingerOnClose(upgrade.socket);
  const link: SocketLink = new SocketLink(upgrade.socket, maxMessage);
  // Deno's own option refuses a subprotocol from a list that has no spaces after its commas.
  appendFields(upgrade.response.headers, protocol === null ? fields : [...fields, "Sec-WebSocket-Protocol", protocol]);
  exchange.send(upgrade.response);
  yield* link.connected();
  return link;
}
