import type { ConnectionOptions, PeerCertificate, SecureContext, SecureContextOptions } from "node:tls";
import { firstCertificate } from "./certificates.ts";
import { systemRoots } from "./system-roots.ts";

/** A client context as plain data. */
export interface ClientSettings {
  readonly strongCiphers: boolean;
  readonly verifyCertificate: boolean;
  readonly verifyHostname: boolean;
  /** The only certificate to accept, or null to trust the system's authorities. */
  readonly pinned: string | null;
}

/** A server context as plain data. */
export interface ServerSettings {
  readonly strongCiphers: boolean;
  readonly certificates: string;
  readonly key: string;
}

/** TLS 1.3, and the suites of TLS 1.2 that have both forward secrecy and authenticated encryption. */
const strongSuites: string =
  "TLS_AES_256_GCM_SHA384:TLS_CHACHA20_POLY1305_SHA256:TLS_AES_128_GCM_SHA256:ECDHE+AESGCM:ECDHE+CHACHA20";

/** Reading the system's authorities takes tens of milliseconds, so contexts are kept, up to a limit. */
const clientContexts: Map<string, SecureContext> = new Map();
const keptContexts: number = 64;

function cipherOptions(strong: boolean): SecureContextOptions {
  return strong ? { minVersion: "TLSv1.2", ciphers: strongSuites } : {};
}

/** The options for a server of node:tls or node:https. */
export function serverTlsOptions(settings: ServerSettings): SecureContextOptions {
  return { ...cipherOptions(settings.strongCiphers), cert: settings.certificates, key: settings.key };
}

/** The options for `tls.connect`, apart from where to connect. */
export function clientTlsOptions(settings: ClientSettings, host: string): ConnectionOptions {
  const isAddress: boolean = process.getBuiltinModule("node:net").isIP(host) !== 0;
  return {
    secureContext: clientContext(settings),
    servername: isAddress || host === "" ? undefined : host.replace(/\.$/, ""),
    // Given outright, so that NODE_TLS_REJECT_UNAUTHORIZED has no say.
    rejectUnauthorized: settings.verifyCertificate,
    checkServerIdentity: (_: string, peer: PeerCertificate): Error | undefined => checkPeer(settings, host, peer),
  };
}

function checkPeer(settings: ClientSettings, host: string, peer: PeerCertificate): Error | undefined {
  if (settings.pinned !== null && !firstCertificate(settings.pinned).raw.equals(peer.raw)) {
    return new Error("it is not the pinned certificate");
  }
  return settings.verifyHostname ? process.getBuiltinModule("node:tls").checkServerIdentity(host, peer) : undefined;
}

function clientContext(settings: ClientSettings): SecureContext {
  const key: string = `${settings.strongCiphers} ${settings.verifyCertificate} ${settings.pinned}`;
  let context: SecureContext | undefined = clientContexts.get(key);
  if (context === undefined) {
    const options: SecureContextOptions = { ...cipherOptions(settings.strongCiphers), ...trustOptions(settings) };
    context = process.getBuiltinModule("node:tls").createSecureContext(options);
    if (clientContexts.size >= keptContexts) clientContexts.clear();
    clientContexts.set(key, context);
  }
  return context;
}

function trustOptions(settings: ClientSettings): SecureContextOptions {
  // A pinned certificate is trusted by itself, whoever has signed it.
  if (settings.pinned !== null)
    return { ca: firstCertificate(settings.pinned).toString(), allowPartialTrustChain: true };
  return { ca: settings.verifyCertificate ? systemRoots() : [] };
}
