// WebSockets on Node, through `ws`.
import { type UserThread, waitForHost } from "@stormc/runtime";
import type { WebSocket, WebSocketServer } from "ws";
import { Thrown } from "../../interop/attempts.ts";
import { type Acceptance, SocketLink } from "../../web/socket-link.ts";
import type { HttpExchange } from "../http/exchange.ts";
import { requirePackage } from "../packages.ts";
import { closeTimeoutFor } from "./dial.ts";

/** A client that has not answered one ping by the time of the next has gone without a word. */
const pingInterval: number = 30_000;

function watchPulse(socket: WebSocket): void {
  let answered: boolean = true;
  const timer: ReturnType<typeof setInterval> = setInterval((): void => {
    if (!answered && !socket.isPaused) socket.terminate();
    answered = false;
    socket.ping();
  }, pingInterval);
  socket.on("close", (): void => clearInterval(timer));
  socket.on("pong", (): void => {
    answered = true;
  });
}

/** Gives null if the handshake is not a valid one, which has then been answered. */
export function* acceptNodeSocket(
  exchange: HttpExchange,
  { fields, protocol, maxMessage, timeout }: Acceptance,
): UserThread<SocketLink | Thrown | null> {
  if (!exchange.upgradable) {
    exchange.respond(400, ["Content-Length", "0"], false, new Uint8Array(0), 0);
    return null;
  }
  let server: WebSocketServer;
  try {
    const options = {
      noServer: true,
      clientTracking: false,
      maxPayload: Math.max(maxMessage, 1),
      closeTimeout: closeTimeoutFor(timeout),
      handleProtocols: (): string | false => protocol ?? false,
    };
    server = new (requirePackage<typeof import("ws")>("ws").WebSocketServer)(options);
  } catch (error) {
    return new Thrown(error);
  }
  server.on("headers", (lines: string[]): void => {
    for (let at: number = 0; at < fields.length; at += 2) lines.push(`${fields[at]}: ${fields[at + 1]}`);
  });
  const { socket } = exchange.connection;
  if (socket.destroyed) return null;
  exchange.response.detachSocket(socket);
  return yield* waitForHost((resume: (link: SocketLink | null) => void): void => {
    socket.once("close", (): void => resume(null));
    server.handleUpgrade(exchange.request, socket, Buffer.alloc(0), (accepted: WebSocket): void => {
      watchPulse(accepted);
      resume(new SocketLink(accepted, maxMessage));
    });
  });
}
