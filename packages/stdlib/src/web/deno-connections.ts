// Serves a port on Deno one connection at a time.
//
// `Deno.serve` has no timeouts and does not show its connections, so a client that never ends its headers could hold
// one for ever. Deno has the same server for a single connection, though not in its documented API.
import { permittedVariable } from "@stormc/runtime";
import { startTimeout } from "../net/waiters.ts";
import { type DenoConnection, type DenoServer, deno, type HttpConnection, type ServeConnection } from "./deno.ts";
import type { FetchHandler } from "./fetch-handler.ts";

/** How long to wait after a connection could not be accepted, as when the process is out of descriptors. */
const acceptPause: number = 100;

/** Only this keeps Deno's older server from compressing what the app has not, and from changing its ETag. */
function untransformed(response: Response): Response {
  if (response.headers.has("content-type") && !response.headers.has("content-encoding")) {
    response.headers.append("cache-control", "no-transform");
  }
  return response;
}

/** The usual server ends at an upgrade, and takes the WebSocket with it. Deno's older and slower one lets go of it. */
function serveUpgradable(...[connection, signal, handler]: Parameters<ServeConnection>): ReturnType<ServeConnection> {
  const http: HttpConnection = deno().serveHttp?.(connection) as HttpConnection;
  const answers: Set<Promise<unknown>> = new Set();
  const close = (): void => {
    try {
      http.close();
    } catch {
      // The client has closed it.
    }
  };

  async function answerAll(): Promise<void> {
    for (let event = await http.nextRequest(); event !== null; event = await http.nextRequest()) {
      const takesCodings: boolean = event.request.headers.has("accept-encoding");
      const response: Promise<Response> = handler(event.request);
      const answer = event.respondWith(takesCodings ? response.then(untransformed) : response).catch((): void => {});
      answers.add(answer);
      answer.then((): boolean => answers.delete(answer));
    }
  }

  signal.addEventListener("abort", close);
  return { finished: answerAll().catch(close), shutdown: (): Promise<void> => Promise.all(answers).then(close) };
}

/** Undefined where `Deno.serve` has to do: on a Deno without these, or on a platform that gives the server its address. */
export function connectionServer(upgrades: boolean): ServeConnection | undefined {
  if (permittedVariable("DENO_SERVE_ADDRESS") !== undefined) return undefined;
  if (upgrades) return deno().serveHttp && serveUpgradable;
  const serve: ServeConnection | undefined = deno()[deno().internal]?.serveHttpOnConnection;
  return serve?.length === 5 ? serve : undefined;
}

class Connection {
  readonly server: ReturnType<ServeConnection>;
  private readonly canceller: AbortController = new AbortController();
  private readonly timeout: number;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private running: number = 0;
  private used: boolean = false;

  constructor(connection: DenoConnection, serve: ServeConnection, handler: FetchHandler, timeout: number) {
    const { remoteAddr } = connection;
    const onAnswered = (): void => {
      if (--this.running === 0) this.awaitClient();
    };
    const answer = (request: Request): Promise<Response> => {
      this.used = true;
      this.running++;
      clearTimeout(this.timer);
      return handler(request, { remoteAddr, onAnswered });
    };
    const onError = (): Response => new Response(null, { status: 500 });
    this.timeout = timeout;
    this.server = serve(connection, this.canceller.signal, answer, onError, (): void => {});
    this.server.finished.then((): void => clearTimeout(this.timer));
    this.awaitClient();
  }

  /** Lets the running requests finish. */
  close(): void {
    if (this.used) this.server.shutdown().catch((): void => {});
    else this.cut();
  }

  cut(): void {
    this.canceller.abort();
  }

  /** While no request is being answered, the client has one timeout to read the rest and to send the next headers. */
  private awaitClient(): void {
    this.timer = startTimeout(this.timeout, (): void => this.cut());
    if (this.timer !== undefined) deno().unrefTimer(this.timer);
  }
}

/** As `Deno.serve` with these options, and with a timeout. */
export function serveConnections(
  options: { readonly signal: AbortSignal },
  serve: ServeConnection,
  handler: FetchHandler,
  timeout: number,
): DenoServer {
  const listener =
    "cert" in options ? deno().listenTls({ ...options, alpnProtocols: ["h2", "http/1.1"] }) : deno().listen(options);
  const connections: Set<Connection> = new Set();
  let listening: boolean = true;

  async function acceptAll(): Promise<void> {
    while (listening) {
      try {
        const connection: Connection = new Connection(await listener.accept(), serve, handler, timeout);
        connections.add(connection);
        connection.server.finished.then((): boolean => connections.delete(connection));
      } catch {
        if (listening) await new Promise((resume) => setTimeout(resume, acceptPause));
      }
    }
    for (const connection of connections) connection.close();
    await Promise.all([...connections].map(({ server }: Connection): Promise<void> => server.finished));
  }

  options.signal.addEventListener("abort", (): void => {
    for (const connection of connections) connection.cut();
  });
  const finished: Promise<void> = acceptAll();
  const shutdown = (): Promise<void> => {
    if (listening) listener.close();
    listening = false;
    return finished;
  };
  return { addr: listener.addr, finished, shutdown };
}
