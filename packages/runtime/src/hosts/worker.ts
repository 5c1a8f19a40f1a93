// A program as the default export of a worker.
import { embed } from "../embedding.ts";
import { setEnvironmentVariable } from "../host.ts";
import type { Pause, UserThread } from "../scheduler.ts";
import { enableTraces, type ProgramScript } from "../trace.ts";
import { type Entry, runEntry } from "./page.ts";
import { inRequest, type RequestContext, retire, runInRequest, whileAlive } from "./requests.ts";

type Handler = (request: Request) => Promise<Response>;

let started: ((handler: Handler | null) => void) | undefined;

/** For `main` to call, which then waits for ever. */
export function offerFetchHandler(handler: Handler): Pause {
  started?.(handler);
  return retire();
}

function* runMain(entry: Entry): UserThread<void> {
  try {
    yield* runEntry(entry);
  } finally {
    started?.(null);
  }
}

/** `main` runs at the first request, since a worker has no settings, timers or I/O before that. */
export function workerOf(entry: Entry, script: ProgramScript): object {
  let handler: Handler | null = null;
  let starting: Promise<Handler | null> | undefined;
  const start = (settings: object): Promise<Handler | null> =>
    new Promise((resolve) => {
      embed();
      enableTraces(script);
      for (const [name, value] of Object.entries(settings)) {
        if (["string", "number", "boolean"].includes(typeof value)) setEnvironmentVariable(name, String(value));
      }
      started = resolve;
      runInRequest(runMain(entry));
    });
  return {
    async fetch(request: Request, settings?: object, context?: RequestContext): Promise<Response> {
      if (handler === null) {
        starting ??= inRequest(context, () => start(settings ?? {}));
        const attempt = starting;
        handler = await whileAlive(attempt);
        // What has failed may have been passing, so the next request tries again.
        if (starting === attempt && handler === null) starting = undefined;
      }
      const answer = handler;
      if (answer === null) return Response.json({ error: "Internal server error" }, { status: 500 });
      return inRequest(context, () => answer(request));
    },
  };
}
