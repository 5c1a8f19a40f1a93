// Hono's routers. An app keeps its routes as plain data, the methods and the paths in turn, so that it can be copied.
import type { Router } from "hono/router";
import { RegExpRouter } from "hono/router/reg-exp-router";
import { SmartRouter } from "hono/router/smart-router";
import { TrieRouter } from "hono/router/trie-router";

export interface RouteMatch {
  readonly index: number;
  /** Names and values in turn. */
  readonly parameters: string[];
}

const routers: WeakMap<string[], Router<number>> = new WeakMap();

function routerFor(patterns: string[]): Router<number> {
  let router: Router<number> | undefined = routers.get(patterns);
  if (router === undefined) {
    router = new SmartRouter({ routers: [new RegExpRouter(), new TrieRouter()] });
    for (let at: number = 0; at < patterns.length; at += 2) {
      router.add(patterns[at], patterns[at + 1], at);
      if (patterns[at] === "GET") router.add("HEAD", patterns[at + 1], at);
    }
    routers.set(patterns, router);
  }
  return router;
}

/** The first route that fits. */
export function matchRoute(patterns: string[], method: string, path: string): RouteMatch | null {
  const [found, captured] = routerFor(patterns).match(method, path);
  if (found.length === 0) return null;
  const [at, places] = found[0];
  const parameters: string[] = [];
  for (const name in places) {
    const value: string | undefined = captured ? captured[places[name] as number] : (places[name] as string);
    if (value !== undefined) parameters.push(name, value);
  }
  const pattern: string = patterns[at + 1];
  if (pattern.endsWith("/*")) {
    const depth: number = pattern.replace(/\{[^}]*\}/g, "").split("/").length - 1;
    parameters.push("*", path.split("/").slice(depth).join("/"));
  }
  return { index: at / 2, parameters };
}

export function allowedMethods(patterns: string[], path: string): string {
  const named: string[] = patterns.filter((method: string, at: number): boolean => at % 2 === 0 && method !== "ALL");
  const candidates: Set<string> = new Set([
    "GET",
    "HEAD",
    "POST",
    "PUT",
    "PATCH",
    "DELETE",
    "TRACE",
    "OPTIONS",
    ...named,
  ]);
  const methods: string[] = [...candidates].filter(
    (method: string): boolean => routerFor(patterns).match(method, path)[0].length > 0,
  );
  return methods.length === 0 ? "" : [...new Set([...methods, "OPTIONS"])].join(", ");
}

/** Why the routers cannot take a path, so that it is refused when it is added and not at the first request. */
export function routePathProblem(path: string): string | null {
  try {
    new TrieRouter().add("GET", path, 0);
    routerFor(["GET", path]).match("GET", "/");
    return null;
  } catch (error) {
    return (error as Error).message;
  }
}

export function routeParameter(parameters: string[], name: string): string | null {
  for (let at: number = 0; at < parameters.length; at += 2) if (parameters[at] === name) return parameters[at + 1];
  return null;
}
