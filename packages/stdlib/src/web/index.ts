export { DenoListener } from "./deno-listener.ts";
export { newFetchHandler } from "./fetch-handler.ts";
export { escapeHtml, harmlessAddress } from "./html.ts";
export { addressBehindProxies, ipOwnerText, ipText, isInNetworks, parseNetwork } from "./networks.ts";
export { allowedMethods, matchRoute, queryValues, routeParameter, routePathProblem } from "./router.ts";
export { concealSecret, matchesSecret, parseMilliseconds, redactSecrets } from "./settings.ts";
export { acceptDenoSocket } from "./socket-link.ts";
export { StopSignals } from "./stop-signals.ts";
