// Reading and writing web addresses.
import { percentEncode } from "../io/percent.ts";

const hostPattern: RegExp = /^(?:[\w~\u0080-\uffff-][\w.~\u0080-\uffff-]*|\[[\dA-Fa-f:.]+\])(?::\d{0,5})?$/;

/** Whether the text is a host, perhaps with a port, and nothing more. */
export function isHttpHost(text: string): boolean {
  return hostPattern.test(text);
}

/** Gives null for a broken escape, or bytes that are not UTF-8. */
function unescaped(text: string): string | null {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return null;
  }
}

/**
 * Adds the parts of the path in `target` to `parts`. No `..` removes one that was there before.
 * A part that is badly escaped, or that no Url may hold, gives null; or stays escaped, if `lenient`.
 */
export function pathParts(target: string, parts: string[], lenient: boolean): string[] | null {
  const floor: number = parts.length;
  const mark: number = target.indexOf("?");
  const end: number = mark < 0 ? target.length : mark;
  for (let start: number = 1; start < end; ) {
    const slash: number = target.indexOf("/", start);
    const written: string = target.slice(start, slash < 0 || slash > end ? end : slash);
    start += written.length + 1;
    let part: string | null = unescaped(written);
    if (part === null || /[/\\\0]/.test(part)) {
      if (!lenient) return null;
      part = written;
    }
    if (part === "..") parts.length = Math.max(floor, parts.length - 1);
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts;
}

/**
 * The path of `parts`, escaped. As far as they are still the parts of the path `written`, they are spelled as there,
 * since no part can hold an empty name or a slash, and a server may tell "%40" from "@".
 */
export function updatedPath(written: string, parts: string[], isFolder: boolean): string {
  const steps: string[] = written.match(/\/+[^/]+/gy) ?? [];
  let path: string = "";
  let kept: number = 0;
  while (kept < Math.min(parts.length, steps.length) && pathParts(steps[kept], [], true)?.[0] === parts[kept]) {
    path += steps[kept++];
  }
  for (const [at, part] of parts.slice(kept).entries()) {
    // A part that had to stay escaped may have been given another extension.
    const title: string = at === 0 ? (steps[kept]?.match(/[^/]+/)?.[0].replace(/\.[^.]*$/, "") ?? "") : "";
    const same: string = /%2F|%5C/i.test(title) && part.startsWith(`${title}.`) ? title : "";
    path += `/${same}${percentEncode(part.slice(same.length))}`;
  }
  if (!isFolder && parts.length > 0) return path;
  return kept === parts.length && kept === steps.length && written.endsWith("/") ? written : `${path}/`;
}

export interface WebAddress {
  readonly secure: boolean;
  readonly host: string;
  /** The path and the query, escaped. */
  readonly target: string;
  readonly hasUser: boolean;
}

/** Reads an address as a browser does, relative to `base` if there is one. Null unless it is HTTP or HTTPS. */
export function parseWebAddress(text: string, base: string | null): WebAddress | null {
  if (!URL.canParse(text, base ?? undefined)) return null;
  const { protocol, host, pathname, search, username, password } = new URL(text, base ?? undefined);
  if (!/^https?:$/.test(protocol) || !isHttpHost(host)) return null;
  return { secure: protocol === "https:", host, target: pathname + search, hasUser: username + password !== "" };
}
