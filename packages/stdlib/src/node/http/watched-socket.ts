// What a client's connection does to its input before undici reads it.
//
// undici refuses a "100 Continue", which RFC 9110 has every client read past. It takes a reset for the proper end of a
// body that runs until the close. And it does not tell whether the server had begun to answer a request that is lost.
import type { Socket } from "node:net";

/** A 101 is not among them, since no other response follows it. */
const interimStatus: RegExp = /^HTTP\/1\.\d 1(?!01)\d\d/;
const framingField: RegExp = /^(content-length|transfer-encoding):/im;
const endOfHead: RegExp = /\n\r?\n/;

/** A longer one is left for undici to judge. */
const longestHead: number = 65536;

const watched: WeakMap<Socket, WatchedSocket> = new WeakMap();
const staleErrors: WeakSet<Error> = new WeakSet();
let subscribed: boolean = false;

/** Whether the error ended a connection that had been used before, ahead of any answer to its latest request. */
export function isStaleError(error: Error): boolean {
  return staleErrors.has(error);
}

export function watchSocket(socket: Socket): void {
  watched.set(socket, new WatchedSocket(socket));
  if (subscribed) return;
  subscribed = true;
  process.getBuiltinModule("node:diagnostics_channel").subscribe("undici:client:sendHeaders", (sent: unknown): void => {
    watched.get((sent as { socket: Socket }).socket)?.beginRequest();
  });
}

class WatchedSocket {
  private readonly socket: Socket;
  private readonly deliver: (chunk: Buffer | null) => boolean;
  private requests: number = 0;
  private answered: boolean = false;
  private runsUntilClose: boolean = false;
  /** The start of a head that is not whole yet. Null once the head of the final response has been passed on. */
  private held: Buffer | null = null;

  constructor(socket: Socket) {
    this.socket = socket;
    this.deliver = socket.push.bind(socket);
    socket.push = (chunk: Buffer | null): boolean => (chunk === null ? this.end() : this.arrive(chunk));
    socket.prependListener("error", (error: NodeJS.ErrnoException): void => {
      if (this.requests > 1 && !this.answered) staleErrors.add(error);
      // Under another code, undici takes it for the failure that it is.
      if (this.runsUntilClose && error.code === "ECONNRESET") error.code = "ECONNABORTED";
    });
  }

  beginRequest(): void {
    this.requests++;
    this.answered = false;
    this.runsUntilClose = false;
    this.held = Buffer.alloc(0);
  }

  private arrive(chunk: Buffer): boolean {
    this.answered = true;
    if (this.held === null) return this.deliver(chunk);
    let bytes: Buffer = this.held.length === 0 ? chunk : Buffer.concat([this.held, chunk]);
    let text: string = bytes.toString("latin1");
    let length: number = headLength(text);
    while (length > 0 && interimStatus.test(text)) {
      bytes = bytes.subarray(length);
      text = text.slice(length);
      length = headLength(text);
    }
    const unfinished: boolean = length === 0 && bytes.length < longestHead && "HTTP/".startsWith(text.slice(0, 5));
    this.held = unfinished ? bytes : null;
    this.runsUntilClose = length > 0 && !framingField.test(text.slice(0, length));
    return unfinished || this.deliver(bytes);
  }

  private end(): boolean {
    // A reset that comes together with the last bytes reaches Node as an ordinary end. But it leaves no peer.
    if (!this.runsUntilClose || this.socket.remoteAddress !== undefined) return this.deliver(null);
    // By then undici has read those bytes.
    setImmediate((): void => void this.socket.destroy(new Error("the connection was reset")));
    return false;
  }
}

/** With the empty line that ends it, or 0 if that is still to come. */
function headLength(text: string): number {
  const end: RegExpExecArray | null = endOfHead.exec(text);
  return end === null ? 0 : end.index + end[0].length;
}
