import type { KeyObject, X509Certificate } from "node:crypto";

/** The outcome of reading PEM text: the text in a standard form, or what is wrong with it. */
export type Loaded =
  { readonly pem: string; readonly problem: null } | { readonly pem: null; readonly problem: string };

function refused(problem: string): Loaded {
  return { pem: null, problem };
}

/** The first certificate in text that `loadCertificates` has passed. */
export function firstCertificate(pem: string): X509Certificate {
  return new (process.getBuiltinModule("node:crypto").X509Certificate)(pem);
}

/** Keeps the certificates in `text`, and drops all else, such as a private key in the same file. */
export function loadCertificates(text: string): Loaded {
  const blocks: string[] = text.match(/-----BEGIN CERTIFICATE-----[^-]*(-----END CERTIFICATE-----)?/g) ?? [];
  if (blocks.length === 0) return refused("it has no BEGIN CERTIFICATE line");
  let pem: string = "";
  for (const [index, block] of blocks.entries()) {
    try {
      pem += firstCertificate(block).toString();
    } catch {
      return refused(`certificate number ${index + 1} is damaged`);
    }
  }
  return { pem, problem: null };
}

export function loadPrivateKey(text: string, certificates: string): Loaded {
  if (!/-----BEGIN [A-Z ]*PRIVATE KEY-----/.test(text)) return refused("it has no BEGIN PRIVATE KEY line");
  // OpenSSL might ask for the password on the terminal.
  if (/BEGIN ENCRYPTED|Proc-Type: *4,ENCRYPTED/.test(text)) return refused("it is protected by a password");
  try {
    const key: KeyObject = process.getBuiltinModule("node:crypto").createPrivateKey(text);
    if (!firstCertificate(certificates).checkPrivateKey(key)) return refused("it belongs to another certificate");
    return { pem: key.export({ type: "pkcs8", format: "pem" }) as string, problem: null };
  } catch {
    return refused("it is damaged");
  }
}

export function describeCertificate(pem: string): string {
  const { subject, issuer } = firstCertificate(pem);
  const oneLine = (name: string | undefined): string => (name ? `/${name.replaceAll("\n", "/")}` : "");
  return `subject: ${oneLine(subject)}, issuer: ${oneLine(issuer)}`;
}
