// Tokens and session cookies, which Hono signs and checks.
import { parseSigned, serializeSigned } from "hono/utils/cookie";
import { decodeBase64Url } from "hono/utils/encode";
import { sign, verify } from "hono/utils/jwt/jwt";

type Key = Exclude<Parameters<typeof sign>[1], string>;

let lastKey: { secret: string; key: Promise<Key> } | undefined;

/** Given text, Hono would take a secret with "PUBLIC" or "PRIVATE" in it for PEM, and import it for each token. */
function keyFor(secret: string): Promise<Key> {
  if (lastKey?.secret !== secret) {
    const bytes: Uint8Array = new TextEncoder().encode(secret);
    const key = crypto.subtle.importKey("raw", bytes, { name: "HMAC", hash: "SHA-256" }, false, ["sign", "verify"]);
    lastKey = { secret, key };
  }
  return lastKey.key;
}

export async function signToken(
  claims: string,
  secret: string,
  seconds: number,
  issuer: string | null,
  audience: string | null,
): Promise<string> {
  const exact = (name: string, value: unknown): unknown => {
    if (!Number.isInteger(value) || Number.isSafeInteger(value)) return value;
    throw new RangeError(`The claim '${name}' is too large for a number in a token. Make it a string.`);
  };
  const iat: number = Math.floor(Date.now() / 1000);
  const parties: object = { ...(issuer !== null && { iss: issuer }), ...(audience !== null && { aud: audience }) };
  return sign({ ...JSON.parse(claims, exact), ...parties, iat, exp: iat + seconds }, await keyFor(secret), "HS256");
}

/** The claims as they were written, so that no number loses digits. */
export async function verifyToken(
  token: string,
  secret: string,
  issuer: string | null,
  audience: string | null,
): Promise<string | null> {
  const key: Key = await keyFor(secret);
  // `iat` only informs, and the issuer's clock may be a second ahead.
  const claims: unknown = await verify(token, key, { alg: "HS256", iat: false }).catch((): null => null);
  if (typeof claims !== "object" || claims === null || Array.isArray(claims)) return null;
  const { iss, aud } = claims as { iss?: unknown; aud?: unknown };
  if (issuer !== null && iss !== issuer) return null;
  // A token that names its audience is not for a reader without a name (RFC 7519, 4.1.3).
  if (audience === null ? aud !== undefined : ![aud].flat().includes(audience)) return null;
  return new TextDecoder().decode(decodeBase64Url(token.split(".")[1]));
}

/** One secret may sign both tokens and several kinds of session, and none must pass for another. */
function sessionKey(name: string, secret: string): string {
  return `session\n${name}\n${secret}`;
}

/** The value of a cookie that holds the time of its expiry, and then `items`. */
export async function sealSession(items: string[], lifetime: number, name: string, secret: string): Promise<string> {
  const content: string = JSON.stringify([Date.now() + lifetime, ...items]);
  return (await serializeSigned("s", content, sessionKey(name, secret))).slice("s=".length);
}

export async function openSession(sealed: string, name: string, secret: string): Promise<string[]> {
  const { s: content } = await parseSigned(`s=${sealed}`, sessionKey(name, secret), "s");
  if (!content) return [];
  const [expires, ...items] = JSON.parse(content) as [number, ...string[]];
  return expires > Date.now() ? items : [];
}
