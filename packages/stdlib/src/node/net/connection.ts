import type { Socket } from "node:net";
import { type UserThread, waitForHost } from "@stormc/runtime";
import type { IpAddress } from "../../net/address-text.ts";
import { startTimeout } from "../../net/waiters.ts";
import { fromNodeHost, toNodeHost } from "./lookup.ts";

/** A connected socket. The addresses are noted at once, since Node cannot tell them after a reset. */
export interface TcpConnection {
  readonly socket: Socket;
  readonly local: IpAddress;
  readonly remote: IpAddress;
}

/** Gives null, and lets go of the socket, if the peer has already reset it. */
export function describeConnection(socket: Socket): TcpConnection | null {
  const local: IpAddress | null = fromNodeHost(socket.localAddress, socket.localPort);
  const remote: IpAddress | null = fromNodeHost(socket.remoteAddress, socket.remotePort);
  if (local !== null && remote !== null) return { socket, local, remote };
  socket.destroy();
  return null;
}

/** Connects to a numeric address. The socket stays paused until a StreamReader takes it. */
export function* connectTcp(host: string, port: number, timeout: number): UserThread<TcpConnection | null> {
  const socket: Socket = new (process.getBuiltinModule("node:net").Socket)({ allowHalfOpen: true }).pause();
  return yield* waitForHost((resume: (connection: TcpConnection | null) => void): void => {
    const giveUp = (): void => {
      clearTimeout(timer);
      socket.destroy();
      resume(null);
    };
    const timer: ReturnType<typeof setTimeout> | undefined = startTimeout(timeout, giveUp);
    socket.once("error", giveUp).connect({ host: toNodeHost(host), port }, (): void => {
      clearTimeout(timer);
      resume(describeConnection(socket));
    });
  });
}
