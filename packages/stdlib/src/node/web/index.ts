export { acceptNodeSocket } from "./sockets.ts";
