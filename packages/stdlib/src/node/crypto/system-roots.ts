/** Where Debian, Fedora, SUSE, and Alpine and the BSDs keep the authorities that the system trusts. */
const bundlePaths: string[] = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

function readIfPresent(path: string | undefined): string[] {
  try {
    return path ? [process.getBuiltinModule("node:fs").readFileSync(path, "latin1")] : [];
  } catch {
    return [];
  }
}

/** The trusted authorities, as PEM. Left to itself, Node would trust only the list that it was built with. */
export function systemRoots(): string[] {
  return [...baseRoots(), ...readIfPresent(process.env.NODE_EXTRA_CA_CERTS)];
}

function baseRoots(): readonly string[] {
  // A chosen file that cannot be read must not widen the trust.
  if (process.env.SSL_CERT_FILE) return readIfPresent(process.env.SSL_CERT_FILE);
  for (const path of process.platform === "darwin" || process.platform === "win32" ? [] : bundlePaths) {
    const bundle: string[] = readIfPresent(path);
    if (bundle.length > 0) return bundle;
  }
  const tls: { rootCertificates: readonly string[]; getCACertificates?(store: string): string[] } =
    process.getBuiltinModule("node:tls");
  return [...tls.rootCertificates, ...(tls.getCACertificates?.("system") ?? [])];
}
