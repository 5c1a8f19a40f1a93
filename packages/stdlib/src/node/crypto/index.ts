export { describeCertificate, loadCertificates, loadPrivateKey } from "./certificates.ts";
export { fillRandom, hexOfBytes, sameSecret, startHash, updateHash } from "./hashes.ts";
export { scryptHash, scryptVerify } from "./passwords.ts";
export { TlsEngine } from "./tls-engine.ts";
