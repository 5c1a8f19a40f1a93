import type { AddressInfo, Server, Socket } from "node:net";
import { type UserThread, waitForHost } from "@stormc/runtime";
import type { IpAddress } from "../../net/address-text.ts";
import { HostWaiters } from "../../net/waiters.ts";
import { describeConnection, type TcpConnection } from "./connection.ts";
import { fromNodeHost, toNodeHost } from "./lookup.ts";

/** Node accepts without being asked, so the connections that wait for `accept` are counted here. */
const backlog: number = 4096;

export class TcpListener {
  readonly local: IpAddress | null;
  closed: boolean = false;
  private readonly server: Server;
  private readonly arrived: TcpConnection[] = [];
  private readonly acceptors: HostWaiters = new HostWaiters();

  constructor(server: Server) {
    const { address, port } = server.address() as AddressInfo;
    this.local = fromNodeHost(address, port);
    this.server = server;
    server.on("connection", (socket: Socket): void => this.arrive(socket));
  }

  /** Gives null once the listener is closed. */
  *accept(): UserThread<TcpConnection | null> {
    yield* this.acceptors.until((): boolean => this.closed || this.arrived.length > 0, 0);
    return this.arrived.shift() ?? null;
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.server.close();
    for (const connection of this.arrived.splice(0)) connection.socket.resetAndDestroy().on("error", (): void => {});
    this.acceptors.wake();
  }

  private arrive(socket: Socket): void {
    if (this.arrived.length >= backlog) return void socket.resetAndDestroy().on("error", (): void => {});
    const connection: TcpConnection | null = describeConnection(socket);
    if (connection !== null) this.arrived.push(connection);
    this.acceptors.wake();
  }
}

/** Listens on a numeric address, or on all interfaces if `host` is null. */
export function* listenTcp(host: string | null, port: number): UserThread<TcpListener | null> {
  const server: Server = process
    .getBuiltinModule("node:net")
    .createServer({ allowHalfOpen: true, pauseOnConnect: true });
  return yield* waitForHost((resume: (listener: TcpListener | null) => void): void => {
    // A later error is one connection that could not be accepted, and the server goes on.
    server.on("error", (): void => resume(null));
    server.listen({ host: host === null ? undefined : toNodeHost(host), port, backlog, exclusive: true }, (): void =>
      resume(new TcpListener(server)),
    );
  });
}
