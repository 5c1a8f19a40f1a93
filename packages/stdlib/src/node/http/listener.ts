import type { IncomingMessage, Server, ServerOptions, ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import type { Duplex } from "node:stream";
import { flushOutput, runAtOnce, startUserThread, type UserThread, waitForHost } from "@stormc/runtime";
import { type Answerer, answerFailure } from "../../http/answer.ts";
import type { IpAddress } from "../../net/address-text.ts";
import { HostWaiters, startTimeout } from "../../net/waiters.ts";
import { type ServerSettings, serverTlsOptions } from "../crypto/tls-options.ts";
import { fromNodeHost, toNodeHost } from "../net/lookup.ts";
import { HttpConnection } from "./connection.ts";
import { HttpExchange } from "./exchange.ts";

export interface ListenerSettings {
  /** In milliseconds, where 0 is no limit. */
  readonly timeout: number;
  readonly maxHeader: number;
  readonly maxConnections: number;
  readonly tls: ServerSettings | null;
  /** Whether a request for a WebSocket may take over its connection. */
  readonly upgrades: boolean;
}

type ParserError = Error & { code?: string; rawPacket?: Buffer; bytesParsed?: number };

/** How many requests a client may send ahead of the one that is being answered. */
const pipelineLimit: number = 1024;

/** A listening HTTP server, which starts a user thread for each request. */
export class HttpListener {
  local: IpAddress | null = null;
  private readonly server: Server;
  private readonly settings: ListenerSettings;
  private readonly answer: Answerer;
  /** All sockets, including those that are still in a TLS handshake. */
  private readonly sockets: Set<Socket> = new Set();
  private readonly connections: Map<Duplex, HttpConnection> = new Map();
  private readonly watchers: HostWaiters = new HostWaiters();
  private readonly deadlines: (ReturnType<typeof setTimeout> | undefined)[] = [];
  private running: number = 0;
  state: "starting" | "open" | "closing" | "closed" = "starting";

  constructor(settings: ListenerSettings, answer: Answerer) {
    this.settings = settings;
    this.answer = answer;
    const server: Server = createServer(settings);
    this.server = server;
    server.on("connection", (socket: Socket): void => {
      this.sockets.add(socket.once("close", (): void => void this.sockets.delete(socket)));
    });
    server.on(settings.tls === null ? "connection" : "secureConnection", (socket: Socket): void => this.admit(socket));
    server.on("request", (_: IncomingMessage, response: ServerResponse): void => this.receive(response, 0, false));
    server.on("checkContinue", (_: IncomingMessage, response: ServerResponse): void => this.receive(response, 0, true));
    server.on("checkExpectation", (_: IncomingMessage, to: ServerResponse): void => this.receive(to, 417, false));
    server.on("connect", (_: IncomingMessage, socket: Duplex): void => {
      // Node has let go of the socket.
      this.refuse(socket.on("error", (): void => {}).resume(), 501);
    });
    if (settings.upgrades) {
      server.on("upgrade", (request: IncomingMessage, _: Duplex, head: Buffer): void => this.upgrade(request, head));
    }
    server.on("clientError", (error: ParserError, socket: Duplex): void => {
      this.refuse(socket, refusalFor(error, socket as Socket, settings.maxHeader));
    });
  }

  /** Listens on a numeric address, or on all interfaces if `host` is null. Gives the reason if it cannot. */
  *listen(host: string | null, port: number): UserThread<string | null> {
    const problem: string | null = yield* waitForHost((resume: (problem: string | null) => void): void => {
      // A later error is one connection that could not be accepted, and the server goes on.
      this.server.on("error", (error: Error): void => resume(error.message.replace(/^listen \w+: | \S+:\d+$/g, "")));
      const place = { host: host === null ? undefined : toNodeHost(host), port, backlog: 4096, exclusive: true };
      this.server.listen(place, (): void => {
        const bound: AddressInfo = this.server.address() as AddressInfo;
        this.local = fromNodeHost(bound.address, bound.port);
        resume(null);
      });
    });
    if (problem !== null || this.state !== "starting") this.end();
    else {
      this.state = "open";
      // While a thread waits for the host, a program that waits for its handlers does not count as deadlocked.
      startUserThread(this.closed());
    }
    return problem;
  }

  *closed(): UserThread<void> {
    yield* this.watchers.until((): boolean => this.state === "closed", 0);
  }

  /** Takes no more requests, and gives those that are running `grace` milliseconds. */
  close(grace: number): void {
    if (this.state === "starting") this.state = "closed";
    if (this.state === "closed") return;
    this.deadlines.push(startTimeout(Math.max(grace, 1), (): void => this.end()));
    if (this.state === "closing") return;
    this.state = "closing";
    // An HTTP server's own `close` would cut off responses that are complete but not yet sent.
    process.getBuiltinModule("node:net").Server.prototype.close.call(this.server);
    for (const connection of this.connections.values()) {
      connection.ending = true;
      connection.whenIdle((): void => connection.socket.destroySoon());
    }
    this.endIfDrained();
  }

  private admit(socket: Socket): void {
    if (this.state === "closing") return void socket.destroy();
    this.connections.set(socket, new HttpConnection(socket));
    socket.once("close", (): void => {
      this.connections.delete(socket);
      this.endIfDrained();
    });
  }

  private receive(response: ServerResponse, refusal: number, awaitsContinue: boolean): void {
    const connection: HttpConnection | undefined = this.connections.get(response.req.socket);
    if (connection === undefined || connection.ending) return void response.req.resume();
    const exchange: HttpExchange = new HttpExchange(response, connection, this.settings.timeout, refusal);
    exchange.awaitsContinue = awaitsContinue;
    connection.latest = exchange;
    if (response.socket !== null) this.start(exchange);
    else if (++connection.queued > pipelineLimit) connection.socket.destroy();
    else {
      // Requests on one connection take effect in order, so this one waits until Node hands it the socket.
      response.once("socket", (): void => {
        connection.queued--;
        process.nextTick((): void => this.start(exchange));
      });
    }
  }

  /** Node has let go of the socket. Unless a WebSocket takes it, it is closed after an ordinary response. */
  private upgrade(request: IncomingMessage, head: Buffer): void {
    const socket: Socket = request.socket.on("error", (): void => {});
    const connection: HttpConnection | undefined = this.connections.get(socket);
    if (connection === undefined || connection.ending || connection.latest?.response.socket) {
      return void socket.destroy();
    }
    connection.ending = true;
    if (head.length > 0) socket.unshift(head);
    const response: ServerResponse = new (process.getBuiltinModule("node:http").ServerResponse)(request);
    response.assignSocket(socket);
    socket.on("drain", (): void => void response.emit("drain"));
    response.once("finish", (): void => socket.destroySoon());
    connection.latest = new HttpExchange(response, connection, this.settings.timeout, 0);
    connection.latest.upgradable = true;
    this.start(connection.latest);
  }

  /** Answers something that is no request with `status`, or hangs up if that is 0. */
  private refuse(socket: Duplex, status: number): void {
    const connection: HttpConnection | undefined = this.connections.get(socket);
    if (connection === undefined || status === 0) return void socket.destroy();
    if (connection.latest?.request.complete === false) return connection.latest.breakBody();
    if (connection.ending) return;
    connection.ending = true;
    connection.refusing = true;
    connection.whenIdle((): void => {
      if (!socket.writable) return;
      const { IncomingMessage, ServerResponse } = process.getBuiltinModule("node:http");
      const response: ServerResponse = new ServerResponse(new IncomingMessage(connection.socket));
      response.assignSocket(connection.socket);
      connection.latest = new HttpExchange(response, connection, this.settings.timeout, status);
      this.start(connection.latest);
    });
  }

  private start(exchange: HttpExchange): void {
    runAtOnce(this.serve(exchange));
    flushOutput();
  }

  private *serve(exchange: HttpExchange): UserThread<void> {
    this.running++;
    try {
      yield* this.answer(exchange);
    } catch (error) {
      answerFailure(exchange, error);
    }
    this.running--;
    this.endIfDrained();
  }

  private endIfDrained(): void {
    if (this.state === "closing" && this.running === 0 && this.connections.size === 0) this.end();
  }

  private end(): void {
    this.state = "closed";
    for (const timer of this.deadlines) clearTimeout(timer);
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
    this.watchers.wake();
  }
}

function createServer({ timeout, maxHeader, maxConnections, tls, upgrades }: ListenerSettings): Server {
  const options: ServerOptions = {
    maxHeaderSize: Math.max(maxHeader, 1),
    headersTimeout: timeout,
    keepAliveTimeout: timeout,
    // A body has its own limits, which let a long upload go on.
    requestTimeout: 0,
    connectionsCheckingInterval: Math.ceil(Math.min(timeout / 4, 1000)) || 1000,
    requireHostHeader: false,
    insecureHTTPParser: false,
    IncomingMessage: upgrades ? upgradingOnlyToWebSockets() : undefined,
  };
  const server: Server =
    tls === null
      ? process.getBuiltinModule("node:http").createServer(options)
      : process
          .getBuiltinModule("node:https")
          .createServer({ ...options, ...serverTlsOptions(tls), handshakeTimeout: timeout });
  // Node would drop the headers after the first thousand without a word. Their size is limit enough.
  server.maxHeadersCount = 0;
  if (maxConnections > 0) server.maxConnections = maxConnections;
  // A client may close its output and still wait for the response.
  return Object.assign(server, { httpAllowHalfOpen: true });
}

/** Node would hand over the socket for any Upgrade header, such as an offer of HTTP/2, and leave the body unparsed. */
function upgradingOnlyToWebSockets(): typeof IncomingMessage {
  return class extends process.getBuiltinModule("node:http").IncomingMessage {
    declare asksForUpgrade: boolean;

    get upgrade(): boolean {
      if (!this.asksForUpgrade || this.method === "CONNECT") return this.asksForUpgrade;
      const { upgrade, "content-length": length = "0", "transfer-encoding": coding } = this.headers;
      return this.method === "GET" && upgrade?.toLowerCase() === "websocket" && length === "0" && coding === undefined;
    }

    set upgrade(asks: boolean) {
      this.asksForUpgrade = asks;
    }
  };
}

/** The status for what Node's parser has met, or 0 if there is nobody to tell. */
function refusalFor({ code = "", rawPacket, bytesParsed }: ParserError, socket: Socket, maxHeader: number): number {
  if (code === "ERR_HTTP_REQUEST_TIMEOUT") return socket.bytesRead > 0 ? 408 : 0;
  const packet: string = rawPacket?.toString("latin1") ?? "";
  if (code === "HPE_HEADER_OVERFLOW") return /^[A-Z]+ \S+$/.test(packet.slice(0, maxHeader)) ? 414 : 431;
  const line: string = packet.slice(packet.lastIndexOf("\n", bytesParsed) + 1);
  // The parser has a list of the methods that it takes.
  if (code === "HPE_INVALID_METHOD" && /^[A-Z][A-Z_-]* \S+ HTTP\/1\.[01]\r\n/.test(line)) return 501;
  return code.startsWith("HPE_") ? 400 : 0;
}
