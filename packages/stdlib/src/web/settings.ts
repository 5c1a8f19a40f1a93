import { percentEncode } from "../io/percent.ts";

/** A shorter secret is not looked for, since it would be found inside ordinary words and so be given away. */
const shortestSecret: number = 4;

/** Longest first, since one may hold another. */
const secrets: string[] = [];

/** Notes a secret, in the spellings that it may have in a message. */
export function concealSecret(text: string): string {
  if (text.length < shortestSecret) return text;
  const escaped: string = percentEncode(text);
  const spellings: string[] = [text, escaped, escaped.replaceAll("%20", "+"), JSON.stringify(text).slice(1, -1)];
  for (const spelling of spellings) if (!secrets.includes(spelling)) secrets.push(spelling);
  secrets.sort((a: string, b: string): number => b.length - a.length);
  return text;
}

export function redactSecrets(text: string): string {
  return secrets.reduce((rest: string, secret: string): string => rest.replaceAll(secret, "[secret]"), text);
}

export function matchesSecret(secret: string, guess: string): boolean {
  let difference: number = secret.length ^ guess.length;
  for (let at: number = 0; at < guess.length; at++) {
    difference |= secret.charCodeAt(at % secret.length) ^ guess.charCodeAt(at);
  }
  return difference === 0;
}

export function parseList(text: string): string[] {
  return text.split(",").flatMap((item: string): string | [] => item.trim() || []);
}

const units: Record<string, number> = { ms: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };

/** Null also for a time that is too long for a Duration. */
export function parseMilliseconds(text: string): number | null {
  const match: RegExpExecArray | null = /^(\d+(?:\.\d+)?) ?(ms|s|min|h|d)$/.exec(text);
  const milliseconds: number | null = match && Math.round(Number(match[1]) * units[match[2]]);
  return milliseconds !== null && milliseconds < 2 ** 63 / 1e6 ? milliseconds : null;
}
