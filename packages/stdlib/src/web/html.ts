import { escapeToBuffer } from "hono/utils/html";

export function escapeHtml(text: string): string {
  const escaped: [string] = [""];
  escapeToBuffer(text, escaped);
  return escaped[0];
}

/** Browsers skip blanks and control characters in a scheme. An empty one may be the end of another value's. */
export function harmlessAddress(address: string): string {
  const scheme: string | undefined = /^([^/?#:]*):/.exec(address.replace(/[^!-\uffff]/g, ""))?.[1];
  return scheme === undefined || /^(https?|wss?|mailto|tel)$/i.test(scheme) ? address : "about:invalid";
}
