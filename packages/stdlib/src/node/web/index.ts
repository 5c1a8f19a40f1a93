export { builtPageFolder } from "./pages.ts";
export { acceptNodeSocket } from "./sockets.ts";
export { findStaticFile, requestedRange } from "./static-files.ts";
