import { describeFailure, type UserThread, writeUncaught } from "@stormc/runtime";
import type { Exchange } from "./exchange.ts";

/** Storm code cannot catch everything, a stack overflow for one. That must not let one request end the server. */
export function answerFailure(exchange: Exchange, error: unknown): void {
  writeUncaught(`Server error: ${describeFailure(error)}`, error instanceof Error ? error : null);
  if (exchange.begun) exchange.abort();
  else exchange.respond(500, ["Content-Length", "0"], false, new Uint8Array(0), 0);
}

/** The user thread that `answer` in http/exchange.bs is. */
export type Answerer = (exchange: Exchange) => UserThread;
