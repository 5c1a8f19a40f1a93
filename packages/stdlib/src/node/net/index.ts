export { inet6Text, parseIpAddress, splitEndpoint } from "../../net/address-text.ts";
export { connectTcp } from "./connection.ts";
export { listenTcp } from "./listener.ts";
export { lookupHost } from "./lookup.ts";
export { StreamReader } from "./stream-reader.ts";
export { StreamWriter } from "./stream-writer.ts";
