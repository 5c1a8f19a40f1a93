import { createHash, createHmac, timingSafeEqual } from "node:crypto";

type Content = string | Uint8Array;

/** Keeps a signature of one kind of thing from passing for that of another. */
type Purpose = "queue" | "job" | "result";

export function contentHash(content: Content): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Without a secret the key is empty, and a signature shows only that nothing is damaged. */
export class Signer {
  readonly #secret: string;

  constructor(secret: string) {
    this.#secret = secret;
  }

  get hasSecret(): boolean {
    return this.#secret !== "";
  }

  sign(purpose: Purpose, ...contents: Content[]): string {
    const hmac = createHmac("sha256", this.#secret).update(purpose);
    for (const content of contents) hmac.update(` ${Buffer.byteLength(content)} `).update(content);
    return hmac.digest("hex");
  }

  isSigned(signature: string, purpose: Purpose, ...contents: Content[]): boolean {
    const [given, right] = [Buffer.from(signature), Buffer.from(this.sign(purpose, ...contents))];
    return given.length === right.length && timingSafeEqual(given, right);
  }
}
