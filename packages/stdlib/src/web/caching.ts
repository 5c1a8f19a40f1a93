import { sha256 } from "hono/utils/crypto";
import { parseHttpDate } from "../http/fields.ts";

export async function entityTag(bytes: Uint8Array): Promise<string> {
  return `"${(await sha256(bytes))?.slice(0, 32)}"`;
}

/** Whether the list of an If-Match or an If-None-Match has the tag. In a strong comparison, no weak tag counts. */
function listsTag(list: string, tag: string | null, strong: boolean): boolean {
  if (list === "*") return true;
  if (tag === null || (strong && tag.startsWith("W/"))) return false;
  const listed: string[] = list.match(strong ? /(?:W\/)?"[^"]*"/g : /"[^"]*"/g) ?? [];
  return listed.includes(tag.replace(/^W\//, ""));
}

/** The headers whose names start with "If-". */
type Conditions = Record<"match" | "unmodifiedSince" | "noneMatch" | "modifiedSince", string | null>;

/** 412 or 304 if the conditions of a GET rule out a response with these validators, or else 0 (RFC 9110, 13.2.2). */
export function failedPrecondition(
  { match, unmodifiedSince, noneMatch, modifiedSince }: Conditions,
  tag: string | null,
  lastModified: string | null,
): number {
  // A date that is missing or cannot be read is NaN, and so decides nothing.
  const modified: number = parseHttpDate(lastModified);
  if (match === null ? modified > parseHttpDate(unmodifiedSince) : !listsTag(match, tag, true)) return 412;
  return (noneMatch === null ? modified <= parseHttpDate(modifiedSince) : listsTag(noneMatch, tag, false)) ? 304 : 0;
}

/** The same Cache-Control header, but for the client's own cache only. */
export function privateDirectives(directives: string): string {
  const kept: string[] = directives
    .split(",")
    .map((directive: string): string => directive.trim())
    .filter((directive: string): boolean => !/^(public|private|s-maxage=.*|)$/i.test(directive));
  return ["private", ...kept].join(", ");
}
